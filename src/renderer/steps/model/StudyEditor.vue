<script setup lang="ts">
import { setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import type { Problem } from '../../../shared/problems';
import { useScreen } from '../../stores/screen';
import { diagnostics, difference, offsetOf, YAML_EDITOR } from './editor';

const props = defineProps<{
  text: string;
  label: string;
  problems?: readonly Problem[];
  readonly?: boolean;
}>();
const emit = defineEmits<{ change: [text: string] }>();

const screen = useScreen();
const holder = useTemplateRef('holder');
const plainLines = () => props.text.replace(/\r\n?/g, '\n');

const view = new EditorView({
  doc: props.text,
  extensions: [
    YAML_EDITOR,
    EditorState.readOnly.of(props.readonly),
    EditorView.contentAttributes.of({ 'aria-label': props.label }),
    EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged && state.doc.toString() !== plainLines()) emit('change', state.doc.toString());
    }),
  ],
});

watch(plainLines, (text) => {
  const changes = difference(view.state.doc.toString(), text);
  if (changes.from === changes.to && changes.insert === '') return;
  view.dispatch({
    changes,
    selection: { anchor: changes.from + changes.insert.length },
    scrollIntoView: true,
  });
});

watch(
  () => props.problems,
  (problems = []) => view.dispatch(setDiagnostics(view.state, diagnostics(view.state.doc, problems))),
  { immediate: true },
);

function goToTarget() {
  if (!screen.target) return;
  view.dispatch({ selection: { anchor: offsetOf(view.state.doc, screen.target) }, scrollIntoView: true });
  view.focus();
  screen.target = undefined;
}
watch(() => screen.target, goToTarget);

onMounted(() => {
  holder.value?.append(view.dom);
  goToTarget();
});
onBeforeUnmount(() => view.destroy());
</script>

<template>
  <div ref="holder" class="panel editor" />
</template>

<style scoped>
.editor {
  flex: 1 0 240px;
  min-height: 0;
  overflow: hidden;
}
</style>

<script setup lang="ts">
import { computed, nextTick } from 'vue';
import type { KeyPath } from '../../shared/problems';
import { isRecord } from '../../shared/records';
import { optionControl, reveal } from '../fields/reveal';
import type { Phrase } from '../fields/wording';
import { useDraft } from '../stores/draft';
import { useFields } from '../stores/fields';
import { useIntake } from '../stores/intake';
import { useScreen } from '../stores/screen';

/** A message from the solver, in which each study key is the name of its field, and goes there. */
const { text } = defineProps<{ text: string }>();

const [fields, draft, screen, intake] = [useFields(), useDraft(), useScreen(), useIntake()];

/** The key under which the study reads a file as a table. */
function keyOfFile(file: string | undefined, path: KeyPath = []): KeyPath | undefined {
  const value = draft.get(path);
  if (file === undefined || !isRecord(value) || path.length > 4) return undefined;
  if (value.table === file) return path;
  return Object.keys(value)
    .map((key) => keyOfFile(file, [...path, key]))
    .find(Boolean);
}

/** A dialog hides the forms, and holds the reading options. */
function wayTo({ path, option, file }: Phrase): (() => unknown) | undefined {
  if (path) return screen.dialog ? undefined : () => fields.show(path);
  if (!option) return undefined;
  const focus = async () => {
    fields.soughtFile = { name: file };
    await nextTick();
    await reveal(() => optionControl(option));
  };
  if (screen.dialog) return ['table', 'measurements'].includes(screen.dialog.name) ? focus : undefined;
  const table = keyOfFile(file);
  return table && (() => (intake.reopen(table), focus()));
}

const phrases = computed(() =>
  fields.phrases(text).map((phrase) => {
    const go = wayTo(phrase);
    // The export has options that only its command offers.
    if (phrase.option && screen.dialog?.name === 'database')
      return { go, text: `--${phrase.option} of leadline export` };
    return { go, text: !go && (phrase.path ?? phrase.option) ? `“${phrase.text}”` : phrase.text };
  }),
);
</script>

<template>
  <template v-for="({ text: words, go }, i) in phrases" :key="i">
    <button v-if="go" type="button" class="link" @click="go">{{ words }}</button>
    <template v-else>{{ words }}</template>
  </template>
</template>

<style scoped>
.link {
  text-decoration: underline;
  text-underline-offset: 2px;
}
</style>

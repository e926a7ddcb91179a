<script setup lang="ts">
import { Plus, Table2, X } from 'lucide-vue-next';
import { computed } from 'vue';
import { templateTools, vehicleFields } from '../../fields/aircraft';
import { markOf } from '../../fields/reveal';
import { tableWanted } from '../../fields/wording';
import FieldPanel from '../../forms/FieldPanel.vue';
import ProblemLines from '../../forms/ProblemLines.vue';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';
import { useIntake } from '../../stores/intake';

const PARTS = ['engine', 'pitch'] as const;
const OF_PITCH = /^(CM|CMq|dC[LDNAM])$/;

const [draft, fields, intake] = [useDraft(), useFields(), useIntake()];
const tools = computed(() => templateTools(fields.view));
const panels = computed(() => vehicleFields(fields.view));

const sources = computed(() => [
  tools.value.pathOf('aero'),
  ...draft.keys(['coefficients']).map((name) => ['coefficients', name, 'nominal']),
]);
const files = computed(() =>
  sources.value.map((path) => ({ path, name: draft.get([...path, 'table']) })).filter(({ name }) => name),
);

function add(part: string) {
  if (part === 'engine' && draft.template === 'glider') draft.rename([], 'glider', 'aircraft');
  draft.edit([{ path: tools.value.pathOf(part), value: {} }]);
}

/** The pitching moment's tables and errors go with the pitch. */
function remove(part: string) {
  const moments = part === 'pitch' ? draft.keys(['coefficients']).filter((name) => OF_PITCH.test(name)) : [];
  for (const path of [tools.value.pathOf(part), ...moments.map((name) => ['coefficients', name])])
    draft.edit([draft.removal(path)], 'part');
}
</script>

<template>
  <FieldPanel :panel="panels.body">
    <template #before>
      <div class="row wrapping">
        <span v-for="{ path, name } in files" :key="markOf(path)" class="row file">
          <button
            class="button"
            title="See how the file is read, and change it"
            :data-key="markOf(path)"
            @click="intake.reopen(path)"
          >
            <Table2 /> <span class="clipped">{{ name }}</span>
          </button>
          <button
            v-if="path[0] === 'coefficients'"
            class="icon-button"
            :aria-label="`Remove the table of ${path[1]}`"
            title="Remove"
            @click="draft.edit([draft.removal(path)])"
          >
            <X />
          </button>
        </span>
        <button class="button quiet" @click="intake.table()">
          <Plus />
          {{
            fields.lacking
              ? `Choose the ${tableWanted(fields.lacking)}…`
              : files.length > 0
                ? 'Add or replace a table…'
                : 'Choose its aerodynamic tables…'
          }}
        </button>
      </div>
      <ProblemLines :paths="sources" />
    </template>
  </FieldPanel>
  <div class="columns pairs">
    <FieldPanel
      v-for="part in PARTS"
      :key="part"
      :panel="tools.has(part) ? panels[part] : { ...panels[part], fields: [] }"
      :style="{ alignSelf: tools.has(part) ? undefined : 'start' }"
    >
      <template #actions>
        <button
          v-if="tools.has(part)"
          class="icon-button"
          :aria-label="`Remove ${part}`"
          title="Remove"
          @click="remove(part)"
        >
          <X />
        </button>
        <button
          v-else
          class="button quiet"
          :aria-label="`Add ${part}`"
          :data-key="markOf(tools.pathOf(part))"
          @click="add(part)"
        >
          <Plus /> Add
        </button>
      </template>
    </FieldPanel>
  </div>
</template>

<style scoped>
.file {
  gap: 0;
}

.file .button {
  max-width: 260px;
}
</style>

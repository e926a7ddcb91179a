<script setup lang="ts">
import { computed } from 'vue';
import type { TableOptions } from '../../../shared/table';
import type { TableSummary } from '../../../shared/table-samples';
import { inputLabel } from '../../../shared/figures/words';
import LazyInput from '../../controls/LazyInput.vue';
import { isRecord, own } from '../../../shared/records';
import { NOTATIONS } from '../../fields/notation';

const { table } = defineProps<{ table: TableSummary | null }>();
const options = defineModel<TableOptions>({ required: true });

interface Menu {
  key: keyof TableOptions;
  label: string;
  values: Record<string, string>;
}

const named = (...values: string[]) => Object.fromEntries(values.map((value) => [value, value]));
const MENUS: Menu[] = [
  { key: 'angles', label: 'Unlabelled angles', values: { deg: 'degrees', rad: 'radians' } },
  { key: 'forces', label: 'Force axes', values: { wind: 'wind: CL, CD', body: 'body: CN, CA' } },
  { key: 'delimiter', label: 'Delimiter', values: named('comma', 'semicolon', 'tab', 'space', 'bar') },
  { key: 'decimal', label: 'Decimal mark', values: named('point', 'comma') },
  {
    key: 'encoding',
    label: 'Encoding',
    values: named('utf-8', 'utf-16le', 'windows-1252', 'windows-1251', 'windows-1253', 'shift_jis', 'gbk'),
  },
];

/** Every input but α can be held at one value. */
const holdable = computed(() => [
  ...new Set([
    ...(table?.axes.map(({ name }) => name).filter((name) => name !== 'alpha') ?? []),
    ...Object.keys(options.value.fix ?? {}),
  ]),
]);

const typed = (event: Event) => (event.target as HTMLInputElement).value.trim();
const set = (key: keyof TableOptions, value: unknown) =>
  (options.value = { ...options.value, [key]: value || undefined });

/** Those without a control of their own, in the notation of a study file. */
const RARE = ['where', 'missing', 'drift', 'sample'] as const;
const rare = computed(() => {
  const given = RARE.flatMap((key) => (options.value[key] ? [[key, options.value[key]]] : []));
  return given.length > 0 ? NOTATIONS.value.write(Object.fromEntries(given)).slice(1, -1).trim() : '';
});

function setRare(text: string) {
  const given = NOTATIONS.value.read(`{ ${text} }`);
  if (!isRecord(given))
    throw new Error('Write options as in a study file, such as where: { config: clean }.');
  options.value = { ...options.value, ...Object.fromEntries(RARE.map((key) => [key, undefined])), ...given };
}

function hold(axis: string, text: string) {
  const others = Object.entries(options.value.fix ?? {}).filter(([name]) => name !== axis);
  set('fix', Object.fromEntries(text === '' ? others : [...others, [axis, Number(text)]]));
}
</script>

<template>
  <div class="fields">
    <label v-for="{ key, label, values } in MENUS" :key class="field">
      <span>{{ label }}</span>
      <select :aria-label="label" :value="options[key] ?? ''" @change="set(key, typed($event))">
        <option value="">automatic</option>
        <option v-for="(text, value) in values" :key="value" :value>{{ text }}</option>
      </select>
    </label>
    <label v-for="axis in holdable" :key="axis" class="field">
      <span class="clipped">Hold {{ inputLabel(axis) }} at</span>
      <LazyInput
        type="number"
        step="any"
        placeholder="keep all"
        :text="own(options.fix, axis)"
        @commit="hold(axis, $event)"
      />
    </label>
    <label class="field" title="For a matrix: what its rows are, then what its columns are.">
      <span>Inputs</span>
      <LazyInput
        placeholder="automatic"
        :text="NOTATIONS.names.write(options.axes)"
        @commit="set('axes', $event && NOTATIONS.names.read($event))"
      />
    </label>
    <label class="field">
      <span>A matrix holds</span>
      <LazyInput placeholder="such as CL" :text="options.values" @commit="set('values', $event)" />
    </label>
    <label class="field">
      <span>Ignore columns</span>
      <LazyInput
        :text="NOTATIONS.names.write(options.ignore)"
        @commit="set('ignore', NOTATIONS.names.read($event))"
      />
    </label>
    <label class="field" style="grid-column: span 3">
      <span>Other options: where, missing, drift, sample</span>
      <LazyInput
        placeholder="such as where: { config: clean }, missing: [-1]"
        :text="rare"
        @commit="setRare($event)"
      />
    </label>
  </div>
</template>

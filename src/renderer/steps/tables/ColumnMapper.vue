<script setup lang="ts">
import { useId } from 'vue';
import { number } from '../../../shared/figures/words';
import { own } from '../../../shared/records';
import { mergeOptions, type ColumnMapping, type TableOptions } from '../../../shared/table';
import type { TableSummary } from '../../../shared/table-samples';
import LazyInput from '../../controls/LazyInput.vue';

const { mapping, table } = defineProps<{ mapping: ColumnMapping[]; table: TableSummary | null }>();
const options = defineModel<TableOptions>({ required: true });

const ROLES = { axis: 'Input', coefficient: 'Coefficient', label: 'Label', ignored: 'Ignored' };
const SUGGESTIONS = { names: ['mach', 'alpha', 'beta', 'CL', 'CD', 'CN', 'CA', 'CY'], units: ['deg', 'rad'] };
const lists = useId();

const typed = (event: Event) => (event.target as HTMLInputElement).value.trim();
const without = (list: string[] = [], ...names: string[]) => list.filter((item) => !names.includes(item));

/** Options name a column by its heading, or by its position where that is not enough. */
function keyOf({ heading }: ColumnMapping, index: number): string {
  return heading && mapping.filter((column) => column.heading === heading).length === 1
    ? heading
    : String(index + 1);
}

function assign(option: 'rename' | 'units', key: string, value: string) {
  const merged = mergeOptions(options.value, { [option]: { [key]: value } });
  const kept = Object.entries(merged[option] ?? {}).filter(([, given]) => given !== '');
  options.value = { ...merged, [option]: Object.fromEntries(kept) };
}

function setRole(column: ColumnMapping, index: number, role: string) {
  const key = keyOf(column, index);
  const axes = mapping.flatMap((other, i) => (other.role === 'axis' && i !== index ? [keyOf(other, i)] : []));
  options.value = {
    ...options.value,
    ignore: [...without(options.value.ignore, key, column.name), ...(role === 'ignored' ? [key] : [])],
    ...((role === 'axis' || column.role === 'axis') && { axes: role === 'axis' ? [...axes, key] : axes }),
  };
}

function flip({ name }: ColumnMapping) {
  const { negate = [] } = options.value;
  options.value = {
    ...options.value,
    negate: negate.includes(name) ? without(negate, name) : [...negate, name],
  };
}

function range({ name, role }: ColumnMapping): string {
  const summary = (role === 'axis' ? table?.axes : role === 'coefficient' ? table?.coefficients : [])?.find(
    (one) => one.name === name,
  );
  return summary ? `${number(summary.min)} to ${number(summary.max)}` : '';
}
</script>

<template>
  <table class="data-table left" aria-label="Columns">
    <thead>
      <tr>
        <th>In the file</th>
        <th>Read as</th>
        <th>Unit</th>
        <th>Role</th>
        <th>Range</th>
        <th title="For a column whose sign convention is the opposite">Flip sign</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(column, i) in mapping" :key="i" :class="{ muted: column.role === 'ignored' }">
        <td class="clipped heading" :title="column.heading">{{ column.heading || `Column ${i + 1}` }}</td>
        <td>
          <LazyInput
            class="name"
            :list="`${lists}names`"
            :aria-label="`Name of column ${i + 1}`"
            :text="column.name"
            @commit="assign('rename', keyOf(column, i), $event)"
          />
        </td>
        <td>
          <LazyInput
            class="unit"
            :list="`${lists}units`"
            :aria-label="`Unit of column ${i + 1}`"
            :text="own(options.units, keyOf(column, i)) ?? column.unit"
            @commit="assign('units', keyOf(column, i), $event)"
          />
        </td>
        <td>
          <select
            :aria-label="`Role of column ${i + 1}`"
            :value="column.role"
            @change="setRole(column, i, typed($event))"
          >
            <option v-for="(label, role) in ROLES" :key="role" :value="role" :hidden="role === 'label'">
              {{ label }}
            </option>
          </select>
        </td>
        <td class="muted">{{ range(column) }}</td>
        <td>
          <input
            v-if="['axis', 'coefficient'].includes(column.role)"
            type="checkbox"
            :aria-label="`Flip the sign of column ${i + 1}`"
            :checked="options.negate?.includes(column.name)"
            @change="flip(column)"
          />
        </td>
      </tr>
    </tbody>
  </table>
  <datalist v-for="(values, kind) in SUGGESTIONS" :id="lists + kind" :key="kind">
    <option v-for="value in values" :key="value" :value />
  </datalist>
</template>

<style scoped>
.data-table {
  --control-height: 24px;
}

.data-table :is(th, td) {
  padding: 3px 5px;
}

.heading {
  max-width: 130px;
}

.name {
  width: 88px;
}

.unit {
  width: 58px;
}
</style>

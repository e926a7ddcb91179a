import { computed, proxyRefs, ref, shallowRef, watch, type Ref } from 'vue';
import type { KeyPath } from '../../../shared/problems';
import { isElevatorAxis } from '../../../shared/study/aircraft';
import { mergeOptions, type TableOptions, type TableQuestion } from '../../../shared/table';
import { UNNAMED_VALUES, type ColumnSummary, type TableSummary } from '../../../shared/table-samples';
import { call } from '../../api/client';
import { useRequest } from '../../controls/request';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';
import type { TableRequest } from '../../stores/screen';
import { proposeSources, tidyOptions, type Source } from './sources';
import { ownTablePath, usesOf } from './vehicle-tables';

/** It holds for every file that raises the same question, which `cause` tells apart from the others. */
export interface Answer {
  cause: string;
  label: string;
  options: TableOptions;
}

const FLOW_AXES = ['mach', 'alpha', 'beta'];
const MATRIX_CONTENTS = {
  CL: 'Lift',
  CD: 'Drag',
  CN: 'Normal force',
  CA: 'Axial force',
  CM: 'Pitching moment',
};

export const causeOfHolding = ({ name, min, max }: ColumnSummary) => `${name} from ${min} to ${max}`;

/** One file in the import dialog: how it is read, what it holds, and what the study would make of it. */
export function openTableFile(
  source: TableRequest['sources'][number],
  { options: given = {}, into }: Pick<TableRequest, 'options' | 'into'>,
  answers: Ref<readonly Answer[]>,
) {
  const [draft, { view }] = [useDraft(), useFields()];
  const { template } = draft;
  /** The key within each coefficient that takes a column. A vehicle's own tables need no such choice. */
  const role: KeyPath | undefined = into
    ? into[0] === 'coefficients'
      ? into.slice(2)
      : undefined
    : template
      ? undefined
      : ['nominal'];
  const inputs = role && view.coefficients.flatMap((one) => one.inputs);

  const options = shallowRef(given);
  const {
    answer: inspection,
    failure,
    waiting,
  } = useRequest(
    () => tidyOptions(options.value),
    (asked) => call('tables.inspect', { source, options: asked, inputs }),
  );
  const table = computed(() => inspection.value?.table ?? null);
  const columns = computed(() => table.value?.coefficients.map(({ name }) => name) ?? []);
  const isHeld = (path: KeyPath) => 'study' in source && draft.get([...path, 'table']) === source.name;

  /** The sheets, zones or cases stay on offer when the chosen one does not read. */
  const parts = shallowRef<TableSummary['parts']>();
  const sources = ref(
    (role ? view.coefficients : []).map(({ name, inputs }): Source => {
      const path = ['coefficients', name, ...(role ?? [])];
      const held = (...keys: string[]) =>
        isHeld(path) ? draft.get([...path, ...keys])?.toString() : undefined;
      return {
        coefficient: name,
        column: held('column'),
        links: inputs.map((input) => ({ input, axis: held('map', input) })),
      };
    }),
  );
  watch(table, (read) => {
    parts.value = read?.parts ?? parts.value;
    if (!read) return;
    sources.value = proposeSources(sources.value, read, role?.at(-1) === 'error' ? '_sigma' : '');
    const asker = sources.value.find(({ coefficient }) => coefficient === into?.[1]);
    if (asker && columns.value.length === 1 && !sources.value.some(({ column }) => column))
      asker.column = columns.value[0];
  });

  const uses = computed(() => {
    if (role || !template) return [];
    if (into) return [{ path: into, columns: columns.value }];
    return usesOf(
      template,
      columns.value,
      draft.keys(['coefficients']).filter((name) => isHeld(ownTablePath(name))),
    );
  });

  /** Axes along which the table varies and the study does not. */
  const spareAxes = computed(() => {
    const axes = table.value?.axes ?? [];
    const linked = sources.value.flatMap(({ column, links }) =>
      column ? links.map(({ axis }) => axis) : [],
    );
    // An engine's table has inputs of its own.
    if (role ? linked.length === 0 : uses.value.every(({ path }) => path[1] === 'engine')) return [];
    const hasElevator = draft.get([template ?? '', 'pitch']) !== undefined || columns.value.includes('dCM');
    const isUsed = (name: string) =>
      role
        ? linked.includes(name) || (template && name === 'beta')
        : FLOW_AXES.includes(name) || (hasElevator && isElevatorAxis(name));
    return axes.filter(({ name, count }) => count > 1 && !isUsed(name));
  });

  const questions = computed((): readonly TableQuestion[] => {
    if (role || into || columns.value.join() !== UNNAMED_VALUES) return inspection.value?.questions ?? [];
    const choices = Object.entries(MATRIX_CONTENTS).map(([values, name]) => ({
      label: `${name}, ${values}`,
      options: { values },
    }));
    return [{ cause: `What does the matrix in ${source.name} hold?`, option: 'values', choices }];
  });

  /** The answers that it has taken, each with the options as they stood before. */
  let taken: { cause: string; before: TableOptions }[] = [];
  watch([answers, questions, spareAxes], () => {
    const withdrawn = taken.findIndex(({ cause }) => !answers.value.some((answer) => answer.cause === cause));
    if (withdrawn >= 0) [options.value, taken] = [taken[withdrawn].before, taken.slice(0, withdrawn)];
    const open = [...questions.value.map(({ cause }) => cause), ...spareAxes.value.map(causeOfHolding)];
    for (const { cause, options: added } of answers.value) {
      if (!open.includes(cause) || taken.some((one) => one.cause === cause)) continue;
      taken.push({ cause, before: options.value });
      options.value = mergeOptions(options.value, added);
    }
  });

  const isUnused = computed(() => uses.value.length === 0 && !sources.value.some(({ column }) => column));
  const isSettled = computed(
    () => table.value !== null && questions.value.length + spareAxes.value.length === 0 && !isUnused.value,
  );

  // What is sent to the main process must stay plain data, which a deep proxy is not.
  return proxyRefs({
    source,
    role,
    options,
    inspection,
    failure,
    waiting,
    table,
    columns,
    parts,
    sources,
    uses,
    spareAxes,
    questions,
    isUnused,
    isSettled,
  });
}

export type TableFile = ReturnType<typeof openTableFile>;

import { extent, formatNumber } from '../../shared/numbers';
import { grouped, own } from '../../shared/records';
import type { PlanResult } from '../../shared/results/plan';
import type { CheckKind, CheckSummary } from '../../shared/results/requirements';
import type { Node } from '../expression/graph';
import type { Model } from '../model/model';
import { FREE, type Range } from '../model/problem';
import { LIMIT_SLACK } from '../tracking/flight-report';
import { unitOf } from './units';

/** A requirement, or one side of one of the study's own limits. */
export interface Check extends Range {
  name: string;
  kind: CheckKind;
  subject: string;
  relation: string;
  unit?: string;
  /** What it limits, in each phase that keeps it. */
  nodes: (Node | undefined)[];
  /** It is broken only by more than this. */
  slack: number;
}

type InPhase = Omit<Check, 'nodes' | 'unit'> & { node: Node; phase: number };

export const isRequirement = ({ kind }: { kind: CheckKind }) => kind === 'final' || kind === 'path';

/** How far beyond its limits a value is: negative inside them, and infinite if it is no number. */
export const excessOf = ({ min, max }: Range, value: number) =>
  Number.isFinite(value) ? Math.max(min - value, value - max) : Infinity;

/** 1 if a greater value is worse there, and otherwise −1. */
export const worseSide = ({ min, max }: Range, value: number) => (value - max >= min - value ? 1 : -1);

export function summariseCheck({ kind, subject, relation, min, max, unit }: Check): CheckSummary {
  const orNull = (limit: number) => (Number.isFinite(limit) ? limit : null);
  return { kind, subject, relation, min: orNull(min), max: orNull(max), ...(unit && { unit }) };
}

/** All that a flight must keep: the requirements first. `plan` gives the sizes against which a breach is negligible. */
export function checksOf(model: Model, plan: PlanResult): Check[] {
  const all = model.phases.flatMap(({ requirements, controls, states, path }, phase): InPhase[] => {
    const sides = (
      kind: CheckKind,
      limit: Range & { name: string; node: Node; relation?: string },
      size = 1,
    ) => {
      const limited = (['min', 'max'] as const).filter((side) => Number.isFinite(limit[side]));
      return limited.map((side) => ({
        ...FREE,
        [side]: limit[side],
        name: kind === 'constraint' && limited.length === 1 ? limit.name : `${limit.name}.${side}`,
        kind,
        subject: limit.name,
        relation:
          limit.relation ?? `${limit.name} ${side === 'min' ? '>=' : '<='} ${formatNumber(limit[side], 7)}`,
        node: limit.node,
        slack: LIMIT_SLACK * size,
        phase,
      }));
    };
    const sizeOf = (name: string) =>
      Math.max(...extent(own(plan.pathConstraints, name)?.values.map(Number) ?? [1]).map(Math.abs));
    return [
      ...(['final', 'path'] as const).flatMap((kind) =>
        requirements[kind].map((one) => ({ ...one, kind, subject: one.name, slack: 0, phase })),
      ),
      ...path.flatMap((limit) => sides('constraint', limit, sizeOf(limit.name))),
      ...controls.flatMap((control) => sides('control', control, own(plan.scales, control.name))),
      ...states.flatMap((state) => sides('state', state, own(plan.scales, state.name))),
    ];
  });

  const variants = [...grouped(all, ({ kind, name, min, max }) => `${kind} ${min} ${max} ${name}`).values()];
  const checks = variants.map((inPhases): Check => {
    const [{ name, kind, subject, relation, min, max, slack, node }] = inPhases;
    const hasTwin = variants.some(
      ([other]) => other !== inPhases[0] && other.name === name && other.kind === kind,
    );
    const phases = inPhases.map(({ phase }) => model.phases[phase].name).join(', ');
    const nodes = model.phases.map((_, p) => inPhases.find(({ phase }) => phase === p)?.node);
    const unit = unitOf(model, node);
    return {
      name: hasTwin ? `${name} (${phases})` : name,
      kind,
      subject,
      relation,
      min,
      max,
      slack,
      nodes,
      unit,
    };
  });
  const [requirements, limits] = [
    checks.filter(isRequirement),
    checks.filter((check) => !isRequirement(check)),
  ];
  // A constraint may be called anything, `alpha.max` included.
  limits.forEach((limit, i) => {
    while (limits.slice(0, i).some(({ name }) => name === limit.name)) limit.name += '′';
  });
  return [...requirements, ...limits];
}

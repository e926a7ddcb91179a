import type { RunResult, WarningSubject } from './run';

/** What each finding rests on, beside the study itself and the plan that was analysed. */
const RESTS_ON = {
  controls: ['feedback', 'closedLoop'],
  sensitivity: ['sensitivity'],
  design: ['sensitivity', 'design', 'feedback'],
  results: ['replan', 'feedback', 'closedLoop'],
  risk: ['design', 'feedback'],
} satisfies Record<string, WarningSubject[]>;

/** Worth knowing, but no figure is the worse for them. Any other warning counts against a finding. */
const HARMLESS =
  /The numbers do not depend on it| is unused\.$|so it forbids nothing|The prediction uses them all|is not updated from this sheet/;

const undermining = (warnings: readonly string[]) => warnings.filter((text) => !HARMLESS.test(text));

/** The warnings that undermine one step's finding. `nominal` and `improved` are the two plans. */
export function caveatsOn(run: RunResult, finding: keyof typeof RESTS_ON | 'nominal' | 'improved'): string[] {
  const { warningsAbout } = run;
  // A result from before warnings had subjects cannot say which of them matter.
  if (!warningsAbout) return undermining(run.warnings);
  const plans: Record<RunResult['analysedPlan'], WarningSubject[]> = {
    nominal: ['plan'],
    improved: ['update', 'replan'],
  };
  const subjects =
    finding === 'nominal' || finding === 'improved'
      ? plans[finding]
      : [...plans[run.analysedPlan], ...RESTS_ON[finding]];
  const texts = [...subjects, 'study' as const].flatMap((subject) => warningsAbout[subject] ?? []);
  return undermining([...new Set(texts)]);
}

import { defaultKeymap, indentWithTab } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, type Diagnostic } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Problem } from '../../../shared/problems';
import { clamp } from '../../../shared/numbers';

const theme = EditorView.theme({
  '&': { height: '100%', fontSize: '12.5px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.6' },
  '.cm-content': { caretColor: 'var(--text)', padding: '8px 0' },
  '.cm-gutters': { border: 'none', background: 'var(--panel)', color: 'var(--placeholder)' },
  '.cm-activeLineGutter': { background: 'none', color: 'var(--text)' },
  '.cm-tooltip': {
    border: 'none',
    background: 'var(--raised)',
    boxShadow: 'var(--shadow)',
    fontFamily: 'var(--sans)',
  },
  '.cm-lintRange-error': { backgroundColor: 'var(--failed-wash)' },
});

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--accent)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: tags.string, color: 'var(--good)' },
  { tag: [tags.punctuation, tags.separator], color: 'var(--muted)' },
]);

/** The editor has no history of its own: the study's undo covers it and the forms alike. */
export const YAML_EDITOR = [
  lineNumbers(),
  lintGutter(),
  highlightActiveLineGutter(),
  bracketMatching(),
  yaml(),
  syntaxHighlighting(colours),
  theme,
  EditorView.lineWrapping,
  keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), indentWithTab]),
];

export function offsetOf(text: Text, { line = 1, column = 1 }: Pick<Problem, 'line' | 'column'>): number {
  const { from, to } = text.line(clamp(line, 1, text.lines));
  return Math.min(from + column - 1, to);
}

/** Each marks the word at which its problem starts. */
export function diagnostics(text: Text, problems: readonly Problem[]): Diagnostic[] {
  return problems.map((problem) => {
    const from = offsetOf(text, problem);
    const [word] = /^[\p{L}\p{N}_.]+|^.?/u.exec(text.sliceString(from, text.lineAt(from).to)) ?? [''];
    return { from, to: from + word.length, severity: 'error', message: problem.message };
  });
}

/** The one stretch in which two texts differ, so that the cursor and the scroll position survive. */
export function difference(before: string, after: string) {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

import type { KeyPath } from '../../shared/problems';
import { isWithin } from './places';

/** The `data-key` of the control that edits a key. */
export const markOf = (path: KeyPath) => JSON.stringify(path);

/** The first control on screen for this key, or for one inside it. */
export function controlFor(path: KeyPath): HTMLElement | undefined {
  const controls = [...document.querySelectorAll<HTMLElement>('[data-key]')];
  return controls.find(({ dataset }) => isWithin(JSON.parse(dataset.key ?? '[]'), path));
}

export const optionControl = (option: string) =>
  document.querySelector<HTMLElement>(`[data-option="${option}"]`) ?? undefined;

const MOST_FRAMES = 60;

/** Unfolds whatever hides a control, once it is drawn, and gives it the focus. False if it never is. */
export async function reveal(find: () => HTMLElement | undefined): Promise<boolean> {
  for (let frame = 0; frame < MOST_FRAMES && !find(); frame++) await new Promise(requestAnimationFrame);
  const control = find();
  for (let fold = control?.closest('details'); fold; fold = fold.parentElement?.closest('details'))
    fold.open = true;
  control?.scrollIntoView({ block: 'center' });
  control?.focus();
  return control !== undefined;
}

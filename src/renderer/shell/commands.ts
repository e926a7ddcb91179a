import { nextTick } from 'vue';
import type { MenuCommand } from '../../shared/api/bridge';
import { STEPS } from '../../shared/api/steps';
import { desktop } from '../api/client';
import { useIntake } from '../stores/intake';
import { useLibrary } from '../stores/library';
import { useNotices } from '../stores/notices';
import { useRuns } from '../stores/runs';
import { useScreen } from '../stores/screen';
import { useSettings } from '../stores/settings';
import { useStudy } from '../stores/study';

type Command = MenuCommand | { name: 'toggle-sidebar' | 'save' | 'shortcuts' };

const WITH_MODIFIER = new Map<string, Command>([
  ['enter', { name: 'run' }],
  ['.', { name: 'cancel' }],
  ['k', { name: 'search-library' }],
  ['b', { name: 'toggle-sidebar' }],
  ['s', { name: 'save' }],
  ['/', { name: 'shortcuts' }],
  ['z', { name: 'undo' }],
  ['y', { name: 'redo' }],
]);

/** A field that is no part of the study, such as the search box, keeps its own undo. */
const inPlainField = () =>
  document.activeElement?.matches('input[type=search], input[type=text]:not([data-study])') ?? false;

const hasDialog = () => document.querySelector('.dialog[role=dialog]') !== null;

/** Any other command would change the study behind a dialog, or put another in its place. */
const suitsDialog = ({ name }: Command) =>
  name === 'toggle-theme' || name === 'cancel' || ((name === 'undo' || name === 'redo') && inPlainField());

function commandFor({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): Command | undefined {
  const step = Number(/^Digit(\d)$/.exec(code)?.[1]) - 1;
  // On some keyboards Alt and a digit types a bracket, which a field must still receive.
  const typing = !/^\d$/.test(key) && document.activeElement?.matches('input, [contenteditable]');
  if (altKey) return step in STEPS && !ctrlKey && !typing ? { name: 'show-step', step } : undefined;
  const command = ctrlKey || metaKey ? WITH_MODIFIER.get(key.toLowerCase()) : undefined;
  if (command?.name !== 'undo' && command?.name !== 'redo') return command;
  return inPlainField() ? undefined : shiftKey ? { name: 'redo' } : command;
}

/** Obeys the keyboard and the native menu. */
export function listenForCommands(): void {
  const [library, study, runs, screen] = [useLibrary(), useStudy(), useRuns(), useScreen()];
  const [settings, intake, notices] = [useSettings(), useIntake(), useNotices()];

  function opened() {
    if (!study.saved) throw new Error('Open a study first.');
    return study.saved;
  }

  async function obey(command: Command): Promise<unknown> {
    switch (command.name) {
      case 'new-study':
        return library.create({ template: 'glider' });
      case 'open-study':
        return library.open(command.id);
      case 'duplicate-study':
        return library.create({ study: opened().id });
      case 'delete-study':
        return library.remove(opened());
      case 'export-study':
        return library.exportStudy(opened().id);
      case 'search-library':
        if (settings.sidebarHidden) await settings.toggleSidebar();
        return nextTick(() => document.getElementById('library-search')?.focus());
      case 'export-report':
        return runs.exportReport();
      case 'export-design':
        if (!runs.result?.design) throw new Error('There is no design to export yet. Run the study first.');
        return (screen.dialog = { name: 'run-matrix' });
      case 'import-table':
        return intake.table(command.file);
      case 'import-measurements':
        return intake.measurements(command.file);
      case 'run':
        // Leaving a field commits it.
        (document.activeElement as HTMLElement | null)?.dispatchEvent(new Event('change'));
        return runs.start();
      case 'cancel':
        return runs.cancel();
      case 'save':
        return study.save();
      case 'undo':
      case 'redo':
        return inPlainField() ? document.execCommand(command.name) : study[command.name]();
      case 'show-step':
        return (screen.step = STEPS[command.step]);
      case 'toggle-theme':
        return settings.toggleTheme();
      case 'toggle-sidebar':
        return settings.toggleSidebar();
      case 'shortcuts':
        return (screen.dialog = { name: 'shortcuts' });
    }
  }

  // The bridge takes over any promise that it is given, so a failure must be reported on this side of it.
  desktop?.onCommand((command) => {
    if (hasDialog() && !suitsDialog(command)) notices.tell('Finish or close this dialog first.');
    else obey(command).catch(notices.report);
  });
  addEventListener('keydown', (event) => {
    const command = hasDialog() || event.defaultPrevented ? undefined : commandFor(event);
    if (!command) return;
    event.preventDefault();
    void obey(command);
  });
}

export const MODIFIER = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';

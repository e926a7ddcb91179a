import type { FileData } from './requests';
import type { Outcome } from './wire';

/** What the native menu, the dock or a second launch asks of the page. */
export type MenuCommand =
  | { name: 'new-study' | 'duplicate-study' | 'delete-study' | 'search-library' }
  | { name: 'export-study' | 'export-report' | 'export-design' }
  | { name: 'run' | 'cancel' | 'toggle-theme' }
  /** The page undoes in the focused field or editor, or else in the study. */
  | { name: 'undo' | 'redo' }
  | { name: 'open-study'; id: number }
  /** From 0, in the order of `STEPS`. */
  | { name: 'show-step'; step: number }
  /** The user chose this file in a native dialog. The page goes on as if it had been dropped there. */
  | { name: 'import-table' | 'import-measurements'; file: FileData };

/** `window.leadline`, which exists in the desktop app only. */
export interface DesktopBridge {
  /** Takes the JSON of a `Call` and gives the JSON of its `Outcome`. */
  call(request: string): Promise<string>;
  /** Hears the JSON of each `ApiEvent`. */
  onEvent(listener: (event: string) => void): void;
  /** Commands given before the first listener is added wait for it. */
  onCommand(listener: (command: MenuCommand) => void): void;
  /** The window stays open until `save` settles. If it gives false or fails, the user is asked. */
  onClosing(save: () => Promise<boolean>): void;
  /** Asks where to put `file` and writes it. The value is false if the user cancelled. */
  saveFile(file: FileData): Promise<Outcome<boolean>>;
}

import { app, dialog, shell, type BrowserWindow } from 'electron';
import { outcomeOf } from '../failures';
import type { Workstation } from '../services/workstation';
import { chooseFile, confirm, FILTERS, readChosen, readStudyWithFiles, reporting } from './dialogs';
import { setMenu, type MenuActions } from './menu';
import { PageLink } from './page-link';
import { PAGE_URL } from './protocol';
import { createWindow, placementOf } from './window';

const PLACEMENT = 'desktop.window';
const TOLD_OF_SANDBOX = 'desktop.toldOfSandbox';
const MOST_RECENT = 10;

/** The one window, with its menu, on an open library. */
export class Desk {
  private readonly page: PageLink;
  private menuFor?: string;
  private closing = false;

  static async open(workstation: Workstation): Promise<Desk> {
    const settings = await workstation.call('settings.get', {});
    const desk = new Desk(workstation, createWindow(settings[PLACEMENT]));
    await desk.refreshMenu();
    await desk.window.loadURL(PAGE_URL).catch((error) => {
      // Closing the window during the load is no fault.
      if (!desk.closing) throw error;
    });
    if (!settings[TOLD_OF_SANDBOX]) void outcomeOf(() => desk.warnIfUnconfined());
    return desk;
  }

  private constructor(
    private readonly workstation: Workstation,
    private readonly window: BrowserWindow,
  ) {
    this.page = new PageLink(window, workstation);
    workstation.subscribe(({ type }) => type === 'library-changed' && outcomeOf(() => this.refreshMenu()));
    window.on('close', (event) => {
      event.preventDefault();
      if (!this.closing) void this.close();
    });
    window.webContents.on('render-process-gone', async (_, { reason }) => {
      if (this.closing || reason === 'clean-exit') return;
      const detail = `The reason given is "${reason}". All that was saved is in the library.`;
      if (await confirm(window, 'The window has stopped working', detail, 'Reload'))
        window.webContents.reload();
    });
  }

  raise(): void {
    if (this.window.isDestroyed()) return;
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }

  importStudy(path: string): Promise<void> {
    return reporting(this.window, 'The study could not be imported', async () => {
      const { id } = await this.workstation.call('studies.import', { files: await readStudyWithFiles(path) });
      this.page.command({ name: 'open-study', id });
    });
  }

  /** Where user namespaces are denied, the AppImage's launcher turns the sandbox off without a word. */
  private async warnIfUnconfined(): Promise<void> {
    if (!process.env.APPIMAGE || !app.commandLine.hasSwitch('no-sandbox') || this.closing) return;
    await this.workstation.call('settings.set', { key: TOLD_OF_SANDBOX, value: true });
    await dialog.showMessageBox(this.window, {
      type: 'warning',
      message: 'Leadline is running without its sandbox',
      detail:
        'Some systems, such as Ubuntu 24.04 and later, do not let an AppImage make one. ' +
        'Everything works, but the .deb package is safer for opening files from other people.',
    });
  }

  private readonly actions: MenuActions = {
    command: (command) => this.page.command(command),
    importStudy: async () => {
      const path = await chooseFile(this.window, FILTERS.study);
      if (path) await this.importStudy(path);
    },
    importFile: (kind) =>
      reporting(this.window, 'The file could not be read', async () => {
        const path = await chooseFile(this.window, FILTERS[kind]);
        if (path) this.page.command({ name: `import-${kind}`, file: await readChosen(path) });
      }),
    showLibrary: async () => shell.showItemInFolder((await this.workstation.call('app.info', {})).library),
  };

  /** Every save changes the library, but building the menu again would close it under the user's pointer. */
  private async refreshMenu(): Promise<void> {
    const studies = await this.workstation.call('studies.list', {});
    const recent = studies.slice(0, MOST_RECENT).map(({ id, name }) => ({ id, name }));
    if (this.menuFor === JSON.stringify(recent)) return;
    this.menuFor = JSON.stringify(recent);
    setMenu(this.actions, recent);
  }

  private async close(): Promise<void> {
    this.closing = true;
    const detail = 'If you close the window now, they will be lost.';
    this.closing =
      (await this.page.saveEdits()) ||
      (await confirm(this.window, 'Your latest edits have not been saved', detail, 'Close Anyway'));
    if (!this.closing) return;
    // A full disk must not keep the window open.
    await outcomeOf(() =>
      this.workstation.call('settings.set', { key: PLACEMENT, value: placementOf(this.window) }),
    );
    this.window.destroy();
  }
}

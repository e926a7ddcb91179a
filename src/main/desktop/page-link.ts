import { ipcMain, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import type { MenuCommand } from '../../shared/api/bridge';
import { IPC } from '../../shared/api/wire';
import type { Workstation } from '../services/workstation';
import { saveFile } from './dialogs';
import { isOurs } from './protocol';

/** How long the page has to save before the user is asked what to do. */
const SAVE_MS = 15_000;

/** Main's end of the bridge to the one page. */
export class PageLink {
  private listening = false;
  private readonly commands: MenuCommand[] = [];
  private onSaved?: (saved: boolean) => void;

  constructor(
    private readonly window: BrowserWindow,
    workstation: Workstation,
  ) {
    this.handle(IPC.call, (request) => workstation.answer(request));
    this.handle(IPC.saveFile, (file) => saveFile(window, file));
    ipcMain.on(IPC.closing, (event, saved) => this.isPage(event) && this.onSaved?.(saved === true));
    ipcMain.on(IPC.ready, (event) => {
      if (!this.isPage(event)) return;
      this.listening = true;
      for (const command of this.commands.splice(0)) this.command(command);
    });
    window.webContents.on('did-navigate', () => (this.listening = false));
    window.webContents.on('render-process-gone', () => (this.listening = false));
    workstation.subscribe((event) => this.send(IPC.event, JSON.stringify(event)));
  }

  command(command: MenuCommand): void {
    if (this.listening) this.send(IPC.command, command);
    else this.commands.push(command);
  }

  /** Whether the page has saved all its edits. One that never started has none. */
  async saveEdits(): Promise<boolean> {
    if (!this.listening) return true;
    let timer: NodeJS.Timeout | undefined;
    return new Promise<boolean>((resolve) => {
      this.onSaved = resolve;
      timer = setTimeout(resolve, SAVE_MS, false);
      this.send(IPC.closing);
    }).finally(() => clearTimeout(timer));
  }

  private send(channel: string, payload?: unknown): void {
    if (!this.window.isDestroyed()) this.window.webContents.send(channel, payload);
  }

  private handle(channel: string, answer: (payload: unknown) => Promise<unknown>): void {
    ipcMain.handle(channel, (event, payload) => {
      if (!this.isPage(event)) throw new Error("only Leadline's own page may ask this");
      return answer(payload);
    });
  }

  /** Must be asked before any `await`: the frame is null once it has navigated or gone. */
  private isPage({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean {
    if (this.window.isDestroyed() || sender !== this.window.webContents) return false;
    return senderFrame !== null && senderFrame.parent === null && isOurs(senderFrame.url);
  }
}

import type {
  BrowserWindow,
  BrowserWindowConstructorOptions,
  IpcRenderer,
  Rectangle,
  WebContents,
} from 'electron';
import { EventEmitter } from 'node:events';
import type { DesktopBridge } from '../../../src/shared/api/bridge';
import { runPreload } from './preload';

export interface Surroundings {
  ipcMain: EventEmitter;
  handlers: Map<string, (event: never, ...args: unknown[]) => unknown>;
  fetch(url: string): Promise<Response>;
  onDestroyed(): void;
}

/** Emits an event that can be cancelled, and says whether it was. */
export function isPrevented(emitter: EventEmitter, name: string, ...args: unknown[]): boolean {
  let prevented = false;
  emitter.emit(name, { preventDefault: () => (prevented = true) }, ...args);
  return prevented;
}

class Contents extends EventEmitter implements Pick<WebContents, 'send' | 'setWindowOpenHandler'> {
  renderer = new EventEmitter();
  openHandler?: Parameters<WebContents['setWindowOpenHandler']>[0];

  send(channel: string, ...args: unknown[]): void {
    const copies = structuredClone(args);
    setImmediate(() => this.renderer.emit(channel, { sender: this.renderer }, ...copies));
  }

  setWindowOpenHandler(handler: Parameters<WebContents['setWindowOpenHandler']>[0]): void {
    this.openHandler = handler;
  }
}

type Used = 'loadURL' | 'close' | 'destroy' | 'isDestroyed' | 'focus' | 'restore' | 'isMinimized';
type Placed = 'maximize' | 'isMaximized' | 'getNormalBounds';

export class StandInWindow extends EventEmitter implements Pick<BrowserWindow, Used | Placed> {
  /** `window.leadline`, once the page has loaded. */
  bridge?: DesktopBridge;
  /** The frame that IPC seems to come from. */
  frame: { url: string; parent: object | null } | null = null;
  bounds: Rectangle;
  focused = false;
  private maximized = false;
  private destroyed = false;
  private readonly contents = new Contents();

  constructor(
    readonly options: BrowserWindowConstructorOptions,
    private readonly around: Surroundings,
  ) {
    super();
    const { x = 0, y = 0, width = 800, height = 600 } = options;
    this.bounds = { x, y, width, height };
  }

  get webContents(): Contents {
    if (this.destroyed) throw new TypeError('Object has been destroyed');
    return this.contents;
  }

  async loadURL(url: string): Promise<void> {
    if (!(await this.around.fetch(url)).ok) throw new Error(`ERR_FAILED loading ${url}`);
    this.frame = { url, parent: null };
    this.contents.renderer = new EventEmitter();
    this.contents.emit('did-navigate');
    const ipc: Pick<IpcRenderer, 'invoke' | 'send'> = {
      invoke: async (channel, ...args) => {
        const handler = this.around.handlers.get(channel);
        if (!handler) throw new Error(`No handler registered for '${channel}'`);
        const reply = this.deliver((event) => handler(event as never, ...structuredClone(args)));
        return structuredClone(await reply);
      },
      send: (channel, ...args) => {
        void this.deliver((event) => this.around.ipcMain.emit(channel, event, ...structuredClone(args)));
      },
    };
    const preload = this.options.webPreferences?.preload ?? '';
    this.bridge = runPreload(preload, Object.assign(this.contents.renderer, ipc)).leadline as DesktopBridge;
  }

  /** The frame is gone after the listener's first `await`, as it can be in Electron. Errors keep only their message. */
  private async deliver(listener: (event: object) => unknown): Promise<unknown> {
    await new Promise(setImmediate);
    const event = { sender: this.contents, senderFrame: this.frame };
    try {
      const reply = listener(event);
      event.senderFrame = null;
      return await reply;
    } catch (error) {
      throw new Error(`Error invoking remote method: ${(error as Error).message}`, { cause: error });
    }
  }

  close(): void {
    if (!isPrevented(this, 'close')) this.destroy();
  }

  destroy(): void {
    this.destroyed = true;
    this.around.onDestroyed();
  }

  isDestroyed = () => this.destroyed;
  focus = () => void (this.focused = true);
  restore = () => {};
  isMinimized = () => false;
  maximize = () => void (this.maximized = true);
  isMaximized = () => this.maximized;
  getNormalBounds = () => this.bounds;
}

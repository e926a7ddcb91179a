import type * as Electron from 'electron';
import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { StandInUtilityProcess } from './utility-process';
import { isPrevented, StandInWindow, type Surroundings } from './window';

type Item = Electron.MenuItemConstructorOptions;
type ProtocolHandler = Parameters<Electron.Protocol['handle']>[1];

const ACCELERATOR = /^((CmdOrCtrl|Shift|Alt)\+)*([A-Z0-9.,/]|Enter|Escape|F\d{1,2})$/;

/**
 * As much of `electron` as Leadline uses, typed against electron.d.ts. It throws where Electron's documentation
 * forbids something, and on any member that it lacks. Its public fields are the user's side of the app.
 */
export class StandInElectron {
  /** Chromium's, without their dashes. */
  switches: string[] = [];
  readonly windows: StandInWindow[] = [];
  readonly processes: StandInUtilityProcess[] = [];
  readonly events = new EventEmitter();
  readonly messages: Electron.MessageBoxOptions[] = [];
  readonly saveDialogs: Electron.SaveDialogOptions[] = [];
  /** What the user does in the next dialog. No path cancels it. */
  readonly answer: { path?: string; button: number } = { button: 0 };
  readonly permissions: Record<string, unknown> = {};
  menu: Item[] = [];
  hasQuit = false;
  private ready = false;
  private readonly schemes: Electron.CustomScheme[] = [];
  private readonly protocols = new Map<string, ProtocolHandler>();

  constructor(
    private readonly documents: string,
    private readonly isFirstInstance = true,
  ) {}

  becomeReady(): void {
    this.ready = true;
    this.events.emit('ready');
  }

  async fetch(url: string): Promise<Response> {
    const scheme = new URL(url).protocol.slice(0, -1);
    const { standard, secure } = this.schemes.find((entry) => entry.scheme === scheme)?.privileges ?? {};
    assert(standard && secure, 'a page needs a standard, secure scheme for its modules and relative paths');
    const handler = this.protocols.get(scheme);
    assert(handler, `nothing handles ${scheme}`);
    return handler(new Request(url));
  }

  /** What `require('electron')` gives. */
  module(): object {
    const ipcMain = new EventEmitter();
    const handlers: Surroundings['handlers'] = new Map();
    const invokable: Pick<Electron.IpcMain, 'handle'> = {
      handle(channel, listener) {
        assert(!handlers.has(channel), `Attempted to register a second handler for '${channel}'`);
        handlers.set(channel, listener);
      },
    };
    const onDestroyed = () => this.events.emit('window-all-closed');
    const open = (options: Electron.BrowserWindowConstructorOptions) => {
      this.needsReady('BrowserWindow');
      assert(typeof options.icon !== 'string' || existsSync(options.icon), 'the icon is missing');
      const window = new StandInWindow(options, {
        ipcMain,
        handlers,
        onDestroyed,
        fetch: (url) => this.fetch(url),
      });
      this.events.emit('web-contents-created', {}, window.webContents);
      this.windows.push(window);
      return window;
    };
    const parts = {
      app: Object.assign(this.events, this.app()),
      ipcMain: Object.assign(ipcMain, invokable),
      BrowserWindow: function (options: Electron.BrowserWindowConstructorOptions) {
        return open(options);
      },
      ...this.services(),
      ...this.userInterface(),
    };
    return new Proxy(parts, {
      get: (target, name) => Reflect.get(target, name) ?? assert.fail(`the stand-in has no ${String(name)}`),
    });
  }

  private needsReady(what: string): void {
    assert(this.ready, `${what} cannot be used before the app is ready`);
  }

  private app() {
    return {
      isPackaged: false,
      commandLine: { hasSwitch: (name) => this.switches.includes(name) } as Electron.CommandLine,
      requestSingleInstanceLock: () => this.isFirstInstance,
      whenReady: () =>
        new Promise<void>((resolve) => (this.ready ? resolve() : this.events.once('ready', resolve))),
      getPath: () => this.documents,
      setAboutPanelOptions: () => {},
      quit: () => {
        for (const window of this.windows) if (!window.isDestroyed()) window.close();
        if (this.hasQuit || this.windows.some((window) => !window.isDestroyed())) return;
        this.hasQuit = !isPrevented(this.events, 'will-quit');
      },
    } satisfies Partial<Electron.App>;
  }

  private services() {
    const protocol: Partial<Electron.Protocol> = {
      registerSchemesAsPrivileged: (schemes) => {
        assert(
          !this.ready && this.schemes.length === 0,
          'schemes are registered once, before the app is ready',
        );
        this.schemes.push(...schemes);
      },
      handle: (scheme, handler) => {
        this.needsReady('protocol.handle');
        this.protocols.set(scheme, handler);
      },
    };
    const defaultSession: Partial<Electron.Session> = {
      setPermissionRequestHandler: (request) => Object.assign(this.permissions, { request }),
      setPermissionCheckHandler: (check) => Object.assign(this.permissions, { check }),
    };
    const needsReady = this.needsReady.bind(this);
    const session = {
      get defaultSession() {
        needsReady('session');
        return defaultSession;
      },
    };
    const fork = (...[script]: Parameters<typeof Electron.utilityProcess.fork>) => {
      this.needsReady('utilityProcess');
      const child = new StandInUtilityProcess(script);
      this.processes.push(child);
      return child;
    };
    return { protocol, session, utilityProcess: { fork } };
  }

  private userInterface() {
    const display = () => {
      this.needsReady('screen');
      return { workArea: { x: 0, y: 0, width: 1920, height: 1080 } } as Electron.Display;
    };
    const screen: Partial<Electron.Screen> = { getPrimaryDisplay: display, getDisplayMatching: display };
    const optionsOf = <Options>(args: unknown[]) => {
      this.needsReady('dialog');
      return args.at(-1) as Options;
    };
    const dialog: Partial<Electron.Dialog> = {
      showOpenDialog: async () => ({
        canceled: !this.answer.path,
        filePaths: this.answer.path ? [this.answer.path] : [],
      }),
      showSaveDialog: async (...args: unknown[]) => {
        this.saveDialogs.push(optionsOf(args));
        return { canceled: !this.answer.path, filePath: this.answer.path ?? '' };
      },
      showMessageBox: async (...args: unknown[]) => {
        this.messages.push(optionsOf(args));
        return { response: this.answer.button, checkboxChecked: false };
      },
    };
    const Menu = {
      buildFromTemplate(template: Item[]) {
        const accelerators = itemsOf(template).flatMap((item) => item.accelerator ?? []);
        for (const keys of accelerators) assert.match(keys, ACCELERATOR);
        assert.equal(new Set(accelerators).size, accelerators.length, 'two items share a shortcut');
        for (const item of itemsOf(template))
          assert(item.label || item.role || item.type, 'an item needs a label');
        return template;
      },
      setApplicationMenu: (menu: Item[]) => {
        this.needsReady('Menu');
        this.menu = itemsOf(menu);
      },
    };
    const shell: Partial<Electron.Shell> = { showItemInFolder: () => {} };
    const nativeTheme: Partial<Electron.NativeTheme> = { shouldUseDarkColors: false };
    return { screen, dialog, Menu, shell, nativeTheme };
  }
}

function itemsOf(template: Item[]): Item[] {
  return template.flatMap((item) => [item, ...itemsOf(Array.isArray(item.submenu) ? item.submenu : [])]);
}

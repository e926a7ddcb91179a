import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuCommand } from '../../shared/api/bridge';
import type { StudyEntry } from '../../shared/api/records';
import { STEPS } from '../../shared/api/steps';

export interface MenuActions {
  command(command: MenuCommand): void;
  importStudy(): void;
  importFile(kind: 'table' | 'measurements'): void;
  showLibrary(): void;
}

const separator: Item = { type: 'separator' };

export function setMenu(actions: MenuActions, recent: Pick<StudyEntry, 'id' | 'name'>[]): void {
  const isMac = process.platform === 'darwin';
  const item = (label: string, command: MenuCommand, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => actions.command(command),
  });
  // A single & would underline the next letter.
  const recentItems = recent.map(({ id, name }) =>
    item(name.replaceAll('&', '&&'), { name: 'open-study', id }),
  );
  // On many Mac keyboards, Option with a digit types # or a bracket.
  const stepKey = isMac ? 'CmdOrCtrl' : 'Alt';
  const stepItems = STEPS.map((name, step) =>
    item(name[0].toUpperCase() + name.slice(1), { name: 'show-step', step }, `${stepKey}+${step + 1}`),
  );

  const file: Item[] = [
    item('New Study…', { name: 'new-study' }, 'CmdOrCtrl+N'),
    { label: 'Import Study…', accelerator: 'CmdOrCtrl+O', click: () => actions.importStudy() },
    { label: 'Recent Studies', enabled: recent.length > 0, submenu: recentItems },
    item('Search the Library', { name: 'search-library' }, 'CmdOrCtrl+K'),
    separator,
    { label: 'Import Table…', accelerator: 'CmdOrCtrl+T', click: () => actions.importFile('table') },
    { label: 'Import Measurements…', click: () => actions.importFile('measurements') },
    separator,
    item('Export Run Matrix…', { name: 'export-design' }, 'CmdOrCtrl+E'),
    item('Export Report…', { name: 'export-report' }, 'CmdOrCtrl+P'),
    item('Export Study…', { name: 'export-study' }, 'CmdOrCtrl+Shift+S'),
    separator,
    { label: 'Show Library File', click: () => actions.showLibrary() },
    { role: isMac ? 'close' : 'quit' },
  ];
  const edit: Item[] = [
    item('Undo', { name: 'undo' }, 'CmdOrCtrl+Z'),
    item('Redo', { name: 'redo' }, 'CmdOrCtrl+Shift+Z'),
    separator,
    ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
  ];
  const study: Item[] = [
    item('Run', { name: 'run' }, 'CmdOrCtrl+Enter'),
    item('Cancel', { name: 'cancel' }, 'CmdOrCtrl+.'),
    separator,
    item('Duplicate', { name: 'duplicate-study' }),
    item('Delete', { name: 'delete-study' }),
  ];
  const view: Item[] = [
    ...stepItems,
    separator,
    item('Light or Dark', { name: 'toggle-theme' }),
    ...(['zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'] as const).map((role) => ({ role })),
    { role: 'toggleDevTools', visible: !app.isPackaged, enabled: !app.isPackaged },
  ];
  const menus: Item[] = [
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&Study', submenu: study },
    { label: '&View', submenu: view },
  ];
  const template: Item[] = isMac
    ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }]
    : [...menus, { label: '&Help', submenu: [{ role: 'about' }] }];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

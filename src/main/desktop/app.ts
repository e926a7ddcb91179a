import { app, dialog, shell } from 'electron';
import { toFailure } from '../failures';
import { installedPath, VERSION } from '../installation';
import { defaultLibraryPath } from '../library/location';
import { openWorkstation } from '../services/workstation';
import { Desk } from './desk';
import { readLaunchArguments } from './launch-arguments';
import { servePage } from './protocol';
import { lockDown } from './security';
import { spawnUtilityWorker } from './utility-worker';

/** Call before the app is ready: macOS can ask for a file to be opened that early. */
export function startDesktop(): void {
  const { library = defaultLibraryPath(), studies } = readLaunchArguments(process.argv, process.cwd());
  const opening = app
    .whenReady()
    .then(() => open(library))
    .catch((error) => refuseToStart(error, library));

  async function show(paths: string[]): Promise<void> {
    const desk = await opening;
    desk?.raise();
    for (const path of paths) await desk?.importStudy(path);
  }

  app.on('open-file', (event, path) => {
    event.preventDefault();
    void show([path]);
  });
  // Chromium reorders the arguments that it passes on, which would part --library from its value.
  app.on('second-instance', (_, reordered, folder, sent) => {
    const { argv = reordered } = (sent ?? {}) as { argv?: string[] };
    void show(readLaunchArguments(argv, folder).studies);
  });
  app.on('window-all-closed', () => app.quit());
  void show(studies);
}

async function open(library: string): Promise<Desk> {
  lockDown();
  servePage();
  const iconPath = installedPath('resources/icon.png');
  app.setAboutPanelOptions({ applicationName: 'Leadline', applicationVersion: VERSION, iconPath });
  const workstation = await openWorkstation(library, spawnUtilityWorker);
  app.on('will-quit', () => workstation.close());
  return Desk.open(workstation);
}

async function refuseToStart(error: unknown, library: string): Promise<undefined> {
  const { response } = await dialog.showMessageBox({
    type: 'error',
    message: 'Leadline cannot start',
    detail: toFailure(error).message,
    buttons: ['Quit', 'Show Library File'],
  });
  if (response === 1) shell.showItemInFolder(library);
  app.quit();
}

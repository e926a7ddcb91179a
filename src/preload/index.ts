import { contextBridge, ipcRenderer } from 'electron';
import type { DesktopBridge } from '../shared/api/bridge';
import { IPC } from '../shared/api/wire';

let saveBeforeClosing = async () => true;

ipcRenderer.on(IPC.closing, async () => {
  const saved = await saveBeforeClosing().catch(() => false);
  ipcRenderer.send(IPC.closing, saved);
});

// Listeners get the payload alone: the event that comes with it would hand the page all of ipcRenderer.
const bridge: DesktopBridge = {
  call: (request) => ipcRenderer.invoke(IPC.call, request),
  saveFile: (file) => ipcRenderer.invoke(IPC.saveFile, file),
  onEvent(listener) {
    ipcRenderer.on(IPC.event, (_, event) => listener(event));
  },
  onCommand(listener) {
    ipcRenderer.on(IPC.command, (_, command) => listener(command));
    ipcRenderer.send(IPC.ready);
  },
  onClosing(save) {
    saveBeforeClosing = save;
  },
};

contextBridge.exposeInMainWorld('leadline', bridge);

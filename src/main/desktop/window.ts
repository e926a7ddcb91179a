import { BrowserWindow, Menu, nativeTheme, screen, type Rectangle } from 'electron';
import { z } from 'zod';
import { clamp } from '../../shared/numbers';
import { installedPath } from '../installation';

const placementSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() }),
  maximized: z.boolean(),
});
export type Placement = z.output<typeof placementSchema>;

const USUAL = { width: 1440, height: 900 };
const LEAST = { minWidth: 960, minHeight: 600 };

export function placementOf(window: BrowserWindow): Placement {
  return { bounds: { ...window.getNormalBounds() }, maximized: window.isMaximized() };
}

/** The screen that the window was last on may be gone, or smaller. */
function onScreen(bounds: Rectangle | undefined): Partial<Rectangle> {
  const area = (bounds ? screen.getDisplayMatching(bounds) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min((bounds ?? USUAL).width, area.width);
  const height = Math.min((bounds ?? USUAL).height, area.height);
  if (!bounds) return { width, height };
  const x = clamp(bounds.x, area.x, area.x + area.width - width);
  return { x, y: clamp(bounds.y, area.y, area.y + area.height - height), width, height };
}

export function createWindow(remembered: unknown): BrowserWindow {
  const placement = placementSchema.safeParse(remembered).data;
  const window = new BrowserWindow({
    ...onScreen(placement?.bounds),
    ...LEAST,
    title: 'Leadline',
    icon: installedPath('resources/icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#10141a' : '#f4f5f7',
    webPreferences: {
      preload: installedPath('out/preload/index.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // It would fetch dictionaries, and Leadline uses no network.
      spellcheck: false,
    },
  });
  if (placement?.maximized) window.maximize();
  window.webContents.on('context-menu', (_, { isEditable, selectionText }) => {
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const);
    if (isEditable || selectionText)
      Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
  return window;
}

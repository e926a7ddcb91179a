import { app } from 'electron';
import { startDesktop } from './desktop/app';
import { registerScheme } from './desktop/protocol';

// A second launch hands its arguments to the first, and leaves.
if (app.requestSingleInstanceLock({ argv: process.argv })) {
  registerScheme();
  startDesktop();
} else {
  app.quit();
}

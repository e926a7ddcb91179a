import { once } from 'node:events';
import { spawnNodeWorker } from '../jobs/node-process';
import { defaultLibraryPath } from '../library/location';
import { openWorkstation } from '../services/workstation';
import { serve } from '../web/server';
import { EXIT, numberFlag, printJson, readArguments, type Command } from './command';

export const command: Command = {
  usage: `Usage: leadline serve [--port N] [--library FILE] [--json]

Serves the workstation to a browser on this machine, and prints its address. Ctrl-C stops it.

  --port N        the port to listen on (default: any that is free)
  --library FILE  the library to open or make (default: ${defaultLibraryPath()})
  --json          print the address as {"url": …}`,

  async run(args) {
    const { flags } = readArguments(args, [], {
      port: { type: 'string' },
      library: { type: 'string' },
      json: { type: 'boolean' },
    });
    const port = numberFlag('port', flags.port, { min: 0, max: 65535, whole: true }) ?? 0;
    const stopped = Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)));
    const workstation = await openWorkstation(flags.library ?? defaultLibraryPath(), spawnNodeWorker);
    try {
      const host = await serve(workstation, port);
      if (flags.json) printJson({ url: host.url });
      else console.log(host.url);
      if (process.stderr.isTTY) console.error('Open that address in your browser. Ctrl-C stops Leadline.');
      await stopped;
      host.close();
    } finally {
      workstation.close();
    }
    return EXIT.success;
  },
};

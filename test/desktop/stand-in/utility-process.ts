import type { UtilityProcess } from 'electron';
import { fork, type ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { join } from 'node:path';

/** A real process, which behaves towards main as a utility process does. */
export class StandInUtilityProcess
  extends EventEmitter
  implements Pick<UtilityProcess, 'pid' | 'kill' | 'postMessage'>
{
  /** Undefined until it has spawned, and again once it has exited. */
  pid: number | undefined;
  /** The last that main sent it. */
  lastMessage: unknown;
  private readonly child: ChildProcess;

  constructor(script: string) {
    super();
    const execArgv = ['--require', join(__dirname, 'parent-port.cjs'), '--unhandled-rejections=warn'];
    this.child = fork(script, { execArgv, serialization: 'advanced' });
    this.child.on('spawn', () => {
      this.pid = this.child.pid;
      this.emit('spawn');
    });
    this.child.on('message', (message) => this.emit('message', structuredClone(message)));
    this.child.on('exit', (code) => {
      this.pid = undefined;
      this.emit('exit', code ?? 1);
    });
  }

  postMessage(message: unknown): void {
    // The clone turns each Buffer into a plain Uint8Array, as Electron does.
    this.lastMessage = structuredClone(message);
    this.child.send(this.lastMessage as object, () => {});
  }

  kill(): boolean {
    return this.pid !== undefined && this.child.kill('SIGTERM');
  }
}

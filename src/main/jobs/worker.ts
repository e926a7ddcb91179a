/** The entry of every process in the pool, whether Electron or Node started it. */
import type { ParentPort } from 'electron';
import { outcomeOf } from '../failures';
import type { FromWorker, ToWorker } from './messages';
import { tasks } from './tasks';

const parentPort: ParentPort | undefined = process.parentPort;

/** A long message leaves only while the worker is idle, so a task that sends one must wait for it. */
function send(message: FromWorker): Promise<void> {
  return new Promise((sent) => {
    if (parentPort) sent(parentPort.postMessage(message));
    // A busy worker misses `disconnect`. A message that cannot be sent is how it learns that it is an orphan.
    else process.send?.(message, (error: Error | null) => (error ? process.exit(1) : sent()));
  });
}

async function work({ task, input }: ToWorker): Promise<void> {
  const report = (progress: unknown) => send({ type: 'progress', progress });
  const outcome = await outcomeOf(async () => (await tasks[task]())(input as never, report));
  await send({ type: 'outcome', outcome });
}

// In a utility process an unhandled rejection only warns, which would leave its job waiting for ever.
process.on('unhandledRejection', (error) => {
  console.error(error);
  process.exit(1);
});

if (parentPort) parentPort.on('message', ({ data }) => work(data));
else {
  process.on('message', work);
  process.on('disconnect', () => process.exit());
  // Ctrl-C reaches the whole process group. The parent ends us, once it has recorded why.
  process.on('SIGINT', () => {});
}

void send({ type: 'ready' });
// Nearly every job begins by reading a study.
void tasks.checkStudy();

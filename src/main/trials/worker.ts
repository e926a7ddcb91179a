import { on } from 'node:events';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { prepareRunner } from './runner';

/** The set-up comes first, and then batch after batch. */
async function serve(port: MessagePort): Promise<void> {
  const messages = on(port, 'message');
  const setUp = await prepareRunner(workerData);
  const { value: [setup] = [] } = await messages.next();
  const answer = setUp(setup as never);
  for await (const [batch] of messages) port.postMessage(answer(batch));
}

if (parentPort) void serve(parentPort);

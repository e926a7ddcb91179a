import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../shared/problems';
import { TrialRunner } from '../../solver/compare/trials';
import { RiskRunner } from '../../solver/risk/trials';
import { loadStudy, storedFiles } from '../study/load';
import type { WorkerData, WorkerReply, WorkerRequest } from './messages';

const { kind, text, files } = workerData as WorkerData;
const loading = loadStudy(text, storedFiles(files));
let ready: Promise<RiskRunner | TrialRunner>;

async function answer(trials: never[]): Promise<WorkerReply<unknown>> {
  const runner = await ready;
  try {
    return { outcomes: trials.map((trial) => runner.run(trial)) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}

parentPort?.on('message', async (request: WorkerRequest) => {
  if ('trials' in request) parentPort?.postMessage(await answer(request.trials));
  else
    ready = loading.then((loaded) => new (kind === 'risk' ? RiskRunner : TrialRunner)(loaded, request.setup));
});

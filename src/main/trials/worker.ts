import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../shared/problems';
import { TrialRunner } from '../../solver/compare/trials';
import { RiskRunner } from '../../solver/risk/trials';
import { loadStudy, storedFiles } from '../study/load';
import type { WorkerData, WorkerReply } from './messages';

const data = workerData as WorkerData<'compare'> | WorkerData<'risk'>;
const loading = loadStudy(data.text, storedFiles(data.files)).then((loaded) =>
  data.kind === 'risk' ? new RiskRunner(loaded, data.setup) : new TrialRunner(loaded, data.setup),
);

async function answer(trials: never[]): Promise<WorkerReply<unknown>> {
  const runner = await loading;
  try {
    return { outcomes: trials.map((trial) => runner.run(trial)) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}

parentPort?.on('message', async (trials: never[]) => parentPort?.postMessage(await answer(trials)));

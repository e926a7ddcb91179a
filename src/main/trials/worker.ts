import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../shared/problems';
import { TrialRunner } from '../../solver/compare/trials';
import { loadStudy, storedFiles } from '../study/load';
import type { WorkerData, WorkerReply, WorkerRequest } from './messages';

const { text, files, setup } = workerData as WorkerData;
const loading = loadStudy(text, storedFiles(files)).then((loaded) => new TrialRunner(loaded, setup));

async function answer(trials: WorkerRequest): Promise<WorkerReply> {
  const runner = await loading;
  try {
    return { outcomes: trials.map((trial) => runner.run(trial)) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}

parentPort?.on('message', async (trials: WorkerRequest) => parentPort?.postMessage(await answer(trials)));

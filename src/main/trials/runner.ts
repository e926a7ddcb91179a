import { InputError } from '../../shared/problems';
import { TrialRunner } from '../../solver/compare/trials';
import { RiskRunner } from '../../solver/risk/trials';
import { loadStudy, storedFiles } from '../study/load';
import type { Batch, WorkerData, WorkerReply } from './messages';

/**
 * Reads the study afresh, and returns what takes a set-up and then answers batches. Every thread starts this way, so
 * that they all generate the same code and round alike.
 */
export async function prepareRunner({ kind, text, files }: WorkerData) {
  const loaded = await loadStudy(text, storedFiles(files));
  return (setup: never) => {
    const runner = new (kind === 'risk' ? RiskRunner : TrialRunner)(loaded, setup);
    return ({ first, trials }: Batch): WorkerReply => {
      try {
        return { first, outcomes: trials.map((trial) => runner.run(trial)) };
      } catch (error) {
        if (error instanceof InputError) return { problems: error.problems };
        throw error;
      }
    };
  };
}

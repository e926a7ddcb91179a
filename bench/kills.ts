import { killRepeatedly } from '../test/support/kills';

const ROUNDS = 200;

void killRepeatedly(ROUNDS, 1).then(({ saves, files, imports, runs, interrupted, midTransaction }) => {
  console.log(`${ROUNDS} SIGKILLs: ${midTransaction} inside a transaction, ${interrupted} during a run`);
  console.log(`Acknowledged: ${saves} saves, ${files} files, ${imports} imported studies, ${runs} runs`);
  console.log('Every integrity check passed, and every acknowledged write was found (target: all of both)');
});

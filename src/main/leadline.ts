/** What `import … from 'leadline'` gives. */
export { describeProblem, InputError, type Problem } from '../shared/problems';

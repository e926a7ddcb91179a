import type { FileData } from '../../shared/api/requests';
import { chooseFiles } from '../api/files';
import { isStudyFile, useLibrary } from './library';
import { useScreen } from './screen';
import { useStudy } from './study';

/** What happens to the files that a user brings. Each asks for one unless it is given one. */
export function useIntake() {
  const [library, study, screen] = [useLibrary(), useStudy(), useScreen()];

  /** With no study open, the table starts a new glider study. */
  async function table(given?: FileData) {
    const source = given ?? (await chooseFiles()).at(0);
    if (!source) return;
    if (!study.saved)
      await library.create({ template: 'glider' }, 'model', source.name.replace(/\.\w+$/, ''));
    screen.dialog = { name: 'table', source };
  }

  /** `replace` is the round whose place they take. */
  async function measurements(given?: FileData, replace?: number) {
    if (!study.saved) throw new Error('Open the study that these measurements belong to first.');
    const file = given ?? (await chooseFiles()).at(0);
    if (file) screen.dialog = { name: 'measurements', file, replace };
  }

  const studyFiles = async () => library.importStudy(await chooseFiles(true));
  const expectsMeasurements = () => study.saved !== undefined && ['design', 'results'].includes(screen.step);

  function dropped(files: FileData[]) {
    if (files.some(isStudyFile)) return library.importStudy(files);
    if (files.length > 1) throw new Error('Drop one table at a time, or a study together with its tables.');
    return expectsMeasurements() ? measurements(files[0]) : table(files[0]);
  }

  return { table, measurements, studyFiles, dropped, expectsMeasurements };
}

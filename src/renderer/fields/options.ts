import type { ImportOptions } from '../../shared/table';
import type { NotationName } from './notation';

export type OptionKey = keyof ImportOptions;

/** How a file is read, as a field of an import dialog. */
interface OptionSpec {
  label: string;
  placeholder?: string;
  notation?: NotationName;
  choices?: Record<string, string>;
}

const named = (...values: string[]) => Object.fromEntries(values.map((value) => [value, value]));

export const OPTIONS: Record<OptionKey, OptionSpec> = {
  angles: { label: 'Unlabelled angles', choices: { deg: 'degrees', rad: 'radians' } },
  forces: { label: 'Force axes', choices: { wind: 'wind: CL, CD', body: 'body: CN, CA' } },
  negate: { label: 'Negate columns', notation: 'names' },
  ignore: { label: 'Ignore columns', notation: 'names' },
  rename: { label: 'Rename columns', notation: 'pairs', placeholder: 'such as Lift: CL' },
  units: { label: 'Units of columns', notation: 'pairs', placeholder: 'such as alpha: rad' },
  axes: { label: 'Inputs', notation: 'names', placeholder: 'rows, then columns' },
  values: { label: 'A matrix holds', notation: 'words', placeholder: 'such as CL' },
  fix: { label: 'Hold inputs at', notation: 'pairs', placeholder: 'such as flap: 0' },
  where: { label: 'Keep the rows with', notation: 'pairs', placeholder: 'such as config: clean' },
  missing: { label: 'Marks of a hole', notation: 'sweep', placeholder: '−999 and its like' },
  drift: { label: 'Drift of a setting', notation: 'pairs', placeholder: 'such as mach: 0.01' },
  branch: { label: 'Branch of a sweep', choices: named('rising', 'falling') },
  sample: { label: 'Sample a model at', notation: 'pairs', placeholder: 'such as mach: [2, 3]' },
  sheet: { label: 'Worksheet', notation: 'words' },
  zone: { label: 'Zone', notation: 'words' },
  case: { label: 'Case', notation: 'words' },
  format: {
    label: 'File format',
    choices: {
      text: 'Text',
      xlsx: 'Excel',
      matlab: 'MATLAB',
      tecplot: 'Tecplot',
      c81: 'C81',
      datcom: 'DATCOM',
      daveml: 'DAVE-ML',
      jsbsim: 'JSBSim',
    },
  },
  delimiter: { label: 'Delimiter', choices: named('comma', 'semicolon', 'tab', 'space', 'bar') },
  decimal: { label: 'Decimal mark', choices: named('point', 'comma') },
  encoding: {
    label: 'Encoding',
    choices: named('utf-8', 'utf-16le', 'windows-1252', 'windows-1251', 'windows-1253', 'shift_jis', 'gbk'),
  },
};

export const OPTION_KEYS = Object.keys(OPTIONS) as OptionKey[];

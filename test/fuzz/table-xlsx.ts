import { fuzzTables, mutate, pick } from '../tables/mutations';
import { pack, workbookFiles } from '../tables/support';

const FILES: Record<string, string> = {
  ...workbookFiles({
    'M0.5': [
      ['alpha', 'CL'],
      [0, 0],
      [5, 0.5],
    ],
    'M0.8':
      '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row><row><c><v>0</v></c><c s="0"><f>A2</f><v>0</v></c></row><row><c><v>5</v></c><c><v>0.6</v></c></row>',
  }),
  'xl/sharedStrings.xml': '<sst><si><t>alpha</t></si><si><r><t>C</t></r><r><t>L</t></r></si></sst>',
  'xl/styles.xml':
    '<styleSheet><numFmt numFmtId="164" formatCode="d-mmm"/><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>',
};
const WORDS = ['<row>', '<c>', '<v>', ' s="1"', ' t="s"', ' r="ZZZZ1"', '&#99999999;', '_x0000_'];

export const fuzz = (count: number, seed: number) =>
  fuzzTables(count, seed, (random) => {
    const path = pick(random, Object.keys(FILES));
    const bytes = pack({ ...FILES, [path]: mutate(random, FILES[path], WORDS) }, random.index(8) ? 0 : 1);
    if (random.index(4) === 0) bytes[random.index(bytes.length)] = random.index(256);
    return bytes;
  });

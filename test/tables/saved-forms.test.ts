import fc from 'fast-check';
import writeExcelFile from 'write-excel-file/node';
import { describe, expect, it } from 'vitest';
import { parseNumber } from '../../src/main/formats/tables/cells/numbers';
import { decodeText } from '../../src/main/formats/tables/cells/text';
import {
  names,
  pack,
  questionsOf,
  read,
  rowAt,
  rowsOf,
  warningsOf,
  workbook,
  workbookFiles,
} from './support';

const DATA = [0.5, 1.25].flatMap((mach) =>
  [-2, 0, 4].map((alpha) => [mach, alpha, alpha / 16 / mach, (20 + alpha ** 2) / 1000]),
);
const CLEAN = DATA.map(([mach, alpha, CL, CD]) => ({ mach, alpha, CL, CD }));
const body = (delimiter, show = String) =>
  DATA.map((row) => row.map((value) => show(value)).join(delimiter)).join('\n');
const comma = (value) => String(value).replace('.', ',');
const CSV = `Mach,alpha,CL,CD\n${body(',')}\n`;
const legacy = (header) => Buffer.from(`${header}\n${body(',')}`, 'latin1');

describe('a table saved another way gives the same numbers', () => {
  it.each(
    Object.entries({
      'UTF-8 with a mark': `\ufeff${CSV}`,
      'UTF-16': Buffer.from(`\ufeff${CSV}`, 'utf16le'),
      'UTF-16, big-endian and unmarked': Buffer.from(CSV, 'utf16le').swap16(),
      'UTF-32': Buffer.from(Uint32Array.from(`\ufeff${CSV}`, (letter) => letter.codePointAt(0)).buffer),
      'Windows-1252': legacy('Mach,Alpha [\xb0],CL,CD'),
      'Windows-1253': legacy('M,\xe1 (\xb0),CL,CD'),
      'code page 437': legacy('M,\xe0 [\xf8],CL,CD'),
      'Shift JIS': legacy('M,\x83\xbf,CL,CD'),
      'old Mac line ends': CSV.replaceAll('\n', '\r'),
      'semicolons and decimal commas': `Ma;AoA;C_L;C_D\r\n${body(';', comma)}`,
      'tabs and decimal commas': `M\tAoA\tcl\tcd\n${body('\t', comma)}`,
      'spaces and decimal commas': `M AoA cl cd\n${body(' ', comma)}`,
      'quoted decimal commas': `M,AoA,CL,CD\n${body(',', (value) => `"${comma(value)}"`)}`,
      'tabs that line up': `Mach\talpha\tCL\tCD\n${body('\t\t')}`,
      'spaces around commas': `Run 12 of 2020\nMach , alpha , CL , CD\n${body(' , ')}`,
      Markdown: `| Mach | alpha | CL | CD |\n|---|---|---|---|\n${body(' | ').replace(/^|$/gm, '|')}`,
      'Fortran exponents': `MACH ALPHA CL CD\n${body('  ', (value) => value.toExponential(6).replace('e', 'D'))}`,
      'fields that touch': `MACH ALPHA CL CD\n${body('', (value) => value.toFixed(4).padStart(7))}`,
      'names with spaces': `Mach number Angle of attack [deg] CL CD\n${body(' ')}`,
      'a header in a comment': `# made by hand\n# mach alpha CL CD\n# (rough)\n${body(',')}`,
      'a header in a comment, over spaces': `% mach, alpha, CL, CD\n${body(' ')}`,
      'comments among the rows': CSV.replace('\n1.25', '\n\n# second run, after lunch\n1.25').replace(
        '0.036\n',
        '0.036 # noisy\n',
      ),
      'a repeated header': CSV.replace('\n1.25', '\nMach,alpha,CL,CD\n1.25'),
      pages: CSV.replace('\n1.25', '\n\fPage 2\nMach,alpha,CL,CD\n1.25'),
      'a footer': `${CSV}Mean,0.67,0.06,0.03\nEnd of data\n`,
      'titles with numbers and a stray quote': `"Model 7, 12" span\nSref,1.5,Lref,0.25\n\n${CSV}`,
      'a break in a heading': `Mach,"alpha\n[deg]",CL,CD\n${body(',')}`,
      'a merged header': `Mach,alpha,Forces,\n,,CL,CD\n${body(',')}`,
      'an index column': `,Mach,alpha,CL,CD\n${DATA.map((row, i) => [i, ...row].join()).join('\n')}`,
      'Mach given once': `Mach,alpha,CL,CD\n${DATA.map((row, i) => (i % 3 ? row.with(0, '') : row).join()).join('\n')}`,
      'radians in a unit row': `Mach,alpha,CL,CD\n-,rad,-,-\n${DATA.map((row) => row.with(1, (row[1] * Math.PI) / 180).join()).join('\n')}`,
      '1 as a unit': `Mach,alpha,CL,CD\n1,rad,1,1\n${DATA.map((row) => row.with(1, (row[1] * Math.PI) / 180).join()).join('\n')}`,
      'radians in the name': `M α (rad) CL CD\n${DATA.map((row) => row.with(1, (row[1] * Math.PI) / 180).join(' ')).join('\n')}`,
      'a block for each Mach': [0.5, 1.25]
        .map(
          (mach) =>
            `Mach = ${mach}\nalpha CL CD\n${DATA.filter((row) => row[0] === mach)
              .map((row) => row.slice(1).join(' '))
              .join('\n')}\n`,
        )
        .join('\n'),
      'Mach in comments only': `alpha,CL,CD\n${DATA.map((row, i) => (i % 3 ? '' : `# M=${row[0]}\n`) + row.slice(1).join()).join('\n')}`,
      'a group of columns for each Mach': `,Mach 0.5,,Mach 1.25,\nalpha,CL,CD,CL,CD\n${[0, 1, 2].map((i) => [...DATA[i].slice(1), ...DATA[i + 3].slice(2)]).join('\n')}`,
      'two tables side by side': `Mach,alpha,CL,CD,,Mach,alpha,CL,CD\n${[0, 1, 2].map((i) => [...DATA[i], '', ...DATA[i + 3]]).join('\n')}`,
      'a sheet for each Mach': workbook(
        Object.fromEntries(
          [0.5, 1.25].map((mach) => [
            `M${mach}`,
            [['alpha', 'CL', 'CD'], ...DATA.filter((row) => row[0] === mach).map((row) => row.slice(1))],
          ]),
        ),
      ),
      'notes before the data': workbook({
        Notes: [
          ['Area', 'Chord'],
          [12, 1.5],
        ],
        Data: [['Mach', 'alpha', 'CL', 'CD'], ...DATA],
      }),
      'CSV pasted into one column': workbook({
        Data: CSV.trim()
          .split('\n')
          .map((line) => [line]),
      }),
    }),
  )('%s', async (_, content) => {
    expect(rowsOf(await read(content))).toEqual(CLEAN);
  });

  it('as another program writes xlsx', async () => {
    const bytes = await writeExcelFile([['Mach', 'α [°]', 'C_L', 'C_D'], ...DATA]).toBuffer();
    expect(rowsOf(await read(bytes))).toEqual(CLEAN);
  });

  it('in any order of rows and columns, with any delimiter', async () => {
    const all = (list) => fc.shuffledSubarray(list, { minLength: list.length });
    const property = fc.asyncProperty(
      all(DATA),
      all([0, 1, 2, 3]),
      fc.constantFrom(',', ';', '\t', ' '),
      async (rows, order, mark) => {
        const text = [['M', 'AoA', 'cl', 'cd'], ...rows]
          .map((row) => order.map((i) => row[i]).join(mark))
          .join('\n');
        expect(rowsOf(await read(text))).toEqual(CLEAN);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

describe('numbers', () => {
  it.each([
    ['1.0D-3', 'point', 0.001],
    ['−.5', 'point', -0.5],
    ['(2.5)', 'point', -2.5],
    ['2.5-', 'point', -2.5],
    ['1.5-100', 'point', 1.5e-100],
    ['1,234.5', 'point', 1234.5],
    ['1.234,5', 'comma', 1234.5],
    ['12 000,5', 'comma', 12000.5],
    ['0.125', 'comma', 0.125],
    ['４°', 'point', 4],
    ['0x10', 'point', NaN],
    ['1e999', 'point', NaN],
    ['5%', 'point', NaN],
    ['1-2', 'point', NaN],
    ['', 'point', NaN],
  ])('%s with a decimal %s is %d', (text, mark, value) => expect(parseNumber(text, mark)).toBe(value));

  it('asks about a comma that could mark thousands', async () => {
    const text = 'h;rho\n1,000;3\n2,500;2\n';
    expect((await questionsOf(read(text)))[0].option).toBe('decimal');
    expect(rowsOf(await read(text, { decimal: 'comma' }))[1].h).toBe(2.5);
  });

  it('says when it reads a mark as thousands', async () => {
    const table = await read('h;rho\n0;1,2\n10.000;0,4\n');
    expect(rowsOf(table)[1].h).toBe(10000);
    expect(warningsOf(table)).toContain('"10.000" on line 3 was read as 10000');
  });

  it('refuses rows whose columns have shifted', async () => {
    await expect(read('Mach,alpha,CL\n1,0,0,1\n1,4,0,5\n')).rejects.toThrow(/line 2.*decimal comma/);
    await expect(read('Mach alpha CL CD\n1 0 0.1 0.2\n1 4 0.5\n')).rejects.toThrow(
      /line 3.*3 values for 4 columns/,
    );
  });

  it('refuses row numbers under no heading, and a matrix with a word among its levels', async () => {
    await expect(read('mach alpha CL\n1 2 0 0\n2 2 5 0.4')).rejects.toThrow('starts with its number');
    await expect(read('Mach\\alpha,0,five,10\n1,0,0.4,0.8\n2,0,0.3,0.6')).rejects.toThrow(/line 1: "five"/);
  });

  it('refuses bytes that are not text', () => {
    expect(() => decodeText(Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13))).toThrow(/binary/);
  });
});

describe('a matrix', () => {
  const rows = [
    [0.5, -0.2, 0, 0.4],
    [1.25, -0.1, 0, 0.2],
  ];
  const lines = (mark) => rows.map((row) => row.join(mark)).join('\n');
  const LIFT = rows.flatMap(([mach, ...values]) =>
    [-2, 0, 4].map((alpha, i) => ({ mach, alpha, CL: values[i] })),
  );

  it.each([
    ['its corner', `Mach\\alpha,-2,0,4\n${lines(',')}`, 'CL.csv'],
    ['a title', `Lift coefficient\nM / AoA (deg)  -2  0  4\n${lines(' ')}`, 'a.txt'],
    ['a row above', `CL,alpha [deg],,\nMach,-2,0,4\n${lines(',')}`, 'a.csv'],
    ['its headings', `Mach;α=-2;α=0;α=4\n${lines(';').replaceAll('.', ',')}`, 'wing_CL.csv'],
    ['headings, turned about', 'alpha,CL M=0.5,CL M=1.25\n-2,-0.2,-0.1\n0,0,0\n4,0.4,0.2', 'a.csv'],
    [
      'a sheet',
      workbook({
        CL: [
          ['', '', 'alpha'],
          ['', '', -2, 0, 4],
          ['Mach', ...rows[0]],
          ['', ...rows[1]],
        ],
      }),
      'a.xlsx',
    ],
  ])('labelled by %s', async (_, content, name) =>
    expect(rowsOf(await read(content, {}, name))).toEqual(LIFT),
  );

  it('is joined with those of other coefficients', async () => {
    const stacked = `CL\nMach\\alpha,-2,0,4\n${lines(',')}\n\nCD\nMach\\alpha,-2,0,4\n0.5,3,2,5\n1.25,6,4,9`;
    const sheets = workbook({
      CL: [['Mach\\alpha', -2, 0, 4], ...rows],
      CD: [
        ['Mach\\alpha', -2, 0, 4],
        [0.5, 3, 2, 5],
        [1.25, 6, 4, 9],
      ],
    });
    for (const content of [stacked, sheets])
      expect(rowAt(await read(content), { mach: 1.25, alpha: 4 })).toMatchObject({ CL: 0.2, CD: 9 });
  });

  it.each([
    `,-2,0,4\n${lines(',')}`,
    `-2 0 4\n${lines(' ')}`,
    '2\n0.5 1.25\n-2 0 4\n\n-0.2 0 0.4\n-0.1 0 0.2',
  ])('asks for axes without labels', async (text) => {
    const [question] = await questionsOf(read(text));
    expect(question.option).toBe('axes');
    expect(rowsOf(await read(text, { ...question.choices[0].options, values: 'CL' }))).toEqual(LIFT);
  });

  it('with a number in its corner is read on request', async () => {
    const text = `0,-2,0,4\n${lines(',')}`;
    expect((await questionsOf(read(text)))[0].option).toBe('rename');
    expect(rowsOf(await read(text, { axes: ['mach', 'alpha'], values: 'CL' }))).toEqual(LIFT);
  });

  it('of another kind of model keeps its own names', async () => {
    expect(
      names((await read('speed\\load,10,20\n1000,0.3,0.4\n2000,0.35,0.42', { values: 'eta' })).axes),
    ).toEqual(['speed', 'load']);
  });
});

describe('a workbook', () => {
  const header = '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>';
  const strings = '<sst><si><r><t>Ma</t></r><r><t>ch</t></r><rPh><t>x</t></rPh></si><si><t>CD</t></si></sst>';

  it('uses the values of formulas, and takes no date for a number', async () => {
    const rows = [
      '<c><v>1</v></c><c><f>1/4</f><v>0.25</v></c>',
      '<c><v>2</v></c><c s="1"><v>45047</v></c>',
      '<c><v>3</v></c><c><v>0.2</v></c>',
    ];
    const files = workbookFiles({ Data: header + rows.map((row) => `<row>${row}</row>`).join('') });
    const styles = '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="16"/></cellXfs></styleSheet>';
    const table = await read(pack({ ...files, 'xl/sharedStrings.xml': strings, 'xl/styles.xml': styles }));
    expect(rowsOf(table)).toEqual([
      { mach: 1, CD: 0.25 },
      { mach: 3, CD: 0.2 },
    ]);
    expect(warningsOf(table)).toContain('"2023-05-01" on line 3');
  });

  it('reads one of two alternative sheets, and says which', async () => {
    const sheet = (drag) => [
      ['Mach', 'CD'],
      [1, drag],
      [2, drag / 2],
    ];
    const bytes = workbook({ Clean: sheet(0.2), Brakes: sheet(0.4) });
    const table = await read(bytes);
    expect(table.parts).toEqual({ option: 'sheet', names: ['Clean', 'Brakes'], used: ['Clean'] });
    expect(table.warnings).toEqual([expect.stringMatching(/Only 1 "Clean".*--sheet/)]);
    expect(rowsOf(await read(bytes, { sheet: 'brakes' }))[0].CD).toBe(0.4);
    await expect(read(bytes, { sheet: 'Brake5' })).rejects.toThrow('did you mean "Brakes"');
  });
});

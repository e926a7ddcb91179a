import { DATABASE_AUTHOR, SIGMA_SUFFIX } from '../../../shared/database';
import { fullGrid, levelsAlong } from '../../../solver/database/breakpoints';
import { identifiers, oneLine, type Database } from './contents';

/** The standard's names, and its words for which way is positive. */
const STANDARD = new Map(
  Object.entries({
    mach: ['mach'],
    alpha: ['angleOfAttack'],
    beta: ['angleOfSideslip'],
    CL: ['totalCoefficientOfLift'],
    CD: ['totalCoefficientOfDrag'],
    CX: ['aeroBodyForceCoefficient_X'],
    CY: ['aeroBodyForceCoefficient_Y'],
    CZ: ['aeroBodyForceCoefficient_Z'],
    CA: ['axialForceCoefficient', 'AFT'],
    CN: ['normalForceCoefficient', 'UP'],
    CLL: ['aeroBodyMomentCoefficient_Roll'],
    CM: ['aeroBodyMomentCoefficient_Pitch'],
    CLN: ['aeroBodyMomentCoefficient_Yaw'],
  }),
);
const CHECK_CASES = 5;
const VALUES_IN_A_LINE = 8;

const escaped = (text: string) => oneLine(text).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** The lines of an element. A string is its text, and lists of lines are its children. */
function tag(
  name: string,
  attributes: Record<string, string | number | undefined> = {},
  content: string | string[][] = [],
): string[] {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const start = [name, ...given.map(([key, value]) => `${key}="${escaped(String(value))}"`)].join(' ');
  if (typeof content === 'string') return [`<${start}>${escaped(content)}</${name}>`];
  const lines = content.flat().map((line) => `  ${line}`);
  return lines.length === 0 ? [`<${start}/>`] : [`<${start}>`].concat(lines, `</${name}>`);
}

function numberList(name: string, values: readonly number[], width = VALUES_IN_A_LINE): string[] {
  const count = Math.ceil(values.length / width);
  const lines = Array.from(
    { length: count },
    (_, k) => values.slice(k * width, (k + 1) * width).join(', ') + (k + 1 < count ? ',' : ''),
  );
  return tag(name, {}, [lines]);
}

/** One standard deviation, added to the value. */
const uncertainty = (bounds: string[]) =>
  tag('uncertainty', { effect: 'additive' }, [
    tag('normalPDF', { numSigmas: 1 }, [tag('bounds', {}, [bounds])]),
  ]);

/** ANSI/AIAA S-119. Each σ is both its coefficient's <uncertainty> and an output, since few simulations read the first. */
export function databaseDaveMl({ axes, points, coefficients, provenance }: Database): Uint8Array {
  const idOf = identifiers();
  const inputs = axes.map(({ name, unit = 'nd' }) => ({
    id: idOf(name),
    name: STANDARD.get(name)?.[0] ?? name,
    unit,
  }));
  const outputs = coefficients.map((coefficient) => ({
    ...coefficient,
    id: idOf(coefficient.name),
    sigmaId: idOf(coefficient.name + SIGMA_SUFFIX),
  }));
  const variables = inputs.map(({ id, name, unit }) =>
    tag('variableDef', { name, varID: id, units: unit }, [tag('isInput')]),
  );
  const breakpointIds = new Map<string, string>();
  const [breakpoints, gridded, ungridded, functions]: string[][][] = [[], [], [], []];
  const breakpointRef = (levels: number[], axis: number) => {
    const key = `${axis}: ${levels}`;
    if (!breakpointIds.has(key)) {
      const bpID = idOf(`${inputs[axis].id}_breakpoints`);
      breakpointIds.set(key, bpID);
      breakpoints.push(
        tag('breakpointDef', { bpID, units: inputs[axis].unit }, [numberList('bpVals', levels)]),
      );
    }
    return tag('bpRef', { bpID: breakpointIds.get(key) });
  };

  for (const { name, id, sigmaId, values, sigmas } of outputs) {
    const rows = [...points.keys()].filter((row) => !Number.isNaN(values[row]));
    if (rows.length === 0) continue;
    const own = rows.map((row) => points[row]);
    const grid = fullGrid(own);
    const [fullName = name, sign] = STANDARD.get(name) ?? [];
    variables.push(
      tag('variableDef', { name: fullName, varID: id, units: 'nd', sign }, [
        tag('isOutput'),
        grid ? [] : uncertainty(tag('variableRef', { varID: sigmaId })),
      ]),
      tag('variableDef', { name: name + SIGMA_SUFFIX, varID: sigmaId, units: 'nd' }, [
        tag('description', {}, `One standard deviation of ${name}.`),
        tag('isOutput'),
      ]),
    );
    const references = inputs.map((input, axis) => {
      const levels = levelsAlong(own, axis);
      return tag('independentVarRef', {
        varID: input.id,
        min: levels[0],
        max: levels.at(-1),
        extrapolate: 'neither',
      });
    });
    for (const [varID, column] of [
      [id, values],
      [sigmaId, sigmas],
    ] as const) {
      const tableId = idOf(`${varID}_table`);
      if (grid) {
        const data = (of: number[]) =>
          numberList(
            'dataTable',
            rows.map((row) => of[row]),
            Math.min(grid[grid.length - 1].length, 50),
          );
        const spread = varID === id ? uncertainty(data(sigmas)) : [];
        gridded.push(
          tag('griddedTableDef', { gtID: tableId }, [
            tag('breakpointRefs', {}, grid.map(breakpointRef)),
            spread,
            data(column),
          ]),
        );
      } else
        ungridded.push(
          tag(
            'ungriddedTableDef',
            { utID: tableId },
            rows.map((row) => tag('dataPoint', {}, [...points[row], column[row]].join(' '))),
          ),
        );
      const table = grid
        ? tag('griddedTableRef', { gtID: tableId })
        : tag('ungriddedTableRef', { utID: tableId });
      functions.push(
        tag('function', { name: `${varID}_function` }, [
          ...references,
          tag('dependentVarRef', { varID }),
          tag('functionDefn', {}, [table]),
        ]),
      );
    }
  }

  const signal = (varID: string, value: number, tolerance?: number) =>
    tag('signal', {}, [
      tag('varID', {}, varID),
      tag('signalValue', {}, String(value)),
      tolerance ? tag('tol', {}, String(tolerance)) : [],
    ]);
  const checked = new Set(
    Array.from({ length: CHECK_CASES }, (_, k) => Math.round((k * (points.length - 1)) / (CHECK_CASES - 1))),
  );
  const shots = [...checked].map((row) => {
    const expected = outputs.flatMap(({ id, sigmaId, values, sigmas }) =>
      Number.isNaN(values[row]) ? [] : [[id, values[row]] as const, [sigmaId, sigmas[row]] as const],
    );
    return tag('staticShot', { name: `row ${row + 1}` }, [
      tag(
        'checkInputs',
        {},
        inputs.map(({ id }, axis) => signal(id, points[row][axis])),
      ),
      tag(
        'checkOutputs',
        {},
        expected.map(([id, value]) =>
          signal(id, value, 10 ** Math.ceil(Math.log10(Math.max(1, Math.abs(value))) - 7)),
        ),
      ),
    ]);
  });

  const stated = new Map(provenance);
  const header = tag('fileHeader', { name: stated.get('study') }, [
    tag('author', { name: DATABASE_AUTHOR, org: DATABASE_AUTHOR }),
    tag('creationDate', { date: new Date().toISOString().slice(0, 10) }),
    tag('fileVersion', {}, stated.get('version') ?? ''),
    tag('description', {}, [provenance.map(([label, text]) => escaped(`${label}: ${text}`))]),
  ]);
  const root = tag('DAVEfunc', { xmlns: 'http://daveml.org/2010/DAVEML' }, [
    header,
    ...variables,
    ...breakpoints,
    ...gridded,
    ...ungridded,
    ...functions,
    tag('checkData', {}, shots),
  ]);
  return new TextEncoder().encode(`<?xml version="1.0" encoding="UTF-8"?>\n${root.join('\n')}\n`);
}

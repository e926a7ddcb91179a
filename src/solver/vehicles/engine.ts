import type { TableSource } from '../../shared/table';
import { STANDARD_GRAVITY, type AtmosphereKeys } from './atmosphere';
import type { Definition, Fitted, Formulas } from './formulas';
import { refuse, type Template } from './resolve';
import type { Engine } from './vehicle';

/** A table of thrust or fuel flow. The factors take its values and its altitudes to SI. */
export interface EngineTable extends Fitted<TableSource> {
  factor: number;
  altitudeFactor: number;
}

export type EngineTables = Partial<Record<'thrust' | 'fuelFlow', EngineTable>>;

const VARIABLES = ['h', 'v', 'throttle', 'mass', 'alpha'];

/** Thrust and fuel flow are those at full throttle, and scale with it, unless they depend on it themselves. */
export function buildEngine(
  template: Template,
  tables: EngineTables,
  atmosphere: AtmosphereKeys,
  study: Formulas,
): Engine | undefined {
  const { engine, section } = template;
  if (!engine) return undefined;
  const { isp, fuel } = engine;
  if (isp !== undefined && engine.fuelFlow !== undefined) {
    refuse(template, ['engine', 'isp'], 'give isp or fuelFlow, not both');
  }
  if (fuel !== undefined && isp === undefined && engine.fuelFlow === undefined) {
    refuse(template, ['engine', 'fuel'], 'say how fast it burns, with isp (s) or fuelFlow (kg/s)');
  }

  const air = { ...atmosphere.constants, ...atmosphere.define, g0: STANDARD_GRAVITY };
  let formulas = study.including({ ...air, mach: 'v / soundSpeed', qbar: '0.5 * rho * v^2' }, [section]);
  const define: Engine['define'] = {};
  const add = (name: string, given: Definition) => {
    define[name] = 'text' in given ? given.text : { ...given.source, inputs: given.inputs };
    formulas = formulas.including({ [name]: given }, [section]);
  };
  const fit = (key: string, text: string) =>
    formulas.fit({ text, path: [section, 'engine', key] }, VARIABLES);

  const state = (name: keyof EngineTables, given: string | TableSource) => {
    const path = [section, 'engine', name];
    const table = tables[name];
    let text = String(given);
    if (table) {
      if (table.altitudeFactor !== 1) add(`${name}Altitude`, { text: `h / ${table.altitudeFactor}`, path });
      add(`${name}Table`, table);
      text = `${table.factor === 1 ? '' : `${table.factor} * `}${name}Table`;
    }
    if (!fit(name, text).inputs.includes('throttle'))
      text = table ? `throttle * ${text}` : `throttle * (${text})`;
    add(name, { text, path });
    return fit(name, name);
  };

  const thrust = state('thrust', engine.thrust);
  if (isp !== undefined) fit('isp', isp);
  const flow = isp === undefined ? engine.fuelFlow : `thrust / (g0 * (${isp}))`;
  const fuelFlow = flow === undefined ? undefined : state('fuelFlow', flow);
  return { define, thrust, fuelFlow, fuel };
}

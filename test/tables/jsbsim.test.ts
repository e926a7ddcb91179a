import { describe, expect, it } from 'vitest';
import { fixture, names, read, rowAt, warningsOf } from './support';

const JET = fixture('jet.xml');
const RADIAN = 180 / Math.PI;
const aircraft = (axis, body) =>
  `<fdm_config><aerodynamics><axis ${axis}><function><product><p>aero/qbar-area</p>${body}</product></function></axis></aerodynamics></fdm_config>`;

describe('a JSBSim aircraft', () => {
  it('gives coefficients over Mach number and alpha, with its sizes', async () => {
    const table = await read(JET);
    expect([names(table.axes), names(table.coefficients)]).toEqual([
      ['mach', 'alpha'],
      ['CD', 'CL', 'CM', 'CMq'],
    ]);
    const { CL, CD, CM, CMq } = rowAt(table, { mach: 1.5, alpha: 5 });
    expect([CL, CD, CM, CMq]).toEqual(
      [0.3, 0.031, -2.5 / RADIAN, -8].map((value) => expect.closeTo(value, 12)),
    );
    expect(table.vehicle).toEqual({
      area: 20,
      chord: 2,
      span: 10,
      mass: 4000,
      pitchInertia: 30000,
      cgOffset: expect.closeTo(-0.1, 12),
    });
    expect(warningsOf(table)).toMatch(/stores\/drag-share at 0.5; at zero elevator, flap, gear/);
  });

  it('varies or holds its surfaces on request, in degrees', async () => {
    const table = await read(JET, { fix: { flap: 10, gear: 1 }, sample: { mach: [1] } }, 'jet.xml', [
      'elevator',
    ]);
    const { CL, CD, CM } = rowAt(table, { alpha: 5, elevator: -10 });
    expect([CL, CD, CM]).toEqual([0.5, 0.077, 7.5 / RADIAN].map((value) => expect.closeTo(value, 12)));
  });

  it.each([
    ['name="NORMAL"', 'CN'],
    ['name="Z"', 'CZ'],
    ['name="Z" frame="STABILITY"', 'CL'],
  ])('with the axis %s gives %s, and no Mach axis that it does not need', async (axis, name) => {
    const table = await read(aircraft(axis, '<p>aero/alpha-deg</p><v>0.1</v>'));
    expect(rowAt(table, { alpha: 7 })).toEqual({ alpha: 7, [name]: expect.closeTo(0.7, 12) });
  });

  it.each([
    ['<difference><v>9</v><v>2</v><v>3</v></difference>', 4],
    ['<quotient><pow><v>2</v><v>3</v></pow><v>16</v></quotient>', 0.5],
    ['<ifthen><lt><v>1</v><v>2</v></lt><v>3</v><v>4</v></ifthen>', 3],
    ['<switch><v>1</v><v>5</v><v>6</v></switch>', 6],
    ['<interpolate1d><v>3</v><v>2</v><v>10</v><v>6</v><v>30</v></interpolate1d>', 15],
    ['<avg><sign><v>0</v></sign><fraction><v>2.5</v></fraction></avg>', 0.75],
    ['<todegrees><atan2><v>1</v><v>1</v></atan2></todegrees>', 45],
    // The standard atmosphere at sea level has 0.0023769 slug/ft³ and 1116.45 ft/s.
    ['<p>aero/qbar-psf</p><v>0.01</v>', 0.005 * 0.0023769 * 111.645 ** 2],
  ])('works out %s', async (body, value) => {
    const text = aircraft('name="LIFT"', `<p>aero/alpha-deg</p><p>velocities/mach</p><v>10</v>${body}`);
    const table = await read(text, { sample: { alpha: [1], mach: [0.1] } });
    expect(table.coefficients[0].values[0]).toBeCloseTo(value, 4);
  });

  it.each([
    [
      /<aerodynamics>[^]*<\/aerodynamics>/,
      '<aerodynamics file="jet.xml"/>',
      /keeps its aerodynamics in "jet.xml".*never opens/,
    ],
    ['<fdm_config', '<!DOCTYPE a [<!ENTITY x SYSTEM "jet.xml">]><fdm_config', /never expanded or fetched/],
    ['aero/function/ground-effect</property>', 'aero/force/drag</property>', /in a circle/],
    ['<v>0.02</v>', '<random/>', /in the function "aero\/force\/drag", the operation <random>/],
    ['10 0.8 0.6', '10 0.8', /whole rows of 3/],
    ['unit="M2"', 'unit="ACRE"', /not a unit of area/],
  ])('is refused with %s turned into %s', async (from, to, message) => {
    await expect(read(JET.replace(from, to))).rejects.toThrow(message);
  });
});

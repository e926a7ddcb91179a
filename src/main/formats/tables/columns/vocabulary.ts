export interface Heading {
  name: string;
  unit?: string;
  /** Where the heading says so, as in `Mach (input)`. */
  role?: 'axis' | 'coefficient';
}

const LONGEST_HEADING = 200;
const DEGREES = /^(?:deg\.?|degs|degr[eé]e?s?|[°o]|\u030a|grados)$/i;
const RADIANS = /^(?:rad\.?|rads|radians?)$/i;
const ANGLE_SUFFIX =
  /^(.+?)(?:(?:[\s_,/.-]+(?:in[\s_]+)?)(deg(?:rees?)?|rad(?:ians?)?|°)|(°)|(?<=alpha|beta|aoa)(deg|rad))\.?$/i;
const NO_UNIT = /^(?:|[-–—/1]+|nd|none|unitless|dimensionless|non-?dim(?:ensional)?)$/i;

/** A unit as we spell it. Nothing for a pure number. */
export function tidyUnit(text: string | undefined): string | undefined {
  const unit = (text ?? '')
    .replace(/^[([{]|[)\]}]$/g, '')
    .trim()
    .replace(/^in /, '');
  return NO_UNIT.test(unit) ? undefined : DEGREES.test(unit) ? 'deg' : RADIANS.test(unit) ? 'rad' : unit;
}

/** Splits `α (rad)`, `Alpha [°]`, `alpha, deg`, `aoa_deg` or `Altitude (ft, input)` into its parts. */
export function parseHeading(heading: string): Heading {
  const text = heading
    .slice(0, LONGEST_HEADING)
    .replace(/[º˚]/g, '°')
    .normalize('NFKC')
    .replace(/[\u200b-\u200f\ufeff]/g, '')
    .replace(/<\/?su[bp]>/gi, '')
    .replace(/<greek>([ab])<\/greek>|`([ab])/gi, (_, a, b) => ((a ?? b).toLowerCase() === 'a' ? 'α' : 'β'))
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^'(.*)'$/, '$1');
  const bracketed = /^(.+?) ?(?:\(([^()]*)\)|\[([^[\]]*)\])$/.exec(text);
  if (bracketed) {
    const words = (bracketed[2] ?? bracketed[3]).split(',').map((word) => word.trim());
    const declared = words.find((word) => /^(?:in|out)put$/i.test(word));
    const role = declared === undefined ? undefined : /^in/i.test(declared) ? 'axis' : 'coefficient';
    const unit = tidyUnit(words.filter((word) => word !== declared).join(', '));
    return { name: bracketed[1].replace(/[,:]$/, ''), unit, role };
  }
  const suffixed = ANGLE_SUFFIX.exec(text);
  const unit = tidyUnit(suffixed?.slice(2).find(Boolean));
  // Other columns keep such a suffix, because a study refers to them by their heading.
  return suffixed && (standardName(suffixed[1]) || !/^\w+$/.test(text))
    ? { name: suffixed[1], unit }
    : { name: text, unit };
}

const fold = (name: string) => name.toLowerCase().replace(/[\s_.,{}$\\-]/g, '');

const STANDARD_NAMES: [name: string, spellings: RegExp][] = [
  [
    'mach',
    /^(?:freestream)?(?:m|ma|mach(?:no|nr|num|number|zahl)?m?)(?:inf(?:ty)?|∞)?$|^(?:fsmach|xmach|mn)$/,
  ],
  ['alpha', /^(?:α|alpha|alfa|alp|aoa|(?:angleofattack|attackangle|anstellwinkel)(?:α|alpha|aoa)?)$/],
  ['beta', /^(?:β|ß|beta|aos|(?:sideslip(?:angle)?|angleofsideslip|schiebewinkel)(?:β|beta)?)$/],
  ['CL', /^(?:cl(?:tot|total)?|clift|liftcoef(?:f|ficient)?(?:cl)?|(?:total)?coefficientoflift)$/],
  ['CD', /^(?:cd(?:tot|total)?|cdrag|dragcoef(?:f|ficient)?(?:cd)?|(?:total)?coefficientofdrag)$/],
  ['CN', /^(?:cn|normalforcecoef(?:f|ficient)?)$/],
  ['CA', /^(?:ca|axialforcecoef(?:f|ficient)?)$/],
  ['CX', /^(?:cx|aerobodyforcecoefficientx)$/],
  ['CY', /^(?:cy|sideforcecoef(?:f|ficient)?|aerobodyforcecoefficienty)$/],
  ['CZ', /^(?:cz|aerobodyforcecoefficientz)$/],
  ['CM', /^(?:cm|pitchingmomentcoef(?:f|ficient)?|aerobodymomentcoefficientpitch)$/],
  ['CLM', /^clm$/],
  ['CLL', /^(?:cll|rollingmomentcoef(?:f|ficient)?|aerobodymomentcoefficientroll)$/],
  ['CLN', /^(?:cln|yawingmomentcoef(?:f|ficient)?|aerobodymomentcoefficientyaw)$/],
];

export const STANDARD_AXES = ['mach', 'alpha', 'beta'];
export const isAngle = (name: string) => name === 'alpha' || name === 'beta';
export const isStandardCoefficient = (name: string) =>
  !STANDARD_AXES.includes(name) && STANDARD_NAMES.some(([standard]) => standard === name);

/** `mach`, `alpha`, `beta`, `CL`, `CD` and so on, for their usual spellings. */
export function standardName(name: string): string | undefined {
  const folded = fold(name);
  return STANDARD_NAMES.find(([, spellings]) => spellings.test(folded))?.[0];
}

export const standardNameOf = (heading: string) => standardName(parseHeading(heading).name);

export const isReynolds = (name: string) =>
  /^(?:re|rey|rn|reynolds(?:no|number)?)(?:[/x*]?1[e0]\^?\d+)?$/.test(fold(name));
export const isAltitude = (name: string) => /^(?:alt|altitude|height|h)(?:ft|m|km)?$/.test(fold(name));

/** Whether this names something that a test sets, beside Mach and the flow angles. */
export function isSetting(name: string): boolean {
  const deflection =
    /^(?:δ.*|delta.{0,8}|d[earf]|phi|φ|rollangle|.*deflection.*|(?:body)?(?:flap|slat|elev(?:ator|on)?|aileron|rudder|canard|spoiler|speedbrake)s?(?:angle|setting)?)(?:deg|rad)?$/;
  return (
    isReynolds(name) ||
    isAltitude(name) ||
    (deflection.test(fold(name)) && !/^(?:delta|δ)c[a-z]$/.test(fold(name)))
  );
}

/** Whether this names a counter or a stamp, which says nothing of the thing measured. */
export function isBookkeeping(name: string): boolean {
  return /^(?:(?:run|point|pt|test|case|seq|sequence|row|sample|scan|repeat)(?:no|nr|num|number|id|#)?|#|id|no|nr|index|unnamed:\d+|date|timestamp|n?iter|iterations?|nstats|norders)$/.test(
    fold(name),
  );
}

const RESULT_SYMBOL =
  /^(?:[dΔ]|[Dd]elta_?|[GIPTV])?C_?(?!mu)(?:[LDMNAXYZPF]|[ldmnxyzpf](?![a-z]{3}))(?![A-Z]{3})|^c_?[ldmnpf](?![a-z]{3})/;
const RESULT_WORD = /^(?:L\/D|LoD|L_D|x_?(?:cp|np|tr))|lift|drag|moment|force|coef|resid|y_?plus|y\+/i;

/** Whether this names something that a test or a code gives back: a coefficient, a part of one, or the like. */
export function isResult(name: string): boolean {
  if (isStandardCoefficient(standardName(name) ?? '')) return true;
  return (
    !isSetting(name) &&
    !/^(?:CFL|CASE|CAMBER)/i.test(name) &&
    (RESULT_SYMBOL.test(name) || RESULT_WORD.test(name))
  );
}

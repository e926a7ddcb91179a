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
  [
    'CL',
    /^(?:cl(?:tot|total)?|totalcl|clift|totallift(?:coef(?:f|ficient)?)?|liftcoef(?:f|ficient)?(?:cl)?|(?:total)?coefficientoflift)$/,
  ],
  [
    'CD',
    /^(?:cd(?:tot|total)?|(?:t|tot|total)cd|cdrag|totaldrag(?:coef(?:f|ficient)?)?|dragcoef(?:f|ficient)?(?:cd)?|(?:total)?coefficientofdrag)$/,
  ],
  ['CN', /^(?:cn(?:tot|total)?|normalforcecoef(?:f|ficient)?)$/],
  ['CA', /^(?:ca|axialforcecoef(?:f|ficient)?)$/],
  ['CX', /^(?:cx(?:tot)?|aerobodyforcecoefficientx)$/],
  ['CY', /^(?:cy(?:tot)?|sideforcecoef(?:f|ficient)?|aerobodyforcecoefficienty)$/],
  ['CZ', /^(?:cz(?:tot)?|aerobodyforcecoefficientz)$/],
  ['CM', /^(?:cm(?:tot|total)?|gcm|pitchingmomentcoef(?:f|ficient)?|aerobodymomentcoefficientpitch)$/],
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

/** The parts of a model that a test may set, each with its usual names. */
const DEVICES = Object.entries({
  flap: /^(?:flap|tef|(?:d|δ|delta)f)/,
  slat: /^(?:slat|lef)/,
  gear: /^(?:(?:landing)?gear|undercarriage)/,
  elevator: /^(?:elev(?:ator)?(?!on)|(?:d|δ|delta)e)/,
  aileron: /^(?:aileron|(?:d|δ|delta)a)/,
  rudder: /^(?:rudder|(?:d|δ|delta)r)/,
  stabiliser: /^(?:stab|ih)/,
  speedbrake: /^(?:speed|air)brake/,
  spoiler: /^spoiler/,
  configuration: /^(?:conf|cfg)/,
});
const DEVICE = String.raw`(?:body|te|le|inboard|outboard|inner|outer|left|right)?(?:flap|slat|elev(?:ator|on)?|aileron|rudder|canard|spoiler|(?:speed|air)brake|(?:landing)?gear|undercarriage|stab(?:ili[sz]er|ilator)?|tef|lef)s?(?:angle|setting|pos(?:ition)?|defl?|state|down)?`;
const DEFLECTION = new RegExp(
  String.raw`^(?:δ.*|delta.{0,8}|d[earf]|ih|phi|φ|rollangle|.*deflection.*|${DEVICE})(?:deg|rad)?$`,
);

const isDeflection = (name: string) => DEFLECTION.test(fold(name)) && !/^(?:delta|δ)c[a-z]$/.test(fold(name));

/** Whether this names something that a test sets, beside Mach and the flow angles. */
export const isSetting = (name: string) => isReynolds(name) || isAltitude(name) || isDeflection(name);

/** Whether this says how the model was rigged, as opposed to what air it was in. A change of pressure or time does not. */
export function isConfiguration(name: string): boolean {
  const label =
    /^(?:conf(?:ig(?:uration)?)?|cfg|variant|geometry|build|model|stores?|ice|grit|tail)(?:no|nr|id|name|code|number)?$/;
  const other =
    /^(?:(?:delta|δ)(?:[pqthmxyz]|c.*|alpha|beta|mach|time|temp|press.*)|phi|φ|rollangle)(?:deg|rad)?$/;
  return label.test(fold(name)) || (isDeflection(name) && !other.test(fold(name)));
}

/** `flap` for `Flaps`, `flap_angle` or `δf`, so that two files need not spell it alike. */
export function deviceOf(name: string): string | undefined {
  const folded = fold(name).replace(/^(?:delta|δ|deflection)(?=.{3})|deflection$/, '');
  return isConfiguration(name) ? DEVICES.find(([, names]) => names.test(folded))?.[0] : undefined;
}

/** `CL measured` and `CL (result)` are CL. */
export const MEASURED_WORD = /^(?:measured|result|actual)[\s_]+|[\s_,]+(?:measured|result|actual)$/i;

/** `CL (predicted)` and `CL [std]` are about CL, but are not its values. */
export const isQualified = ({ unit = '' }: Heading) =>
  /predict|nominal|plann|expect|sigma|std|error/i.test(unit);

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

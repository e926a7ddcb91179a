export const ORIGINS = ['panel', 'cfd', 'tunnel'] as const;
export type Origin = (typeof ORIGINS)[number];

interface Evidence {
  label: string;
  /** Root mean square errors against tunnel data, as a share of that data's. */
  lift: number;
  drag: number;
  moment: number;
  /** Of a control's increment, where that was measured. */
  increment?: number;
  basis: string;
}

export const EVIDENCE: Record<Origin, Evidence> = {
  panel: {
    label: 'Panel method',
    lift: 0.45,
    drag: 0.5,
    moment: 1.3,
    increment: 0.65,
    basis:
      'A vortex lattice missed the tunnel data of two transports by about 45% in lift and 50% in drag, and of one by 130% in pitching moment and 65% in the elevator’s.',
  },
  cfd: {
    label: 'CFD',
    lift: 0.07,
    drag: 0.08,
    moment: 0.34,
    basis:
      'RANS missed the tunnel data of one transport by 7% in lift, 8% in drag and 34% in pitching moment.',
  },
  tunnel: {
    label: 'Wind tunnel',
    lift: 0.05,
    drag: 0.13,
    moment: 0.17,
    basis:
      'A polynomial fitted to a fighter’s tunnel data missed them by 5% in normal force, 13% in axial force and 17% in pitching moment. How tunnels differ from flight is not counted.',
  },
};

export const EVIDENCE_LIMIT =
  'These figures rest on only three aircraft, all subsonic, so put in your own if you know better.';

/** A relative error. What is neither lift nor drag takes the pitching moment's, which is the largest. */
export function proposedError(origin: Origin, coefficient: string): number {
  const { lift, drag, moment, increment = moment } = EVIDENCE[origin];
  if (/^(CL|CN|CZ|[Ll]ift)$/.test(coefficient)) return lift;
  if (/^(CD|CA|CX|[Dd]rag)$/.test(coefficient)) return drag;
  return /^dC/.test(coefficient) ? increment : moment;
}

/** How a sheet resembles an earlier entry of the study's `measurements`. */
export interface Likeness {
  /** `completed` holds all of the earlier values, and `repeated` has other values at the same points. */
  kind: 'corrected' | 'completed' | 'repeated';
  entry: number;
  round: number;
  /** Of the earlier entry's values. */
  changed: number;
  total: number;
}

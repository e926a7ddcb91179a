import type { FlightRecord } from '../tracking/flight-record';
import type { LikelyPlan } from './outlook';

export interface RecordedPlan extends LikelyPlan {
  /** What the plan itself does against the requirements and limits. */
  record?: FlightRecord;
}

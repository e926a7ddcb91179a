/** How one flight fared. The first three lists hold, for each requirement and limit, its worst moment. */
export interface FlightRecord {
  value: number[];
  excess: number[];
  time: number[];
  /** The point at which it ended, as `pointNodes` lays it out. */
  end: number[];
}

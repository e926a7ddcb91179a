import { own } from '../../shared/records';
import { mainExcursions, wayOut, type Extrapolation, type PointOutside } from '../../shared/results/coverage';
import { describeInputs, type DesignResult } from '../../shared/results/design';
import type { FlightResult, Flights } from '../../shared/results/run';
import type { Surface } from '../surrogate/surface';
import {
  coefficientTables,
  describeTables,
  extrapolationWarnings,
  findFlightExtrapolations,
  namePlace,
  shareAmongTables,
} from '../tracking/extrapolation';
import { Reference } from '../tracking/reference';
import type { StudyModels, TracedPlan } from '../analysis/plan';

export interface ModelsAndTruth extends StudyModels {
  truth?: readonly Surface[];
}

const MOST_LISTED = 3;

/** The flights with their `extrapolations`. `name` is that of the model on which their plan was made. */
export function checkFlights(
  { study, model, nominal, truth = nominal }: ModelsAndTruth,
  plan: TracedPlan,
  flights: Flights,
  name: string,
): { flights: Flights; warnings: Record<keyof Flights, string[]> } {
  const reference = new Reference(model, truth, plan.trajectory, plan.result.scales);
  const check = (flight: FlightResult) => ({
    ...flight,
    extrapolations: findFlightExtrapolations(reference, flight, nominal, truth),
  });
  const [openLoop, closedLoop] = [check(flights.openLoop), check(flights.closedLoop)];
  // A flight goes where its plan does, which has been said; and one that diverges goes everywhere.
  const isNews = (one: Extrapolation) => !plan.path.extrapolations.some((planned) => isAlike(planned, one));
  const warn = (loop: string, { status, endTime, extrapolations }: typeof openLoop) =>
    extrapolationWarnings(
      `The ${loop}-loop flight on the ${name} model`,
      { extrapolations: status === 'completed' ? mainExcursions(extrapolations.filter(isNews)) : [] },
      endTime,
      study.time.unit,
      () => 'extend the table before trusting this flight',
    );
  return {
    flights: { openLoop, closedLoop },
    warnings: { openLoop: warn('open', openLoop), closedLoop: warn('closed', closedLoop) },
  };
}

const isAlike = (a: Extrapolation, b: Extrapolation) =>
  wayOut(a) === wayOut(b) &&
  a.table === b.table &&
  b.coefficients.every((name) => a.coefficients.includes(name));

/** The test points that lie outside the data of a coefficient that they measure. */
export function checkTestPoints(
  { model, nominal, truth = nominal }: ModelsAndTruth,
  { points, details }: DesignResult,
): { outside: PointOutside[]; warnings: string[] } {
  const tables = coefficientTables(model.coefficients, nominal, truth);
  const outside = shareAmongTables(
    points.flatMap((inputs, point) =>
      tables.flatMap((source) => {
        if (own(details[point].predicted, source.name) === undefined) return [];
        const gap = source.surface.coverage?.gapAt(source.inputs.map((input) => own(inputs, input) ?? NaN));
        return gap ? { source, found: { point, edge: namePlace(source.inputs, gap.edge) } } : [];
      }),
    ),
    (found) => found,
  );
  const warnings = [...new Set(outside.map(describeTables))].map((data) => {
    const those = outside.filter((one) => describeTables(one) === data);
    const listed = those.slice(0, MOST_LISTED).map(({ point }) => describeInputs(points[point]));
    const more = those.length > MOST_LISTED ? `; and ${those.length - MOST_LISTED} more` : '';
    const subject = those.length === 1 ? '1 test point lies' : `${those.length} test points lie`;
    const effect = those[0].table
      ? 'The simulated results there are extrapolated.'
      : 'The values predicted there are extrapolated, and may be further off than the stated error.';
    return `${subject} outside ${data}: ${listed.join('; ')}${more}. ${effect}`;
  });
  return { outside, warnings };
}

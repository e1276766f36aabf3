// A study measures streets that are already full.
import { InputError } from '@cellway/base';
import type { Demand, Flow } from '@cellway/demand';
import type { StudyPeriod } from '@cellway/measures';
import type { Scenario } from '@cellway/scenario';

const ADDED_S = 900;
const TAKEN_S = 600;

export interface Staging {
  /** With its warm-up. */
  scenario: Scenario;
  period: StudyPeriod;
  warmUpS: number;
  /** How much later the run's clock is than the scenario's. */
  shiftS: number;
}

function lastDepartureS({ trips, flows, generated }: Demand): number {
  const ends = [...flows, ...generated].map(({ endS }) => endS);
  return trips.reduce(
    (lastS, { departS }) => Math.max(lastS, departS),
    ends.reduce((a, b) => Math.max(a, b), 0),
  );
}

const isSteady = ({ count, journeys }: Flow): boolean =>
  count === undefined &&
  journeys.every(({ journey }) => !journey.stops?.some(({ untilS }) => untilS !== undefined));

function goesByTheClock({ restrictions, demand }: Scenario): boolean {
  return (
    restrictions.some(({ beginS, endS }) => (beginS ?? endS) !== undefined) ||
    demand.scalings.some(({ beginS, endS }) => beginS > 0 || endS < Number.MAX_VALUE) ||
    demand.diversions !== undefined
  );
}

/**
 * Flows are begun a quarter of an hour early, so that their whole period is measured; just after midnight the run
 * is moved that much later instead. Other demand, or a warm-up that the scenario names, gives up its first minutes.
 */
export function stage(scenario: Scenario): Staging {
  const { name, startS, demand, measures } = scenario;
  const toS = scenario.durationS === undefined ? lastDepartureS(demand) : startS + scenario.durationS;
  const opening = demand.flows.filter(({ beginS }) => beginS === startS);
  const shiftS = Math.max(ADDED_S - startS, 0);
  const canAdd =
    measures?.warmUpS === undefined &&
    demand.trips.length + demand.generated.length === 0 &&
    opening.length > 0 &&
    demand.flows.every(isSteady) &&
    (shiftS === 0 || !goesByTheClock(scenario));
  const warmUpS = canAdd ? ADDED_S : (measures?.warmUpS ?? Math.min(TAKEN_S, Math.round((toS - startS) / 4)));
  if (toS <= startS + (canAdd ? 0 : warmUpS))
    throw new InputError(`${name}: no time is left to study after the warm-up; give it a longer duration`);
  if (!canAdd) {
    const period = { fromS: startS + warmUpS, toS };
    return { scenario: { ...scenario, durationS: toS - startS }, period, warmUpS, shiftS: 0 };
  }
  const early = opening.map((flow) => ({
    ...flow,
    id: `${flow.id}/warm-up`,
    beginS: startS - ADDED_S,
    endS: startS,
  }));
  const flows = [...early, ...demand.flows].map((flow) => ({
    ...flow,
    beginS: flow.beginS + shiftS,
    endS: flow.endS + shiftS,
  }));
  return {
    scenario: {
      ...scenario,
      demand: { ...demand, flows },
      startS: startS + shiftS - ADDED_S,
      durationS: toS - startS + ADDED_S,
    },
    period: { fromS: startS + shiftS, toS: toS + shiftS },
    warmUpS,
    shiftS,
  };
}

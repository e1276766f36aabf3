// What can be said of a demand without drawing it.
import { SECONDS_PER_HOUR } from '@cellway/base';
import type { Demand, Journey } from './demand.ts';

/** About as long as a trip in a busy city. */
const QUARTER_S = 900;

export interface Outlook {
  /** To be expected, with every scaling that adds trips taken to hold throughout. */
  trips: number;
  /** The same, in the busiest quarter of an hour. */
  busiestQuarter: number;
  /** None departs later. */
  lastS: number;
}

/** Trips spread evenly over a period. */
type Spell = [trips: number, beginS: number, endS: number];

function* spellsOf({ trips, flows, generated }: Demand): Iterable<Spell> {
  for (const { departS } of trips) yield [1, departS, departS];
  for (const { perHour, beginS, endS, count = Infinity } of flows)
    if (perHour > 0)
      yield [Math.min((perHour * Math.max(endS - beginS, 0)) / SECONDS_PER_HOUR + 1, count), beginS, endS];
  for (const { count, beginS, endS } of generated) if (count > 0) yield [count, beginS, endS];
}

export function outlookOf(demand: Demand, startS: number): Outlook {
  const factor = demand.scalings.reduce((product, scaling) => product * Math.max(scaling.factor, 1), 1);
  // By quarter of an hour: how the trips in one differ from those in the one before.
  const rises = new Map<number, number>();
  let [trips, lastS] = [0, startS];
  for (const [count, beginS, endS] of spellsOf(demand)) {
    const first = Math.floor(beginS / QUARTER_S);
    const end = Math.max(Math.ceil(endS / QUARTER_S), first + 1);
    rises.set(first, (rises.get(first) ?? 0) + count / (end - first));
    rises.set(end, (rises.get(end) ?? 0) - count / (end - first));
    [trips, lastS] = [trips + count, Math.max(lastS, endS)];
  }
  let [now, busiest] = [0, 0];
  for (const [, rise] of [...rises].sort(([a], [b]) => a - b)) busiest = Math.max(busiest, (now += rise));
  return { trips: factor * trips, busiestQuarter: factor * busiest, lastS };
}

/** The journeys that a demand spells out, each with the id of its trip or flow. */
export function* listedJourneys({ trips, flows }: Demand): Iterable<{ id: string; journey: Journey }> {
  yield* trips;
  for (const { id, journeys } of flows) for (const { journey } of journeys) yield { id, journey };
}

// What is judged beside single flows: screenlines, journey times, and the spread between days.
import { InputError, round, SECONDS_PER_DAY } from '@cellway/base';
import { classMask, freeLinkTimesS, freeTurnTimesS, movementTimesS, Router } from '@cellway/network';
import { endS, flowPerH, isSound } from '../counts/series.ts';
import { countedPerH } from '../demand/departures.ts';
import type { Criterion } from '../statistics/criteria.ts';
import { judgeFhwa2019 } from '../statistics/day-to-day.ts';
import type { Pair } from '../statistics/measures.ts';
import type { Loop, Survey } from '../survey/survey.ts';
import type { Measurement } from './measure.ts';

/** Detectors that together catch the traffic across a line. */
export interface Screenline {
  name: string;
  detectors: readonly string[];
}

/** A measured time from the end of the first link to the end of the last. */
export interface JourneyTime {
  name: string;
  /** Ids of links or detectors, joined by the quickest way. */
  via: readonly string[];
  observedS: number;
}

export type NamedPair = Pair & { name: string };

/** The guide asks for two places at least, and for those that matter most. */
const CRITICAL_PLACES = 2;

/** A detector that is left out is left out on both sides. */
export function loopsOn({ name, detectors }: Screenline, { loops, leftOut }: Survey): Loop[] {
  const found = detectors.flatMap((id) => {
    const loop = loops.find((one) => one.id === id || one.members.includes(id));
    if (loop || leftOut.some((one) => `+${one.id}+`.includes(`+${id}+`))) return loop ?? [];
    throw new InputError(`the screenline "${name}" names "${id}", which the counts lack; check its id`);
  });
  return [...new Set(found)];
}

/** Spaces part a journey's places, and an id may hold some itself, so the longest id that fits is meant. */
function rejoined(words: readonly string[], ids: ReadonlySet<string>): string[] {
  if (words.length === 0) return [];
  const length =
    1 +
    Math.max(
      0,
      words.findLastIndex((_, last) => ids.has(words.slice(0, last + 1).join(' '))),
    );
  return [words.slice(0, length).join(' '), ...rejoined(words.slice(length), ids)];
}

/** Each link and junction takes the mean time of those who passed it in the period. */
export function timeJourneys(
  journeys: readonly JourneyTime[],
  { loops }: Survey,
  { compiled, movements }: Measurement,
): NamedPair[] {
  if (journeys.length === 0) return [];
  const freeS = movementTimesS(compiled, freeLinkTimesS(compiled), freeTurnTimesS(compiled));
  const router = new Router(compiled);
  const metric = router.createMetric(freeS, classMask('car'));
  const lostS = (from: number, to: number): number => {
    const [passed, delayS] = [movements.passed, movements.delayS].map((totals) =>
      totals.subarray(from, to).reduce((a, b) => a + b, 0),
    );
    return passed > 0 ? delayS / passed : 0;
  };
  const ids = new Set(loops.map(({ id }) => id));
  return journeys.map(({ name, via: words, observedS }) => {
    const via = rejoined(words, ids);
    if (via.length < 2) throw new InputError(`the journey "${name}" has only one place; give two or more`);
    const links = via.map((id) => {
      const link = compiled.linkIndex.get(loops.find((loop) => loop.id === id)?.link ?? id);
      if (link !== undefined) return link;
      throw new InputError(
        `the journey "${name}" names "${id}", which is neither a link nor a detector with counts; check its id`,
      );
    });
    const way = links.slice(1).flatMap((link, i) => {
      const count = router.route(metric, links[i], link);
      if (count < 0)
        throw new InputError(
          `the journey "${name}" has no way from ${via[i]} to ${via[i + 1]}; check their directions`,
        );
      return [...router.movements.subarray(0, count)];
    });
    // A movement's delay is that of the link before it, so each link takes the next movement's.
    const last = links.at(-1)!;
    const timeS =
      way.reduce((sum, m, i) => sum + freeS[m] + (i > 0 ? lostS(m, m + 1) : 0), 0) +
      lostS(compiled.firstMovement[last], compiled.firstMovement[last + 1]);
    return { name, observed: observedS, simulated: round(timeS, 0) };
  });
}

function isWeekend(date: string, day: number): boolean {
  return new Date(Date.parse(date) + day * SECONDS_PER_DAY * 1000).getUTCDay() % 6 === 0;
}

function judgeDays(loop: Loop, { date, fromS, toS }: Survey, measurement: Measurement): Criterion[] {
  const own = loop.counts.filter((count) => isSound(count) && count.startS >= fromS && endS(count) <= toS);
  const spans = own.map((count) => ({ fromS: count.startS, toS: endS(count) }));
  const days = new Set(loop.counts.map(({ startS }) => Math.floor(startS / SECONDS_PER_DAY)));
  const others = [...days]
    .filter((day) => day !== 0 && date !== undefined && isWeekend(date, day) === isWeekend(date, 0))
    .map((day) => day * SECONDS_PER_DAY)
    .map((shiftS) =>
      spans.map((span) => countedPerH(loop, { fromS: span.fromS + shiftS, toS: span.toS + shiftS })),
    )
    .filter((flows) => flows.every((flow) => flow !== null));
  const simulated = spans.map((span) => measurement.flowPerH(loop, span));
  return judgeFhwa2019({ observedDays: [own.map(flowPerH), ...others], simulated, representativeDay: 0 });
}

/** At the busiest detectors, with the period's day as the representative one among the file's days of its kind. */
export function judgeDayToDay(loops: readonly Loop[], survey: Survey, measurement: Measurement): Criterion[] {
  return loops
    .filter(({ toLink }) => !toLink)
    .sort((a, b) => b.flowPerH - a.flowPerH)
    .slice(0, CRITICAL_PLACES)
    .flatMap((loop) =>
      judgeDays(loop, survey, measurement).map((one) => ({ ...one, name: `${one.name}, at ${loop.id}` })),
    );
}

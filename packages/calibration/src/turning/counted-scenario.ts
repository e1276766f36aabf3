// Turning counts as a scenario's demand, with no calibration.
import {
  formatClock,
  InputError,
  Notices,
  optionName,
  round,
  SECONDS_PER_DAY,
  SECONDS_PER_HOUR,
  sum,
} from '@cellway/base';
import type { TurnVolume } from '@cellway/demand';
import { type Count, type CountSet, quoted } from '@cellway/formats';
import { groupBy } from '@cellway/network';
import { type Scenario, withTurningVolumes } from '@cellway/scenario';
import { timeInCountsS } from '../counts/observe.ts';
import { byDetector, endS, sumOf } from '../counts/series.ts';
import { JunctionTraffic, peakHourS, QUARTER_S } from './peak-hour.ts';
import { placeTurns, type TurnPlace } from './places.ts';
import { volumePassing } from './slip-roads.ts';

/** Local times, like `2006-10-03T08:00`, or `08:00` on the first day of the counts. */
export interface CountedPeriod {
  from: string;
  to: string;
}

function placed(scenario: Scenario, series: Map<string, Count[]>): TurnPlace[] {
  const hasCounts = (id: string): boolean => series.get(id)!.some(({ count }) => count !== null);
  const places = placeTurns(scenario, [...series.keys()].filter(hasCounts));
  if (places.some(({ turn }) => typeof turn !== 'string')) return places;
  throw new InputError(
    places.length === 0
      ? `none of the counts is of a turn, as ${quoted([...series.keys()][0] ?? '')} is not; name each like "Main & Cross/NBL"`
      : `no counted junction is in ${scenario.name} (${quoted(places[0].junction)}: ${places[0].turn}); name each by its id there, or by its streets`,
  );
}

function trafficOf(places: readonly TurnPlace[], series: Map<string, Count[]>): Map<string, JunctionTraffic> {
  const byJunction = groupBy(places, ({ junction, isJunctionFound }) => (isJunctionFound ? [junction] : []));
  return new Map(
    [...byJunction].map(([name, own]) => [
      name,
      new JunctionTraffic(own.flatMap(({ id }) => series.get(id)!)),
    ]),
  );
}

/** The busiest hour of the scenario's counted junctions together: of the whole file, or within a period. */
export function findPeakHour(scenario: Scenario, set: CountSet, within?: CountedPeriod): CountedPeriod {
  const series = byDetector(set.counts);
  const [fromS, toS] = within
    ? [within.from, within.to].map((time) => timeInCountsS(set, time))
    : [0, Infinity];
  const peakS = peakHourS([...trafficOf(placed(scenario, series), series).values()], fromS, toS);
  if (peakS === undefined)
    throw new InputError('no hour of that period has any counted traffic; check its day and times');
  const [from, to] = [peakS, peakS + SECONDS_PER_HOUR].map((timeS) => formatClock(timeS, set.date));
  return { from, to };
}

/** A part of the period that was not counted is taken to be like the rest. */
function volumeOf(
  counts: readonly Count[],
  fromS: number,
  toS: number,
): Omit<TurnVolume, 'from' | 'to'> & { coverage: number } {
  const known = counts.filter((count) => count.count !== null && endS(count) > fromS && count.startS < toS);
  const overlapS = (count: Count, beginS: number, untilS: number): number =>
    Math.max(Math.min(endS(count), untilS) - Math.max(count.startS, beginS), 0);
  const ratePerH = (read: (count: Count) => number, beginS = fromS, untilS = toS): number =>
    (60 * sumOf(known, (count) => (read(count) / count.minutes) * overlapS(count, beginS, untilS))) /
    sumOf(known, (count) => overlapS(count, beginS, untilS));
  const perHour = ratePerH(({ count }) => count!);
  const parts = Math.max(Math.round((toS - fromS) / QUARTER_S), 1);
  const profile = Array.from({ length: parts }, (_, part) => {
    const [beginS, untilS] = [part, part + 1].map((n) => fromS + (n * (toS - fromS)) / parts);
    const own = ratePerH(({ count }) => count!, beginS, untilS);
    return round(Number.isNaN(own) ? perHour : own, 2);
  });
  const heavyShare = round(ratePerH(({ heavy = 0 }) => heavy) / perHour, 4) || undefined;
  return {
    perHour: round(perHour, 2),
    profile,
    heavyShare,
    coverage: sumOf(known, (count) => overlapS(count, fromS, toS)) / (toS - fromS),
  };
}

/** The scenario in the period, with the turning counts as its demand. Its notices say which counts found no turn. */
export function withTurningCounts(scenario: Scenario, set: CountSet, { from, to }: CountedPeriod): Scenario {
  const [fromS, toS] = [from, to].map((time) => timeInCountsS(set, time));
  if (!(toS > fromS))
    throw new InputError(
      `the period ends before it starts; put ${optionName('to')} after ${optionName('from')}`,
    );
  const [series, notices] = [byDetector(set.counts), new Notices()];
  const places = placed(scenario, series);
  const traffic = trafficOf(places, series);
  const isCounted = [...traffic.values()].some((junction) => junction.vehicles(fromS, toS) > 0);
  if (!isCounted)
    throw new InputError(
      `no traffic was counted at the junctions of ${scenario.name} from ${from} to ${to}; check the day and the times`,
    );
  for (const [junction, [{ turn, isJunctionFound }]] of groupBy(places, (place) => [place.junction])) {
    const shiftS = traffic.get(junction)?.shiftS(fromS);
    if (!isJunctionFound) notices.add(`counted junctions left out, as ${turn as string}`, junction);
    else if (shiftS)
      notices.add(
        'junctions counted on another day',
        `${junction} on ${formatClock(fromS + shiftS, set.date).slice(0, 10)}`,
      );
  }
  const volumes = places.flatMap(({ id, junction, movement, turn, isJunctionFound }): TurnVolume | [] => {
    if (!isJunctionFound) return [];
    const shiftS = traffic.get(junction)!.shiftS(fromS);
    const { coverage, ...volume } = volumeOf(series.get(id)!, fromS + shiftS, toS + shiftS);
    if (coverage === 0) notices.add('turns left out, as they were not counted in the period', id);
    else if (typeof turn !== 'string') {
      if (coverage < 0.999) notices.add('turns counted in only a part of the period', id);
      return { from: turn.from.id, to: turn.to.id, name: movement, ...volume };
    } else if (volume.perHour > 0)
      notices.add(
        'counted turns left out, as the junction has no such turn',
        `${id}, ${Math.round(volume.perHour)} veh/h`,
      );
    return [];
  });
  for (const { id, turn } of places) {
    if (typeof turn === 'string' || !('onward' in turn) || !volumes.some(({ to }) => to === turn.to.id))
      continue;
    volumes.push(volumePassing(scenario.network, turn, volumes));
    notices.add('counted turns that take a slip road, and are reported where it ends', id);
  }
  const others =
    series.size -
    places.length -
    sum([...series.values()].map((own) => Number(own.every(({ count }) => count === null))));
  if (others > 0)
    notices.add("detectors left out, as they do not count a turn's motor vehicles", undefined, others);
  const midnightS = set.date ? Math.floor(fromS / SECONDS_PER_DAY) * SECONDS_PER_DAY : 0;
  const [beginS, untilS] = [fromS - midnightS, toS - midnightS];
  const date = set.date ? formatClock(midnightS, set.date).slice(0, 10) : scenario.date;
  const moved = {
    ...scenario,
    date,
    startS: beginS,
    durationS: toS - fromS,
    notices: [...scenario.notices, ...notices.list()],
  };
  return withTurningVolumes(moved, { beginS, endS: untilS, volumes });
}

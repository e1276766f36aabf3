// From counts by interval to what a detector saw in a period.
import {
  formatClock,
  InputError,
  optionName,
  parseClockS,
  SECONDS_PER_DAY,
  SECONDS_PER_HOUR,
} from '@cellway/base';
import { dayNumber, isDate, type Count, type CountSet } from '@cellway/formats';
import { groupBy } from '@cellway/network';
import { byDetector, endS, flowPerH, isSound, sumOf, weightedMean } from './series.ts';

export interface Observation {
  /** Null where `leftOut` says why there is none. */
  flowPerH: number | null;
  speedKmh: number | null;
  occupancy: number | null;
  /** The share of the period that has sound counts. */
  coverage: number;
  leftOut: string | null;
}

/** Three quarters of an hour still tell its flow. */
const LEAST_COVERAGE = 0.75;

/** Reads `2006-10-03T08:00` or `08:00` on the clock of a set's `startS`. An undated set holds for any day. */
export function timeInCountsS({ date }: CountSet, time: string): number {
  const [, day, clock] = /^(?:(\d{4}-\d\d-\d\d)[T ])?(.*)$/s.exec(time.trim())!;
  if (day && !isDate(day))
    throw new InputError(`"${time}" is not in the calendar; write it like 2006-10-03T08:00`);
  return parseClockS(clock) + (day && date ? (dayNumber(day) - dayNumber(date)) * SECONDS_PER_DAY : 0);
}

/** Each detector's hourly flow in a period, from its sound counts. An interval that juts out counts in proportion. */
export function observe({ date, counts }: CountSet, fromS: number, toS: number): Map<string, Observation> {
  if (!(toS > fromS))
    throw new InputError(
      `the period ends before it starts; put ${optionName('to')} after ${optionName('from')}`,
    );
  const withinS = (count: Count): number => Math.min(endS(count), toS) - Math.max(count.startS, fromS);
  const period = `from ${formatClock(fromS, date)} to ${formatClock(toS, date)}`;
  const observation = (series: readonly Count[]): Observation => {
    const inside = series.filter((count) => withinS(count) > 0);
    const sound = inside.filter(isSound);
    const coverage = Math.min(sumOf(sound, withinS) / (toS - fromS), 1);
    if (coverage < LEAST_COVERAGE) {
      const lack =
        coverage > 0
          ? `its counts cover only ${Math.round(coverage * 100)}% of the period`
          : `it has no counts ${period}`;
      const leftOut = inside.find(({ flag }) => flag)?.flag ?? lack;
      return { flowPerH: null, speedKmh: null, occupancy: null, coverage, leftOut };
    }
    const vehicles = (count: Count): number => (flowPerH(count) * withinS(count)) / SECONDS_PER_HOUR;
    return {
      flowPerH: weightedMean(sound, flowPerH, withinS),
      speedKmh: weightedMean(sound, ({ speedKmh }) => speedKmh, vehicles),
      occupancy: weightedMean(sound, ({ occupancy }) => occupancy, withinS),
      coverage,
      leftOut: null,
    };
  };
  return new Map([...byDetector(counts)].map(([detector, series]) => [detector, observation(series)]));
}

function addedUp(id: string, members: readonly string[], lanes: readonly Count[]): Count {
  const lacking = members.find((member) => !lanes.some((lane) => lane.detector === member && isSound(lane)));
  const { startS, minutes } = lanes[0];
  if (lacking !== undefined) {
    const reason = lanes.find(({ detector }) => detector === lacking)?.flag ?? 'missing: not measured';
    return {
      detector: id,
      startS,
      minutes,
      count: null,
      speedKmh: null,
      occupancy: null,
      flag: `${reason} (${lacking})`,
    };
  }
  const sound = lanes.filter(isSound);
  return {
    detector: id,
    startS,
    minutes,
    count: sumOf(sound, ({ count }) => count),
    speedKmh: weightedMean(
      sound,
      ({ speedKmh }) => speedKmh,
      ({ count }) => count,
    ),
    occupancy: weightedMean(sound, ({ occupancy }) => occupancy),
  };
}

/** The screened counts of the placed detectors only, with the loops of one site added up under its id. */
export function addUpLanes(
  set: CountSet,
  placed: readonly { id: string; members: readonly string[] }[],
): CountSet {
  const series = byDetector(set.counts);
  const counts = placed.flatMap(({ id, members }) => {
    const own = members.flatMap((member) => series.get(member) ?? []);
    if (members.length === 1) return own;
    const intervals = groupBy(own, ({ startS, minutes }) => [`${startS} ${minutes}`]);
    return [...intervals.values()]
      .map((lanes) => addedUp(id, members, lanes))
      .sort((a, b) => a.startS - b.startS);
  });
  return { date: set.date, isSimulated: set.isSimulated, counts };
}

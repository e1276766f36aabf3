import {
  formatClock,
  InputError,
  type Notice,
  Notices,
  optionName,
  round,
  SECONDS_PER_DAY,
} from '@cellway/base';
import { dayNumber, type Count, type CountSet } from '@cellway/formats';
import { groupBy } from '@cellway/network';
import { byDetector, isSound, median, weightedMean } from './series.ts';

export interface TypicalWeekday extends CountSet {
  /** The dates that were averaged. */
  days: string[];
  notices: Notice[];
}

/** A weekday with less than this share of the usual traffic is taken for a holiday. */
const HOLIDAY_SHARE = 0.75;

const dayOf = ({ startS }: Count): number => Math.floor(startS / SECONDS_PER_DAY);
const clockS = ({ startS }: Count): number => startS % SECONDS_PER_DAY;

/** One detector's counts for the same interval of different days. */
function slotsOf(series: readonly Count[]): Count[][] {
  const slots = groupBy(series, (count) => [`${clockS(count)} ${count.minutes}`]);
  return [...slots.values()].sort((a, b) => clockS(a[0]) - clockS(b[0]));
}

/** Each day is set against the usual counts of the detectors and times that it has itself. */
function holidaysAmong(
  allSeries: Iterable<readonly Count[]>,
  isWeekday: (day: number) => boolean,
): Set<number> {
  const surpluses = new Map<number, number>();
  for (const series of allSeries) {
    const slots = slotsOf(series.filter((count) => isSound(count) && isWeekday(dayOf(count))));
    for (const slot of slots.filter(({ length }) => length >= 3)) {
      const least = HOLIDAY_SHARE * median(slot.map(({ count }) => count!));
      for (const count of slot)
        surpluses.set(dayOf(count), (surpluses.get(dayOf(count)) ?? 0) + count.count! - least);
    }
  }
  return new Set([...surpluses].flatMap(([day, surplus]) => (surplus < 0 ? [day] : [])));
}

function meanOf(slot: readonly Count[]): Count {
  const sound = slot.filter(isSound);
  const heavy = weightedMean(sound, (count) => count.heavy ?? null);
  const rounded = (mean: number | null, decimals: number): number | null =>
    mean === null ? null : round(mean, decimals);
  return {
    detector: slot[0].detector,
    startS: clockS(slot[0]),
    minutes: slot[0].minutes,
    count: rounded(
      weightedMean(sound, ({ count }) => count),
      2,
    ),
    speedKmh: rounded(
      weightedMean(
        sound,
        ({ speedKmh }) => speedKmh,
        ({ count }) => count,
      ),
      2,
    ),
    occupancy: rounded(
      weightedMean(sound, ({ occupancy }) => occupancy),
      6,
    ),
    ...(heavy !== null && { heavy: round(heavy, 2) }),
    ...(sound.length === 0 ? { flag: 'missing: no weekday has a sound count' } : {}),
  };
}

/** As `typicalWeekday`. It goes through the detectors twice, and holds one at a time. */
export function typicalWeekdayOf(
  date: string | undefined,
  allSeries: () => Iterable<readonly Count[]>,
): TypicalWeekday {
  if (!date)
    throw new InputError(
      `the counts have no dates, so their weekdays are unknown; give ${optionName('date')}`,
    );
  const dateOf = (day: number): string => formatClock(day * SECONDS_PER_DAY, date).slice(0, 10);
  const firstDay = dayNumber(date);
  // Day 0, 1 January 1970, was a Thursday.
  const isWeekday = (day: number): boolean => (((firstDay + day + 3) % 7) + 7) % 7 < 5;
  const holidays = holidaysAmong(allSeries(), isWeekday);
  const isUsed = (day: number): boolean => isWeekday(day) && !holidays.has(day);
  const [ofDays, ofDetectors] = [new Notices(), new Notices()];
  const seen = new Set<number>();
  const means: Count[][] = [];
  for (const series of allSeries()) {
    for (const count of series) seen.add(dayOf(count));
    const used = series.filter((count) => isUsed(dayOf(count)));
    if (used.length === 0) ofDetectors.add('detectors with no weekday were left out', series[0].detector);
    for (const count of used)
      if (!isSound(count)) ofDetectors.add('flagged counts were left out of the means', count.detector);
    means.push(slotsOf(used).map(meanOf));
  }
  const days = [...seen].sort((a, b) => a - b);
  if (!days.some(isUsed))
    throw new InputError('the counts cover no day from Monday to Friday; use one of their days as it is');
  for (const day of days.filter((one) => !isUsed(one))) {
    ofDays.add(
      `${holidays.has(day) ? 'weekdays as quiet as holidays' : 'Saturdays and Sundays'} were left out`,
      dateOf(day),
    );
  }
  return {
    counts: means.flat(),
    days: days.filter(isUsed).map(dateOf),
    notices: [...ofDays.list(), ...ofDetectors.list()],
  };
}

/** The mean of Mondays to Fridays, without holidays and flagged counts, as one day with no date. */
export function typicalWeekday({ date, counts }: CountSet): TypicalWeekday {
  const allSeries = byDetector(counts);
  return typicalWeekdayOf(date, () => allSeries.values());
}

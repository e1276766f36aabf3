import { formatClock, InputError, type Notice, Notices, round, SECONDS_PER_DAY } from '@cellway/base';
import { dayNumber, type Count, type CountSet } from '@cellway/formats';
import { groupBy } from '@cellway/network';
import { byDetector, isSound, median, sumOf, weightedMean } from './series.ts';

export interface TypicalWeekday extends CountSet {
  /** The dates that were averaged. */
  days: string[];
  notices: Notice[];
}

/** A weekday with less than this share of the usual traffic is taken for a holiday. */
const HOLIDAY_SHARE = 0.75;

const dayOf = ({ startS }: Count): number => Math.floor(startS / SECONDS_PER_DAY);
const clockS = ({ startS }: Count): number => startS % SECONDS_PER_DAY;

/** The same detector's counts for the same interval of different days. */
function slotsOf(counts: readonly Count[]): Count[][] {
  return [...byDetector(counts).values()].flatMap((series) => {
    const slots = groupBy(series, (count) => [`${clockS(count)} ${count.minutes}`]);
    return [...slots.values()].sort((a, b) => clockS(a[0]) - clockS(b[0]));
  });
}

/** Each day is set against the usual counts of the detectors and times that it has itself. */
function holidaysAmong(counts: readonly Count[]): Set<number> {
  const pairs = slotsOf(counts.filter(isSound)).flatMap((slot) => {
    const usual = median(slot.map(({ count }) => count!));
    return slot.length < 3 ? [] : slot.map((count) => ({ day: dayOf(count), vehicles: count.count!, usual }));
  });
  const days = [...groupBy(pairs, ({ day }) => [day])];
  const quiet = days.filter(
    ([, own]) => sumOf(own, ({ vehicles }) => vehicles) < HOLIDAY_SHARE * sumOf(own, ({ usual }) => usual),
  );
  return new Set(quiet.map(([day]) => day));
}

function meanOf(slot: readonly Count[]): Count {
  const sound = slot.filter(isSound);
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
    ...(sound.length === 0 ? { flag: 'missing: no weekday has a sound count' } : {}),
  };
}

/** The mean of Mondays to Fridays, without holidays and flagged counts, as one day with no date. */
export function typicalWeekday({ date, counts }: CountSet): TypicalWeekday {
  if (!date) throw new InputError('the counts have no dates, so their weekdays are unknown; give --date');
  const notices = new Notices();
  const dateOf = (day: number): string => formatClock(day * SECONDS_PER_DAY, date).slice(0, 10);
  const firstDay = dayNumber(date);
  // Day 0, 1 January 1970, was a Thursday.
  const isWeekday = (day: number): boolean => (((firstDay + day + 3) % 7) + 7) % 7 < 5;
  const holidays = holidaysAmong(counts.filter((count) => isWeekday(dayOf(count))));
  const isUsed = (day: number): boolean => isWeekday(day) && !holidays.has(day);
  const allDays = [...new Set(counts.map(dayOf))].sort((a, b) => a - b);
  for (const day of allDays.filter((one) => !isUsed(one))) {
    notices.add(
      `${holidays.has(day) ? 'weekdays as quiet as holidays' : 'Saturdays and Sundays'} were left out`,
      dateOf(day),
    );
  }
  const used = counts.filter((count) => isUsed(dayOf(count)));
  if (used.length === 0)
    throw new InputError('the counts cover no day from Monday to Friday; use one of their days as it is');
  const kept = new Set(used.map(({ detector }) => detector));
  for (const id of byDetector(counts).keys())
    if (!kept.has(id)) notices.add('detectors with no weekday were left out', id);
  for (const count of used)
    if (!isSound(count)) notices.add('flagged counts were left out of the means', count.detector);
  return {
    counts: slotsOf(used).map(meanOf),
    days: allDays.filter(isUsed).map(dateOf),
    notices: notices.list(),
  };
}

// From the times in a file to the start and length of each interval.
import { InputError, round, SECONDS_PER_DAY, SECONDS_PER_HOUR } from '@cellway/base';
import { IANAZone } from 'luxon';
import { type Count, type Reading } from './count.ts';
import type { Stamp } from './row-times.ts';
import type { Measured } from './values.ts';

export interface Entry extends Stamp, Measured {
  detector: string;
  flag?: string;
}

/** What the headings say about the times and the counts. */
export interface Hints {
  stamp?: 'start' | 'end';
  /** Each time comes with its range or its interval's number. */
  isRanged: boolean;
  impliedLengthS?: number;
  countUnit?: 'hour' | 'flow';
}

const SHORTEST_S = 10;

export function noTimeOfDay(place: string): InputError {
  return new InputError(
    `${place}: the counts have no time of day, and daily or monthly figures cannot calibrate an hour; ` +
      'ask for hourly or finer counts, or name the column of times with --time-column',
  );
}

function commonest(stepsS: readonly number[]): { stepS: number; share: number } | undefined {
  const tally = new Map<number, number>();
  for (const stepS of stepsS) tally.set(stepS, (tally.get(stepS) ?? 0) + 1);
  const ranked = [...tally].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  if (ranked.length === 0) return undefined;
  // Where rows are missing, a multiple of the interval may be commoner than the interval.
  const frequent = ranked.filter(([stepS, times]) => ranked[0][0] % stepS === 0 && times >= ranked[0][1] / 4);
  const stepS = Math.min(...frequent.map(([step]) => step));
  return { stepS, share: stepsS.filter((step) => step % stepS === 0).length / stepsS.length };
}

function stepsByDetector(entries: readonly Entry[]): Map<string, number[]> {
  const stamps = new Map<string, Set<number>>();
  for (const { detector, stampS, offsetS = 0 } of entries) {
    stamps.set(detector, (stamps.get(detector) ?? new Set()).add(stampS - offsetS));
  }
  const stepsOf = (times: Set<number>): number[] => {
    const sorted = Float64Array.from(times).sort();
    const steps = Array.from(sorted.subarray(1), (timeS, at) => timeS - sorted[at]);
    // Loggers' clocks wander by a few seconds.
    return steps.map((stepS) => (stepS > 280 ? Math.round(stepS / 60) * 60 : stepS));
  };
  return new Map([...stamps].map(([detector, times]) => [detector, stepsOf(times)]));
}

/** Each detector's interval, from the spacing of its rows; one with few rows follows the file. */
function fillLengths(entries: Entry[], hints: Hints, { file, options }: Reading): void {
  const open = entries.filter((entry) => entry.lengthS === undefined);
  const givenS = options.minutes === undefined ? hints.impliedLengthS : options.minutes * 60;
  if (givenS !== undefined) for (const entry of open) entry.lengthS = givenS;
  if (givenS !== undefined || open.length === 0) return;
  const steps = stepsByDetector(open);
  const usual = commonest([...steps.values()].flat());
  if (!usual || usual.share < 0.7 || usual.stepS < SHORTEST_S || usual.stepS >= SECONDS_PER_DAY / 4) {
    const problem = !usual ? 'each detector has one time only' : 'the times are uneven or far apart';
    throw new InputError(
      `${file}: ${problem}, so the length of an interval is unknown; give it with --minutes`,
    );
  }
  const lengths = new Map<string, number>();
  for (const [detector, own] of steps) {
    const found = commonest(own);
    const isSure = found && own.length >= 3 && found.share >= 0.7 && found.stepS <= SECONDS_PER_HOUR;
    lengths.set(detector, isSure ? found.stepS : usual.stepS);
  }
  for (const entry of open) entry.lengthS = lengths.get(entry.detector);
}

const shareOf = (entries: readonly Entry[], holds: (entry: Entry) => boolean): number =>
  entries.filter(holds).length / entries.length;

/** How far each stamp lies after the start of its interval. */
function stampRule(entries: Entry[], hints: Hints, reading: Reading): (entry: Entry) => number {
  const { options, notices, recognised } = reading;
  const beforeEndS = ({ clockS, lengthS = 0 }: Entry): number => lengthS - (clockS % lengthS);
  const isLastMinute = shareOf(entries, (entry) => entry.lengthS! >= 300 && beforeEndS(entry) <= 60) > 0.8;
  if (isLastMinute && !hints.isRanged && options.stamp !== 'start') {
    recognised.stamp = 'the last minute of each interval';
    return ({ clockS, lengthS = 0 }) => clockS % lengthS || lengthS;
  }
  const endsAtMidnight = entries.some(({ clockS }) => clockS === SECONDS_PER_DAY);
  const isWithinDay = entries.every(({ clockS }) => clockS > 0 && clockS <= SECONDS_PER_DAY);
  const evident = hints.stamp ?? (endsAtMidnight && isWithinDay ? 'end' : undefined);
  const stamp = hints.isRanged ? 'start' : (options.stamp ?? evident);
  if (hints.isRanged && options.stamp === 'end')
    notices.add('--stamp was not used, since the file gives whole intervals');
  if (!stamp)
    notices.add(
      'the file does not say which end of an interval its times mark; the start was assumed (--stamp)',
    );
  recognised.stamp = `the ${stamp ?? 'start'} of each interval`;
  return stamp === 'end' ? ({ lengthS = 0 }) => lengthS : () => 0;
}

/** The local offset at an instant, which across a clock change differs between an interval's two ends. */
function offsetRule(
  entries: Entry[],
  { options, notices }: Reading,
): (instantS: number) => number | undefined {
  const offsets = new Map<number, number>();
  if (options.timeZone) {
    const zone = IANAZone.create(options.timeZone);
    return (instantS) => {
      if (!offsets.has(instantS)) offsets.set(instantS, zone.offset(instantS * 1000) * 60);
      return offsets.get(instantS);
    };
  }
  for (const { stampS, offsetS } of entries)
    if (offsetS !== undefined) offsets.set(stampS - offsetS, offsetS);
  if (offsets.size > 0 && [...offsets.values()].every((offsetS) => offsetS === 0)) {
    notices.add('the times are in UTC and were kept so; give --time-zone to make them local');
  }
  return (instantS) => offsets.get(instantS);
}

function isHourlyRate(entries: readonly Entry[], hints: Hints, { file, options, notices }: Reading): boolean {
  if (options.countUnit) return options.countUnit === 'hour';
  const others = entries.filter(({ lengthS, count }) => lengthS !== SECONDS_PER_HOUR && count > 0);
  if (others.length === 0 || !hints.countUnit) return false;
  if (hints.countUnit === 'hour') {
    notices.add('hourly rates were turned into vehicles per interval (--count-unit)');
    return true;
  }
  const areScaled = others.every(
    ({ count, lengthS = 0 }) => lengthS <= 1200 && (count * lengthS) % SECONDS_PER_HOUR === 0,
  );
  if (areScaled && new Set(others.map(({ count }) => count)).size >= 12) {
    throw new InputError(
      `${file}: every flow is a multiple of ${SECONDS_PER_HOUR / others[0].lengthS!}, as hourly rates would be; ` +
        'say which they are with --count-unit hour or --count-unit interval',
    );
  }
  notices.add('flows were taken as vehicles per interval, not per hour (--count-unit)');
  return false;
}

export function orNull(value: number, decimals: number): number | null {
  return Number.isNaN(value) ? null : round(value, decimals);
}

export function toCounts(entries: Entry[], hints: Hints, reading: Reading): Count[] {
  fillLengths(entries, hints, reading);
  if (entries.every(({ lengthS = 0 }) => lengthS >= SECONDS_PER_DAY)) throw noTimeOfDay(reading.file);
  const afterStartS = stampRule(entries, hints, reading);
  const offsetAt = offsetRule(entries, reading);
  const isRate = isHourlyRate(entries, hints, reading);
  return entries.map((entry) => {
    const { detector, offsetS, lengthS = 0, count, speedKmh, flag } = entry;
    const writtenS = entry.stampS - afterStartS(entry);
    const shiftS = offsetS === undefined ? 0 : (offsetAt(writtenS - offsetS) ?? offsetS) - offsetS;
    return {
      detector,
      startS: writtenS + shiftS,
      minutes: round(lengthS / 60, 4),
      count: orNull(isRate ? (count * lengthS) / SECONDS_PER_HOUR : count, 3),
      // Without a vehicle there is no speed, whatever the logger wrote.
      speedKmh: count === 0 ? null : orNull(speedKmh, 2),
      occupancy: orNull(entry.occupancy, 6),
      ...(flag ? { flag } : {}),
    };
  });
}

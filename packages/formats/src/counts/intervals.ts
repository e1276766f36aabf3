// From the times in a file to the start and length of each interval.
import { InputError, optionName, round, SECONDS_PER_DAY, SECONDS_PER_HOUR } from '@cellway/base';
import { IANAZone } from 'luxon';
import type { Part, Share } from './parts.ts';
import type { Reading } from './count.ts';
import type { Stamp } from './row-times.ts';
import type { Measured } from './values.ts';

export interface Entry extends Stamp, Measured {
  flag?: string;
  heavy?: number;
  share?: Share;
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
const SAMPLE_ENTRIES = 20_000;

export function noTimeOfDay(place: string): InputError {
  return new InputError(
    `${place}: the counts have no time of day, and daily or monthly figures cannot calibrate an hour; ` +
      `ask for hourly or finer counts, or name the column of times with ${optionName('timeColumn')}`,
  );
}

/** How often each step from one time to the next occurs. */
type Steps = Map<number, number>;

function commonest(steps: Steps): { stepS: number; share: number; steps: number } | undefined {
  const ranked = [...steps].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  if (ranked.length === 0) return undefined;
  // Where rows are missing, a multiple of the interval may be commoner than the interval.
  const frequent = ranked.filter(([stepS, times]) => ranked[0][0] % stepS === 0 && times >= ranked[0][1] / 4);
  const stepS = Math.min(...frequent.map(([step]) => step));
  const tally = (some: typeof ranked): number => some.reduce((sum, [, times]) => sum + times, 0);
  return {
    stepS,
    share: tally(ranked.filter(([step]) => step % stepS === 0)) / tally(ranked),
    steps: tally(ranked),
  };
}

function stepsOf(entries: readonly Entry[]): Steps {
  const instantsS = new Float64Array(entries.map(({ stampS, offsetS = 0 }) => stampS - offsetS)).sort();
  const steps: Steps = new Map();
  for (let at = 1; at < instantsS.length; at++) {
    const exactS = instantsS[at] - instantsS[at - 1];
    // Loggers' clocks wander by a few seconds.
    const stepS = exactS > 280 ? Math.round(exactS / 60) * 60 : exactS;
    if (stepS > 0) steps.set(stepS, (steps.get(stepS) ?? 0) + 1);
  }
  return steps;
}

/** What a first pass over a table's detectors learns of its times. */
export class TimeSurvey {
  /** Of the detectors whose rows give no length. */
  readonly steps = new Map<string, Steps>();
  readonly sample: { detector: string; entry: Entry }[] = [];
  /** The offset from UTC that is written at each instant. */
  readonly offsets = new Map<number, number>();
  endsAtMidnight = false;
  isWithinDay = true;
  private seen = 0;

  /** @param size About how many entries there will be. */
  constructor(private readonly size: number) {}

  add(detector: string, entries: readonly Entry[]): void {
    const stride = Math.ceil(this.size / SAMPLE_ENTRIES);
    const open = entries.filter(({ lengthS }) => lengthS === undefined);
    if (open.length > 0) this.steps.set(detector, stepsOf(open));
    for (const entry of entries) {
      const { stampS, clockS, offsetS } = entry;
      if (this.seen++ % stride === 0) this.sample.push({ detector, entry: { ...entry } });
      if (offsetS !== undefined) this.offsets.set(stampS - offsetS, offsetS);
      this.endsAtMidnight ||= clockS === SECONDS_PER_DAY;
      this.isWithinDay &&= clockS > 0 && clockS <= SECONDS_PER_DAY;
    }
  }
}

/** Each detector's interval, from the spacing of its rows; one with few rows follows the file. */
function lengthRule(
  { steps }: TimeSurvey,
  hints: Hints,
  { file, options }: Reading,
): (detector: string) => number {
  const givenS = options.minutes === undefined ? hints.impliedLengthS : options.minutes * 60;
  if (givenS !== undefined || steps.size === 0) return () => givenS!;
  const all: Steps = new Map();
  for (const own of steps.values())
    for (const [stepS, times] of own) all.set(stepS, (all.get(stepS) ?? 0) + times);
  const usual = commonest(all);
  if (!usual || usual.share < 0.7 || usual.stepS < SHORTEST_S || usual.stepS >= SECONDS_PER_DAY / 4) {
    const problem = !usual ? 'each detector has one time only' : 'the times are uneven or far apart';
    throw new InputError(
      `${file}: ${problem}, so the length of an interval is unknown; give it with ${optionName('minutes')}`,
    );
  }
  const lengths = new Map<string, number>();
  for (const [detector, own] of steps) {
    const found = commonest(own);
    if (found && found.steps >= 3 && found.share >= 0.7 && found.stepS <= SECONDS_PER_HOUR)
      lengths.set(detector, found.stepS);
  }
  return (detector) => lengths.get(detector) ?? usual.stepS;
}

const shareOf = (entries: readonly Entry[], holds: (entry: Entry) => boolean): number =>
  entries.filter(holds).length / entries.length;

/** How far each stamp lies after the start of its interval. */
function stampRule(
  entries: Entry[],
  { endsAtMidnight, isWithinDay }: TimeSurvey,
  hints: Hints,
  reading: Reading,
): (entry: Entry) => number {
  const { options, notices, recognised } = reading;
  const beforeEndS = ({ clockS, lengthS = 0 }: Entry): number => lengthS - (clockS % lengthS);
  const isLastMinute = shareOf(entries, (entry) => entry.lengthS! >= 300 && beforeEndS(entry) <= 60) > 0.8;
  if (isLastMinute && !hints.isRanged && options.stamp !== 'start') {
    recognised.stamp = 'the last minute of each interval';
    return ({ clockS, lengthS = 0 }) => clockS % lengthS || lengthS;
  }
  const evident = hints.stamp ?? (endsAtMidnight && isWithinDay ? 'end' : undefined);
  const stamp = hints.isRanged ? 'start' : (options.stamp ?? evident);
  if (hints.isRanged && options.stamp === 'end')
    notices.add(`${optionName('stamp')} was not used, since the file gives whole intervals`);
  if (!stamp)
    notices.add(
      `the file does not say which end of an interval its times mark; the start was assumed (${optionName('stamp')})`,
    );
  recognised.stamp = `the ${stamp ?? 'start'} of each interval`;
  return stamp === 'end' ? ({ lengthS = 0 }) => lengthS : () => 0;
}

/** The local offset at an instant, which across a clock change differs between an interval's two ends. */
function offsetRule(
  written: ReadonlyMap<number, number>,
  { options, notices }: Reading,
): (instantS: number) => number | undefined {
  if (options.timeZone) {
    const offsets = new Map<number, number>();
    const zone = IANAZone.create(options.timeZone);
    return (instantS) => {
      if (!offsets.has(instantS)) offsets.set(instantS, zone.offset(instantS * 1000) * 60);
      return offsets.get(instantS);
    };
  }
  if (written.size > 0 && [...written.values()].every((offsetS) => offsetS === 0)) {
    notices.add(`the times are in UTC and were kept so; give ${optionName('timeZone')} to make them local`);
  }
  return (instantS) => written.get(instantS);
}

function isHourlyRate(entries: readonly Entry[], hints: Hints, { file, options, notices }: Reading): boolean {
  if (options.countUnit) return options.countUnit === 'hour';
  const others = entries.filter(({ lengthS, count }) => lengthS !== SECONDS_PER_HOUR && count > 0);
  if (others.length === 0 || !hints.countUnit) return false;
  if (hints.countUnit === 'hour') {
    notices.add(`hourly rates were turned into vehicles per interval (${optionName('countUnit')})`);
    return true;
  }
  const areScaled = others.every(
    ({ count, lengthS = 0 }) => lengthS <= 1200 && (count * lengthS) % SECONDS_PER_HOUR === 0,
  );
  if (areScaled && new Set(others.map(({ count }) => count)).size >= 12) {
    throw new InputError(
      `${file}: every flow is a multiple of ${SECONDS_PER_HOUR / others[0].lengthS!}, as hourly rates would be; ` +
        `say which they are with ${optionName('countUnit', 'hour')} or ${optionName('countUnit', 'interval')}`,
    );
  }
  notices.add(`flows were taken as vehicles per interval, not per hour (${optionName('countUnit')})`);
  return false;
}

export function orNull(value: number, decimals: number): number | null {
  return Number.isNaN(value) ? null : Number.isInteger(value) ? value + 0 : round(value, decimals);
}

/** Settles what the table's times and figures mean, and gives the way from an entry to its count. */
export function countRule(
  survey: TimeSurvey,
  hints: Hints,
  reading: Reading,
): (detector: string, entry: Entry) => Part {
  const lengthOf = lengthRule(survey, hints, reading);
  const sample = survey.sample.map(({ detector, entry }) => ({
    ...entry,
    lengthS: entry.lengthS ?? lengthOf(detector),
  }));
  if (sample.every(({ lengthS }) => lengthS >= SECONDS_PER_DAY)) throw noTimeOfDay(reading.file);
  const afterStartS = stampRule(sample, survey, hints, reading);
  const offsetAt = offsetRule(survey.offsets, reading);
  const isRate = isHourlyRate(sample, hints, reading);
  return (detector, entry) => {
    const { offsetS, count, speedKmh, flag, heavy, share } = entry;
    const lengthS = (entry.lengthS ??= lengthOf(detector));
    const writtenS = entry.stampS - afterStartS(entry);
    const shiftS = offsetS === undefined ? 0 : (offsetAt(writtenS - offsetS) ?? offsetS) - offsetS;
    const part: Part = {
      detector,
      startS: writtenS + shiftS,
      minutes: orNull(lengthS / 60, 4)!,
      count: orNull(isRate ? (count * lengthS) / SECONDS_PER_HOUR : count, 3),
      // Without a vehicle there is no speed, whatever the logger wrote.
      speedKmh: count === 0 ? null : orNull(speedKmh, 2),
      occupancy: orNull(entry.occupancy, 6),
    };
    if (heavy !== undefined) part.heavy = heavy;
    if (flag) part.flag = flag;
    if (share) part.share = share;
    return part;
  };
}

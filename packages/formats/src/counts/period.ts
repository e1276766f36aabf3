// Keeps only the period that was asked for.
import { InputError, parseClockS, SECONDS_PER_DAY } from '@cellway/base';
import type { SheetRow } from '../table/sheet.ts';
import { type Count, type CountOptions, dayNumber, isDate, type Reading } from './count.ts';
import type { Frame } from './frame.ts';
import { dayOf, parseMoment, parseNumericDate } from './moments.ts';
import { dateOfParts, findTimeDown } from './time-down.ts';
import { optionFor } from './option-names.ts';

/** From 1970, or else from each midnight. */
export interface Period {
  fromS: number;
  toS: number;
  isDated: boolean;
}

/** A time zone or a stamp at the end can move a row into the next day. */
const MARGIN_DAYS = 1;
/** Enough to include a day after the twelfth, which shows the order of a date's figures. */
const WITNESS_DATES = 40;
const MOST_REMEMBERED = 200_000;

export function periodOf({ period = {} }: CountOptions): Period | undefined {
  const [from, to] = [period.from, period.to].map((time) => {
    if (time === undefined) return undefined;
    const [, day, clock] = /^(?:(\d{4}-\d\d-\d\d)[T ]?)?(.*)$/s.exec(time.trim())!;
    if (day && !isDate(day))
      throw new InputError(`"${time}" is not in the calendar; write it like 2024-01-31T08:00`);
    return { day: day ? dayNumber(day) : undefined, clockS: day && clock === '' ? 0 : parseClockS(clock) };
  });
  if (!from && !to) return undefined;
  const day = from?.day ?? to?.day;
  const timeS = (end: typeof from): number | undefined =>
    end && (end.day ?? day ?? 0) * SECONDS_PER_DAY + end.clockS;
  const [fromS = -Infinity, toS = Infinity] = [timeS(from), timeS(to)];
  if (toS <= fromS)
    throw new InputError(
      `the period ends before it starts; put ${optionFor('to')} after ${optionFor('from')}`,
    );
  return { fromS, toS, isDated: day !== undefined };
}

/** Counts without dates hold for any day. */
export function periodRule(period: Period, areDated: boolean): (count: Count) => boolean {
  const [isDaily, startDay] = [
    !period.isDated,
    Math.floor((period.fromS > -Infinity ? period.fromS : period.toS) / SECONDS_PER_DAY),
  ];
  const shiftS = period.isDated && !areDated ? startDay * SECONDS_PER_DAY : 0;
  return ({ startS, minutes }) => {
    const beginS = isDaily && areDated ? startS % SECONDS_PER_DAY : startS + shiftS;
    return beginS < period.toS && beginS + minutes * 60 > period.fromS;
  };
}

/** Drops the rows whose date cannot be in the period, whichever of its figures is the day, before they take memory. */
export function* rowsNearPeriod(
  batches: Iterable<SheetRow[]>,
  first: Frame,
  reading: Reading,
): Iterable<SheetRow[]> {
  const period = periodOf(reading.options);
  const columns = findTimeDown(first, reading).date?.columns;
  if (!period?.isDated || !columns) return yield* batches;
  const [firstDay, lastDay] = [
    period.fromS / SECONDS_PER_DAY - 1 - MARGIN_DAYS,
    period.toS / SECONDS_PER_DAY + MARGIN_DAYS,
  ];
  const witnesses = new Set<string>();
  const verdicts = new Map<string, boolean>();
  let [isNear, dropped] = [true, 0];
  const keeps = ({ cells }: SheetRow): boolean => {
    const text =
      columns.length === 1 ? cells[columns[0].index] : columns.map(({ index }) => cells[index]).join('\n');
    // A row with no date of its own has that of the row above.
    if (!text) return isNear;
    if (verdicts.has(text)) return (isNear = verdicts.get(text)!);
    const date = (
      columns.length > 1 ? dateOfParts(text.split('\n')) : (parseMoment(text) ?? parseNumericDate(text))
    )?.date;
    const days = date
      ? (['dmy', 'mdy', 'ymd'] as const).map((order) => dayOf(date, order)).filter(Number.isFinite)
      : [];
    isNear = days.length === 0 || days.some((day) => day > firstDay && day < lastDay);
    if (verdicts.size > MOST_REMEMBERED) verdicts.clear();
    verdicts.set(text, isNear);
    if (isNear || date!.order || witnesses.size >= WITNESS_DATES || witnesses.has(`${date!.figures}`))
      return isNear;
    witnesses.add(`${date!.figures}`);
    return true;
  };
  for (const rows of batches) {
    const kept = rows.filter(keeps);
    dropped += rows.length - kept.length;
    yield kept;
  }
  if (dropped > 0)
    reading.notices.add('rows of days outside the period were passed over', undefined, dropped);
}

// The columns that say when a row was counted.
import { SECONDS_PER_DAY } from '@cellway/base';
import { type Coded, combined } from '../table/coded.ts';
import { parseNumber } from '../table/numbers.ts';
import { plainWords } from '../text/names.ts';
import { type Reading } from './count.ts';
import { distinctCount, headerError, namedColumn, type Column, type Frame } from './frame.ts';
import { monthNumber, parseMoment, parseNumericDate, type Moment } from './moments.ts';
import { isOnly, NO_VALUE, without, WORDS } from './vocabulary.ts';

/** One or more columns read as a moment for each row. */
export interface TimeSource {
  columns: Column[];
  moments: Coded<Moment | undefined>;
  /** The interval that the column's kind implies, as a column of hours does. */
  impliedLengthS?: number;
}

export interface TimeDown {
  date?: TimeSource;
  clock?: TimeSource;
  /** The interval's other end, or its length. */
  end?: TimeSource;
  duration?: Column;
}

const numberIn = (cell: string): number => parseNumber(cell, cell.includes(',') ? ',' : '.');

function sourceOf(column: Column, parse: (cell: string) => Moment | undefined): TimeSource {
  return { columns: [column], moments: column.cells.map(parse) };
}

function mostly(source: TimeSource, holds: (moment: Moment) => boolean): boolean {
  const written = source.columns[0].cells.count((cell) => !NO_VALUE.test(cell));
  return source.moments.count((moment) => moment !== undefined && holds(moment)) > written / 2;
}

const hasDates = (source: TimeSource): boolean => mostly(source, (moment) => moment.date !== undefined);

/** A date with 00:00:00 on every row has no time of day. */
function hasClocks(source: TimeSource): boolean {
  if (!mostly(source, () => true)) return false;
  return source.moments.values.some(
    (moment) => moment?.clockS !== undefined && (moment.clockS > 0 || !moment.date),
  );
}

/** Times written as plain numbers: an hour, `815`, `8.15`, a fraction of a day, or the interval's number. */
function numericClocks(column: Column): TimeSource | undefined {
  const cells = column.cells.values.filter((cell) => !Number.isNaN(numberIn(cell)));
  const values = cells.map(numberIn);
  const [least, most] = [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), 0),
  ];
  const scaled = (toS: (value: number) => number): TimeSource =>
    sourceOf(column, (cell) =>
      Number.isNaN(numberIn(cell)) ? undefined : { clockS: Math.round(toS(numberIn(cell))) },
    );
  const fromHhmm = (hhmm: number): number => Math.floor(hhmm / 100) * 3600 + (hhmm % 100) * 60;
  const isIndex = /interval|period/.test(column.words);
  if (values.length === 0 || least < 0) return undefined;
  if (!values.every(Number.isInteger)) {
    if (most <= 1) return scaled((days) => days * SECONDS_PER_DAY);
    const areDotted = most <= 24 && cells.every((cell) => /^\d+[.,][0-5]\d$/.test(cell));
    return areDotted ? scaled((value) => fromHhmm(Math.round(value * 100))) : undefined;
  }
  if (/ (s|sec|seconds)$/.test(column.words)) return most < 1e8 ? scaled((seconds) => seconds) : undefined;
  if (isIndex && least <= 1 && [24, 48, 96, 288].includes(most - least + 1) && values.length > most / 2) {
    const lengthS = SECONDS_PER_DAY / (most - least + 1);
    const source = scaled((index) => (index - least) * lengthS);
    return { ...source, moments: source.moments.map((moment) => moment && { ...moment, lengthS }) };
  }
  // A subtotal among the hours must not turn them all into minutes.
  if (!isIndex && column.cells.count((cell) => numberIn(cell) > 24) <= column.cells.length / 5) {
    const source = sourceOf(column, (cell) =>
      numberIn(cell) <= 24 ? { clockS: numberIn(cell) * 3600 } : undefined,
    );
    return { ...source, impliedLengthS: 3600 };
  }
  const isHhmm = (value: number): boolean => value <= 2400 && value % 100 < 60;
  const strays = column.cells.count((cell) => numberIn(cell) >= 0 && !isHhmm(numberIn(cell)));
  if (most >= 100 && strays <= column.cells.length / 20)
    return sourceOf(column, (cell) =>
      isHhmm(numberIn(cell)) ? { clockS: fromHhmm(numberIn(cell)) } : undefined,
    );
  return least === 0 && values.length > 3 ? sinceMidnight(values, most, scaled) : undefined;
}

/** Minutes or seconds from midnight, told from each other and from `hhmmss` by their range and steps. */
function sinceMidnight(
  values: number[],
  most: number,
  scaled: (toS: (value: number) => number) => TimeSource,
): TimeSource | undefined {
  const allStep = (step: number): boolean => values.every((value) => value % step === 0);
  if (most >= 60 && most <= 1440 && allStep(5)) return scaled((minutes) => minutes * 60);
  const mayBeHhmmss = allStep(100) && values.every((value) => value % 10_000 < 6000) && most >= 10_000;
  return most > 2400 && most <= SECONDS_PER_DAY && allStep(60) && !mayBeHhmmss
    ? scaled((seconds) => seconds)
    : undefined;
}

/** True of `Start time` and `hour_of_day`, and not of `Travel time` or `Flow (Veh/Hour)`. */
function namesOnlyTime(words: string): boolean {
  const rest = without(words, WORDS.time, WORDS.hour, WORDS.date, WORDS.start, WORDS.end);
  return rest !== words && /^((of|local|utc|count|no|number|index|s|sec|seconds)( |$))*$/.test(rest);
}

function readColumn(column: Column, isNamed = false): TimeSource | undefined {
  if (column.kind === 'moment' || (isNamed && column.kind === 'text')) return sourceOf(column, parseMoment);
  if (column.kind !== 'number') return undefined;
  if (isNamed || WORDS.date.test(column.words) || namesOnlyTime(column.words)) {
    // Under "Time", six digits are hours, minutes and seconds.
    const isClock =
      !isNamed && !WORDS.date.test(column.words) && column.cells.values.some((cell) => /^\d{6}$/.test(cell));
    const dates = sourceOf(column, isClock ? () => undefined : parseNumericDate);
    const startsAtZero = column.cells.values.includes('0');
    if (hasDates(dates) && !startsAtZero && !/ (s|sec|seconds|id)$/.test(column.words)) return dates;
  }
  const namesClock =
    namesOnlyTime(column.words) && [WORDS.time, WORDS.hour].some((word) => word.test(column.words));
  return isNamed || namesClock ? numericClocks(column) : undefined;
}

function splitDate(frame: Frame): TimeSource | undefined {
  const [year, month, day] = [WORDS.year, WORDS.month, WORDS.day].map((part) =>
    frame.columns.find(({ words }) => isOnly(part, words.replace(/ (of (month|year|data)|record)$/, ''))),
  );
  if (!year || !month) return daysOfTitledMonth(frame);
  if (day?.kind !== 'number') return undefined;
  const columns = [day, month, year];
  const cells = combined(
    columns.map((column) => column.cells),
    frame.lines.length,
  );
  return { columns, moments: cells.map(dateOfParts) };
}

/** A month's report numbers its days, and names the month in its title. */
function daysOfTitledMonth({ columns, title, earlier, sheet }: Frame): TimeSource | undefined {
  const day = columns.find(
    ({ kind, words }) => kind === 'number' && (isOnly(WORDS.day, words) || isOnly(WORDS.date, words)),
  );
  if (!day) return undefined;
  const texts = [...title.toReversed(), { cells: [sheet.name ?? ''] }, ...earlier].map(({ cells }) =>
    plainWords(cells.join(' ')),
  );
  const months = texts.flatMap((words) => [...words.matchAll(/\b([a-z]{3,9}) ((?:19|20)\d\d)\b/g)]);
  const [, month, year] = months.find(([, word]) => monthNumber(word) > 0) ?? [];
  return month ? sourceOf(day, (cell) => dateOfParts([cell, month, year])) : undefined;
}

export function dateOfParts([day, month, year]: readonly string[]): Moment | undefined {
  const monthOfYear = numberIn(month) || monthNumber(plainWords(month));
  const figures: [number, number, number] = [numberIn(year), monthOfYear, numberIn(day)];
  return figures.some(Number.isNaN) ? undefined : { date: { figures, order: 'ymd' } };
}

function withMinutes(clock: TimeSource | undefined, frame: Frame): TimeSource | undefined {
  const minute = frame.columns.find(({ words, kind }) => kind === 'number' && isOnly(WORDS.minute, words));
  if (!clock?.impliedLengthS || !minute) return clock;
  const moments = combined([clock.columns[0].cells, minute.cells], frame.lines.length).map((cells) => {
    const [hours, minutes] = cells.map(numberIn);
    return hours <= 24 && minutes >= 0 && minutes <= 60 ? { clockS: hours * 3600 + minutes * 60 } : undefined;
  });
  return { columns: [...clock.columns, minute], moments };
}

export function marksEnd({ columns: [{ words }] }: TimeSource): boolean {
  return WORDS.end.test(words) && !WORDS.start.test(words);
}

/** Written times before numbered ones, starts before ends, and then the one that tells most rows apart. */
function best(sources: readonly TimeSource[]): TimeSource | undefined {
  const ranked = sources.map((source) => {
    const [column] = source.columns;
    const variety = distinctCount(column);
    const isKept = !WORDS.bookkeeping.test(column.words);
    const isLocal = !/utc|gmt/.test(column.words);
    const keys = [isKept, variety > 1, column.kind === 'moment', !marksEnd(source), isLocal, variety];
    return { source, keys: keys.map(Number) };
  });
  ranked.sort((a, b) => b.keys.map((key, at) => key - a.keys[at]).find((lead) => lead !== 0) ?? 0);
  return ranked[0]?.source;
}

function namedSource(
  frame: Frame,
  name: string | undefined,
  what: 'dates' | 'times',
): TimeSource | undefined {
  if (name === undefined) return undefined;
  const source = readColumn(namedColumn(frame, name), true);
  if (source && (what === 'dates' ? hasDates : hasClocks)(source)) return source;
  throw headerError(
    frame,
    `column "${name}" holds no ${what} like 2024-01-31 08:00; name another or rewrite it`,
  );
}

function durationColumn(frame: Frame, taken: readonly Column[]): Column | undefined {
  return frame.columns.find((column) => {
    const rest = without(column.words, WORDS.duration, WORDS.minute).replace(/^(length|time)( |$)/, '');
    const isNamed = WORDS.duration.test(column.words) && /^(|in|s|sec|seconds)$/.test(rest);
    if (!isNamed || column.kind !== 'number' || taken.includes(column)) return false;
    // "Interval" may also be the number of the interval within its day.
    return (
      !/^(time )?(interval|period)\w*$/.test(column.words) ||
      (distinctCount(column) === 1 && numberIn(column.cells.at(0)) > 1)
    );
  });
}

export function findTimeDown(frame: Frame, { options }: Reading): TimeDown {
  const sources = frame.columns.flatMap((column) => readColumn(column) ?? []);
  const clocks = sources.filter(hasClocks);
  const stamped = sources.filter(
    ({ columns: [column] }) => isOnly(WORDS.start, column.words) && column.kind === 'moment',
  );
  const atMidnight = stamped.find((source) => mostly(source, (moment) => moment.clockS !== undefined));
  const clock = withMinutes(
    namedSource(frame, options.timeColumn, 'times') ?? best(clocks) ?? atMidnight,
    frame,
  );
  const date =
    namedSource(frame, options.dateColumn, 'dates') ??
    (clock && hasDates(clock) && !isOnEpochDay(clock) ? clock : undefined) ??
    best(sources.filter((source) => hasDates(source) && !isOnEpochDay(source))) ??
    splitDate(frame);
  const ends = clocks.filter((source) => marksEnd(source) && distinctCount(source.columns[0]) > 1);
  const end = clock && !marksEnd(clock) ? best(ends) : undefined;
  return { date, clock, end, duration: durationColumn(frame, clock?.columns ?? []) };
}

/** Databases and spreadsheets put a bare time of day on a day around 1900. */
function isOnEpochDay(source: TimeSource): boolean {
  return mostly(
    source,
    ({ date }) => date?.figures.some((figure) => figure === 1899 || figure === 1900) ?? false,
  );
}

export function timeColumns({ date, clock, end }: TimeDown): Column[] {
  return [...new Set([date, clock, end].flatMap((source) => source?.columns ?? []))];
}

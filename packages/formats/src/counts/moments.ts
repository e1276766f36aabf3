// Dates and times as they are written in a cell, before the file has shown which figure is the day.
import { SECONDS_PER_DAY } from '@cellway/base';
import { type DateOrder } from './count.ts';
import { isOnly, WORDS } from './vocabulary.ts';

export interface WrittenDate {
  figures: [number, number, number];
  /** Absent for `01/02/2024`. */
  order?: DateOrder;
  /** True of `240131`. */
  mayStartWithYear?: boolean;
  /** Where it is written before the date; 0 is Sunday. */
  weekday?: number;
}

export interface Moment {
  date?: WrittenDate;
  clockS?: number;
  /** Where the cell is a range such as `7:00-8:00`. */
  lengthS?: number;
  /** Of a heading such as `:15`: how far into its row's hour it starts. */
  withinS?: number;
  /** Of a heading that is just the name of a day; 0 is Sunday. */
  weekday?: number;
  /** Of a heading such as `PM`: where its half of the day starts. */
  halfS?: number;
  /** Ahead of UTC. */
  offsetS?: number;
}

const MONTHS =
  'jan|ene|gen feb|fev mar|maa|mrz|mrt apr|avr|abr ma[iyg]|mei jun|juin|giu jul|juil|lug aug|aou|ago se[pt] o[ckut]t nov de[cz]|dic'
    .split(' ')
    .map((starts) => new RegExp(`^(${starts})`));
const CLOCK = /^(\d{1,2})(?:[:h.](\d\d)(?::(\d\d(?:[.,]\d+)?))?)? ?(h|uhr|[ap]\.? ?m?\.?)?$/;
const SPREADSHEET_EPOCH_DAY = 25_569;

export function monthNumber(word: string): number {
  return MONTHS.findIndex((pattern) => pattern.test(word)) + 1 || NaN;
}

/** Seconds from midnight, up to 24:00 and, for timetables that run on, beyond. */
function clockS(text: string, impliedHalf = ''): number {
  const match = CLOCK.exec(text.replace(/^(\d\d)(\d\d)$/, '$1:$2'));
  if (!match) return NaN;
  const [hours, minutes, seconds] = match.slice(1, 4).map((part = '0') => Number(part.replace(',', '.')));
  const half = /^[ap]/.exec(match[4] ?? impliedHalf)?.[0];
  if (minutes > 59 || seconds >= 60 || hours > (half ? 12 : 47)) return NaN;
  return (
    (half ? (hours % 12) + (half === 'p' ? 12 : 0) : hours) * 3600 +
    minutes * 60 +
    Math.floor(seconds + 0.002)
  );
}

function parseRange(from: string, to: string): Moment | undefined {
  const endS = clockS(to);
  // In `11:00-12:00PM` only the end has its half of the day; the start is the nearest before it.
  const starts = /[ap]/.test(to) ? [clockS(from, 'a'), clockS(from, 'p')] : [clockS(from)];
  const lengthOf = (startS: number): number => (endS - startS + SECONDS_PER_DAY) % SECONDS_PER_DAY;
  const [startS] = starts.sort((a, b) => lengthOf(a) - lengthOf(b));
  const shownS = lengthOf(startS);
  // `7:00-7:59` names its last minute or second.
  const lengthS = shownS % 60 === 59 ? shownS + 1 : shownS % 300 === 240 ? shownS + 60 : shownS;
  const isBare = /^\d{1,2}$/.test(from) && /^\d{1,2}$/.test(to);
  return lengthS > 0 && (!isBare || lengthS === 3600) ? { clockS: startS, lengthS } : undefined;
}

function parseTime(text: string): Moment | undefined {
  const range = /^(.+?) ?(?:[-–—]|to|bis) ?(.+)$/.exec(text);
  if (range) return parseRange(range[1], range[2]);
  const timeS = clockS(text);
  return Number.isNaN(timeS) ? undefined : { clockS: timeS };
}

function parseTimeAfterDate(text: string): Moment | undefined {
  // A minus starts an offset only after seconds or in ISO 8601; otherwise it makes a range.
  const zone = /^(.*\d)(?: ?(?:z|utc|gmt)| ?(?:utc|gmt)?([-+])(\d\d):?(\d\d)?)$/.exec(text);
  const isZoned = zone && (zone[2] !== '-' || /^t|:\d\d:/.test(zone[1]));
  const clock = (isZoned ? zone[1] : text).replace(/^[t ,_]+(- )?/, '');
  const time = parseTime(clock.replace(/^(\d\d)(\d\d)(\d\d)$/, '$1:$2:$3'));
  if (!time || !isZoned) return time;
  const offsetS = Number(zone[3] ?? 0) * 3600 + Number(zone[4] ?? 0) * 60;
  return { ...time, offsetS: zone[2] === '-' ? -offsetS : offsetS };
}

const DATE_FORMS: [RegExp, (parts: string[]) => WrittenDate][] = [
  [/^(\d{4})[-/._年](\d\d?)[-/._月](\d\d?)日?/, ([y, m, d]) => ({ figures: [+y, +m, +d], order: 'ymd' })],
  [/^(\d{4})(\d\d)(\d\d)(?=[t _]\d)/, ([y, m, d]) => ({ figures: [+y, +m, +d], order: 'ymd' })],
  [/^(\d\d?)\. ?(\d\d?)\. ?(\d{4}|\d\d)(?!\d)/, ([d, m, y]) => ({ figures: [+d, +m, +y], order: 'dmy' })],
  [/^(\d\d?)[-/_] ?(\d\d?)[-/_] ?(\d{4}|\d\d)(?!\d)/, ([a, b, c]) => ({ figures: [+a, +b, +c] })],
  [
    /^(\d\d?)(?:st|nd|rd|th)?[-/. ]*([a-z]{3,})[-/., ]*(\d{4}|\d\d)(?![\d:])/,
    ([d, m, y]) => ({ figures: [+d, monthNumber(m), +y], order: 'dmy' }),
  ],
  [
    /^([a-z]{3,})[-. ]+(\d\d?)(?:st|nd|rd|th)?[-, ]+(\d{4})/,
    ([m, d, y]) => ({ figures: [+d, monthNumber(m), +y], order: 'dmy' }),
  ],
];

function parseDated(text: string): Moment | undefined {
  for (const [pattern, toDate] of DATE_FORMS) {
    const match = pattern.exec(text);
    const date = match && toDate(match.slice(1));
    if (!date || date.figures.some(Number.isNaN)) continue;
    if (match[0] === text) return { date };
    const time = parseTimeAfterDate(text.slice(match[0].length));
    return time && { date, ...time };
  }
  return undefined;
}

/** A date, a time of day, a range of times, or a date with either. A bare number is none of them. */
export function parseMoment(cell: string): Moment | undefined {
  if (cell.length > 60 || /^[-+]?\d*[.,]?\d*$/.test(cell)) return undefined;
  const text = cell.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().replace(/\s+/g, ' ');
  return /\d/.test(text) ? (parseDated(text) ?? parseAfterWeekday(text) ?? parseTime(text)) : undefined;
}

/** 0 for Sunday; nothing for a word that is no English name of a day. */
export function weekdayOf(word: string): number | undefined {
  if (!isOnly(WORDS.weekday, word)) return undefined;
  return ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'].indexOf(word.slice(0, 3));
}

function parseAfterWeekday(text: string): Moment | undefined {
  const [, word, rest] = /^([a-z]+)\.?,? (.*)$/.exec(text) ?? [];
  const moment = word === undefined ? undefined : parseDated(rest);
  return moment && { ...moment, date: { ...moment.date!, weekday: weekdayOf(word) } };
}

function momentAt(timeS: number): Moment {
  const day = new Date(timeS * 1000);
  return {
    date: { figures: [day.getUTCFullYear(), day.getUTCMonth() + 1, day.getUTCDate()], order: 'ymd' },
    clockS: timeS % SECONDS_PER_DAY,
  };
}

/** For a column whose heading promises dates: `20240131`, `202401310800`, a spreadsheet's day or Unix time. */
export function parseNumericDate(cell: string): Moment | undefined {
  const compact = /^((?:19|20)\d\d[01]\d[0-3]\d)(\d\d|\d{4}|\d{6})?$/.exec(cell);
  if (compact)
    return compact[2] ? parseDated(`${compact[1]}t${compact[2]}`) : dateOnly(parseDated(`${cell}t0`));
  const short = /^(\d\d)([0-3]\d)(\d\d)$/.exec(cell);
  if (short) return { date: { figures: [+short[1], +short[2], +short[3]], mayStartWithYear: true } };
  if (/^1\d{9}(\d{3})?$/.test(cell)) return { ...momentAt(Number(cell.slice(0, 10))), offsetS: 0 };
  if (!/^[2-6]\d{4}([.,]\d+)?$/.test(cell)) return undefined;
  return momentAt(Math.round((Number(cell.replace(',', '.')) - SPREADSHEET_EPOCH_DAY) * SECONDS_PER_DAY));
}

function dateOnly(moment?: Moment): Moment | undefined {
  return moment && { date: moment.date };
}

/** A date anywhere in a title, such as `Counts of 2015_01_05`. */
export function findDate(text: string): WrittenDate | undefined {
  const found =
    /(?<!\d)(\p{L}+day,? )?(\d{4}[-/._]\d\d?[-/._]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?\/\d\d?\/\d\d|\d\d?(\.|st|nd|rd|th)?[- ]\p{L}{3,},?[- ]\d{4}|(?<!\p{L})\p{L}{3,9}\.? \d\d?(st|nd|rd|th)?, \d{4})(?!\d)/u.exec(
      text,
    );
  return parseMoment(text)?.date ?? (found ? parseMoment(found[0])?.date : undefined);
}

/** Days from 1 January 1970, or NaN where the calendar has no such day. */
export function dayOf({ figures: [a, b, c], order }: WrittenDate, fileOrder: DateOrder): number {
  const [year, month, day] = { ymd: [a, b, c], dmy: [c, b, a], mdy: [c, a, b] }[order ?? fileOrder];
  const fullYear = year < 70 ? 2000 + year : year < 100 ? 1900 + year : year;
  const date = new Date(Date.UTC(fullYear, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && fullYear >= 1899 && fullYear < 2200 ? date.getTime() / 1000 / SECONDS_PER_DAY : NaN;
}

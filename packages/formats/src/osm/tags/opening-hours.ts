// The times of a condition, as OpenStreetMap's opening_hours syntax writes them.
import { modulo, SECONDS_PER_DAY } from '@cellway/base';
import type { Moment } from '@cellway/network';

interface Day {
  /** Monday is 0. */
  weekday: number;
  date?: Date;
}

type DayTest = (day: Day) => boolean;

interface TimeRule {
  days: string;
  isOn: DayTest;
  spansS: [from: number, to: number][];
  isOff: boolean;
  /** It follows a comma, and so adds to the rules before it in place of replacing them. */
  adds: boolean;
}

const WEEKDAYS = ['mo', 'tu', 'we', 'th', 'fr', 'sa', 'su'];
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** A day with no date is a Tuesday, in no season. */
const ORDINARY_WEEKDAY = 1;
const DAY_MS = 1000 * SECONDS_PER_DAY;

const CLOCK = String.raw`\d\d?[:.]\d\d(?::\d\d)?`;
const SPAN = String.raw`(?:${CLOCK}(?:-${CLOCK}|\+)|(?<!(?:${MONTHS.join('|')}|week) [\d,-]*)\d\d?-\d\d?)h?`;
const WEEKDAY = `(?:${WEEKDAYS.join('|')})`;
const DAYS = String.raw`(?:[ps]h|${WEEKDAY}(?:-${WEEKDAY}|\[-?\d\])?)`;
const RULE = new RegExp(
  String.raw`^(?<dates>.*?) ?(?:week (?<weeks>[\d,-]+))?:? ?(?<weekdays>(?:[ps]h )?${DAYS}(?:,${DAYS})*)?:? ?` +
    String.raw`(?<spans>(?<!\d)${SPAN}(?:[, ]${SPAN})*)? ?(?<state>off|closed|open)?$`,
);
const DATE = new RegExp(String.raw`^(\d{4})? ?(${MONTHS.join('|')})? ?(\d\d?)?$`);

/** The usual spellings, brought to one. The sun keeps the hours of an equinox. */
function tidy(text: string): string {
  return text
    .toLowerCase()
    .replace(/"[^"]*"/g, '')
    .replace(
      /\b(\d{4})-(0[1-9]|1[0-2])-(\d\d)\b/g,
      (_, year, month, day) => `${year} ${MONTHS[month - 1]} ${day}`,
    )
    .replace(/\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b/g, (day) => day.slice(0, 2))
    .replace(/24\/7|(?<![-\d:])24 ?h\b/g, '00:00-24:00')
    .replace(/sunrise|dawn/g, '06:00')
    .replace(/sunset|dusk/g, '18:00')
    .replace(/\s+/g, ' ')
    .replace(/ ?[-–] ?/g, '-')
    .replace(/ ?, ?/g, ',');
}

function spanOf(text: string): [number, number] {
  const [fromS, toS = SECONDS_PER_DAY] = text.split('-').map((clock) => {
    const [hours, minutes = 0] = clock.split(/[:.]/).map((part) => parseInt(part, 10));
    return 3600 * hours + 60 * minutes;
  });
  return [fromS, toS > fromS ? toS : toS + SECONDS_PER_DAY];
}

/** A range may run round the end of its week or year. */
function isBetween(value: number, first: number, last: number): boolean {
  return first <= last ? value >= first && value <= last : value >= first || value <= last;
}

/** `su[1]` is a month's first Sunday, and `su[-1]` its last. */
function isNth(date: Date, nth: number): boolean {
  const isInMonth = (weeks: number): boolean =>
    new Date(date.getTime() - 7 * weeks * DAY_MS).getUTCMonth() === date.getUTCMonth();
  return isInMonth(nth - Math.sign(nth)) && !isInMonth(nth);
}

/** No day is taken for a public or school holiday. */
function weekdayTest(text: string): DayTest {
  const [first, last = first] = text.split('-').map((name) => WEEKDAYS.indexOf(name.slice(0, 2)));
  const nth = Number(/\[(.*)\]/.exec(text)?.[1]);
  return ({ weekday, date }) =>
    first >= 0 && isBetween(weekday, first, last) && (!nth || (date !== undefined && isNth(date, nth)));
}

function weekTest(text: string): DayTest {
  const [first, last = first] = text.split('-').map(Number);
  return ({ weekday, date }) => {
    if (!date) return false;
    const thursday = new Date(date.getTime() + (3 - weekday) * DAY_MS);
    const daysIn = (thursday.getTime() - Date.UTC(thursday.getUTCFullYear(), 0)) / DAY_MS;
    return isBetween(Math.floor(daysIn / 7) + 1, first, last);
  };
}

/** `apr-oct`, `dec 24-26` or `2016 apr 25-2016 sep 26`. Dates are compared as numbers like 20160425. */
function dateTest(text: string): DayTest | undefined {
  const ends = text.split('-').map((end) => DATE.exec(end));
  const [first, last] = [ends[0], ends.at(-1)];
  if (!first || !last || ends.length > 2 || !(first[1] ?? first[2])) return undefined;
  const numberOf = (year = '0', month: string, day: string): number =>
    1e4 * Number(year) + 100 * (MONTHS.indexOf(month) + 1) + Number(day);
  const from = numberOf(first[1], first[2] ?? 'jan', first[3] ?? '1');
  const to = numberOf(first[1] && (last[1] ?? first[1]), last[2] ?? first[2] ?? 'dec', last[3] ?? '31');
  return ({ date }) => {
    if (!date) return false;
    const inYear = 100 * (date.getUTCMonth() + 1) + date.getUTCDate();
    if (!first[1]) return isBetween(inYear, from, to);
    const today = 1e4 * date.getUTCFullYear() + inYear;
    return today >= from && today <= (to < from && !last[1] ? to + 1e4 : to);
  };
}

function ruleOf(text: string, adds: boolean): TimeRule | undefined {
  const { dates, weeks, weekdays, spans, state }: Partial<Record<string, string>> =
    RULE.exec(text)?.groups ?? {};
  const lists = [
    dates ? dates.split(',').map(dateTest) : undefined,
    weeks?.split(',').map(weekTest),
    weekdays?.split(',').map(weekdayTest),
  ].filter((tests) => tests !== undefined);
  if (dates === undefined || lists.some((tests) => tests.includes(undefined))) return undefined;
  const isInHolidays = /^[ps]h /.test(weekdays ?? '');
  return {
    days: [dates, weeks, weekdays].join(),
    isOn: (day) => !isInHolidays && lists.every((tests) => tests.some((test) => test!(day))),
    spansS: spans?.split(/[, ]/).map(spanOf) ?? [[0, SECONDS_PER_DAY]],
    isOff: state === 'off' || state === 'closed',
    adds,
  };
}

function rulesOf(text: string): TimeRule[] | undefined {
  const rules = tidy(text)
    .split(/;|\|\|/)
    .map((part) => part.trim())
    .filter(Boolean)
    .flatMap((part) => part.split(/(?<=[:.]\d\d|off|closed),(?=[a-z])/).map((one, i) => ruleOf(one, i > 0)));
  return rules.length > 0 && rules.every((rule) => rule !== undefined) ? rules : undefined;
}

/** A later rule replaces the earlier ones on its days. Mappers who repeat the same days mean both. */
function holdsOn(rules: readonly TimeRule[], day: Day, timeS: number): boolean {
  let [holds, days] = [false, ''];
  for (const rule of rules.filter(({ isOn }) => isOn(day))) {
    if (!rule.adds && !rule.isOff && rule.days !== days) holds = false;
    const isWholeDayOff = rule.isOff && rule.spansS[0][1] - rule.spansS[0][0] === SECONDS_PER_DAY;
    if (isWholeDayOff || rule.spansS.some(([fromS, toS]) => timeS >= fromS && timeS < toS))
      holds = !rule.isOff;
    days = rule.days;
  }
  return holds;
}

function dayOf({ date }: Moment, daysLater: number): Day {
  if (!date) return { weekday: modulo(ORDINARY_WEEKDAY + daysLater, 7) };
  const day = new Date(Date.parse(`${date}T00:00:00Z`) + daysLater * DAY_MS);
  return { weekday: (day.getUTCDay() + 6) % 7, date: day };
}

/** Undefined where the text is no list of times. */
export function holdsAt(text: string, moment: Moment): boolean | undefined {
  const rules = rulesOf(text);
  const today = Math.floor(moment.timeS / SECONDS_PER_DAY);
  // A span that began yesterday may run past midnight.
  return (
    rules &&
    [today, today - 1].some((day) => holdsOn(rules, dayOf(moment, day), moment.timeS - day * SECONDS_PER_DAY))
  );
}

// Wide tables: a column for each interval of the day.
import { SECONDS_PER_DAY } from '@cellway/base';
import { plainWords } from '../text/names.ts';
import type { Frame } from './frame.ts';
import { parseMoment, type Moment } from './moments.ts';
import { isOnly, WORDS } from './vocabulary.ts';

/** A column and the time in its heading. */
export interface Slot extends Moment {
  index: number;
  clockS: number;
}

interface Numbered {
  index: number;
  digits: string;
}

/** Hours, half hours, quarters, and ten and five minutes. */
const INTERVALS_IN_A_DAY = [24, 48, 96, 144, 288];

/** The columns headed by times, such as `7:00`, `7-8 AM` or `Vol 07:00`. */
function clockSlots(headings: readonly string[]): Slot[] | undefined {
  const slots = headings.flatMap((heading, index) => {
    const moment = parseMoment(heading) ?? parseMoment(heading.replace(/^\p{L}+[ _]?(?=\d+[:-]\d)/u, ''));
    return moment?.clockS === undefined ? [] : [{ ...moment, clockS: moment.clockS, index }];
  });
  return slots.length > 1 || slots[0]?.lengthS ? runOnPastMidnight(slots) : undefined;
}

/** In `22:00, 23:00, 0:00, 1:00` the last two belong to the next day. */
function runOnPastMidnight(slots: Slot[]): Slot[] {
  const drops = slots.flatMap((slot, at) => (at > 0 && slot.clockS < slots[at - 1].clockS ? [at] : []));
  const wraps =
    slots.length > 2 && drops.length === 1 && !slots[0].date && slots.at(-1)!.clockS <= slots[0].clockS;
  if (wraps) for (const slot of slots.slice(drops[0])) slot.clockS += SECONDS_PER_DAY;
  return slots;
}

function isEven(values: readonly number[]): boolean {
  return values.every(
    (value, at) => at === 0 || (value > values[0] && value - values[at - 1] === values[1] - values[0]),
  );
}

function numberedSlots(prefix: string, columns: Numbered[]): Slot[] | undefined {
  columns.sort((a, b) => Number(a.digits) - Number(b.digits));
  const numbers = columns.map(({ digits }) => Number(digits));
  const slots = (clocksS: number[], lengthS?: number): Slot[] =>
    columns.map(({ index }, at) => ({ index, clockS: clocksS[at], lengthS }));
  if (numbers.length < 4) return undefined;
  if (!isEven(numbers) || numbers[1] - numbers[0] !== 1) {
    const clocksS = numbers.map((hhmm) => Math.floor(hhmm / 100) * 3600 + (hhmm % 100) * 60);
    const areClocks = numbers.every((hhmm) => hhmm <= 2400 && hhmm % 100 < 60 && hhmm % 5 === 0);
    return areClocks && isEven(clocksS) && numbers.at(-1)! >= 100 ? slots(clocksS) : undefined;
  }
  if (INTERVALS_IN_A_DAY.includes(numbers.length) && numbers[0] <= 1) {
    const lengthS = SECONDS_PER_DAY / numbers.length;
    const startsS = numbers.map((_, at) => at * lengthS);
    return slots(startsS, lengthS);
  }
  const areHours = isOnly(WORDS.hour, prefix) || (prefix === '' && numbers.length >= 12);
  return areHours && numbers.at(-1)! <= 24 ? slots(numbers.map((hour) => hour * 3600)) : undefined;
}

/** The columns that number the day's intervals, such as `V00` to `V95`, `H7` to `H18` or `0700`, `0715`. */
function indexSlots(headings: readonly string[]): Slot[] | undefined {
  const families = new Map<string, Numbered[]>();
  headings.forEach((heading, index) => {
    const match = /^(?:(\D+) )?(\d{1,4})$/.exec(plainWords(heading));
    if (!match) return;
    const prefix = match[1] ?? '';
    if (!families.has(prefix)) families.set(prefix, []);
    families.get(prefix)!.push({ index, digits: match[2] });
  });
  const runs = [...families].flatMap(([prefix, columns]) => {
    const slots = WORDS.vehicleClass.test(prefix) ? undefined : numberedSlots(prefix, columns);
    return slots ? [{ slots, rank: Number(WORDS.count.test(prefix)) }] : [];
  });
  const [best, second] = runs.sort((a, b) => b.rank - a.rank);
  return best?.rank === second?.rank ? undefined : best.slots;
}

const PART =
  /^(?:min\w*\.? ?)?(?:(?:0?0|xx|hh)?:)?(\d\d?)(?: ?(?:[-–]|to) ?(?:(?:0?[01]|xx|hh)?:)?\d\d?)? ?(?:min\w*\.?|')?$/i;
const QUARTER = /^(?:q(?:tr|uarter)? ?([1-4])|([1-4])(?:st|nd|rd|th)(?: (?:q\w*|15\b.*))?)$/i;

/** The columns that divide their row's hour, such as `:00`, `:15`, `:30` and `:45`, or `1st` to `4th`. */
export function partSlots(headings: readonly string[]): Slot[] | undefined {
  const parts = headings.flatMap((heading, index) => {
    const quarter = QUARTER.exec(heading);
    const minute = quarter ? 15 * Number(quarter[1] ?? quarter[2]) : Number(PART.exec(heading)?.[1]);
    return minute <= 60 ? [{ index, minute }] : [];
  });
  const stepMin = 60 / parts.length;
  // Bins of speed go up in tens.
  const isMarked = parts.every(({ index }) => /:|min|'/i.test(headings[index]));
  if (!(isMarked ? [2, 3, 4, 6, 12] : [4, 12]).includes(parts.length) || parts[0].minute > stepMin)
    return undefined;
  const isNext = (minute: number, at: number): boolean =>
    Math.floor(minute / stepMin) % parts.length ===
    (Math.floor(parts[0].minute / stepMin) + at) % parts.length;
  if (!parts.every(({ minute }, at) => minute % stepMin <= 1 && isNext(minute, at))) return undefined;
  return parts.map(({ index }, at) => ({
    index,
    clockS: 0,
    withinS: at * stepMin * 60,
    lengthS: stepMin * 60,
  }));
}

export function slotsAcross(headings: readonly string[]): Slot[] | undefined {
  return clockSlots(headings) ?? indexSlots(headings) ?? partSlots(headings);
}

/** Each row of the headings, as far as it stands over figures. */
export function figureLevels({ columns }: Frame): string[][] {
  return (columns[0]?.levels ?? []).map((_, level) =>
    columns.map(({ kind, levels }) => (kind === 'text' || kind === 'moment' ? '' : levels[level])),
  );
}

/** The columns headed by times of day, in any row of the headings. A date in another row belongs to them. */
export function slotsIn(frame: Frame, hasClock = false): Slot[] | undefined {
  const levels = figureLevels(frame);
  const first = (find: (headings: string[]) => Slot[] | undefined): Slot[] | undefined =>
    levels.map(find).find(Boolean);
  const above = (frame.title.at(-1)?.cells ?? []).slice(0, frame.columns.length);
  const inTitle = hasClock
    ? undefined
    : clockSlots(above.map((cell, at) => (frame.columns[at].kind === 'text' ? '' : cell)));
  const slots = first(clockSlots) ?? (inTitle && inTitle.length > 2 ? inTitle : undefined);
  const dated = slots?.map((slot) => {
    const date =
      slot.date ?? frame.columns[slot.index].levels.map((level) => parseMoment(level)?.date).find(Boolean);
    return { ...slot, date };
  });
  return dated ?? (hasClock || !frame.hasHeader ? undefined : first(indexSlots));
}

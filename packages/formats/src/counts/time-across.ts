// Wide tables: a column for each interval of the day.
import { SECONDS_PER_DAY } from '@cellway/base';
import { plainWords } from '../text/names.ts';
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
export function clockSlots(headings: readonly string[]): Slot[] | undefined {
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
export function indexSlots(headings: readonly string[]): Slot[] | undefined {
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

export function slotsAcross(headings: readonly string[]): Slot[] | undefined {
  return clockSlots(headings) ?? indexSlots(headings);
}

import { InputError, optionName } from '@cellway/base';
import type { DateOrder, Reading } from './count.ts';
import { dayOf, findDate, type WrittenDate } from './moments.ts';

const ORDER_NAMES = { dmy: 'day/month/year', mdy: 'month/day/year', ymd: 'year/month/day' };

function daysInARow(days: readonly number[]): number {
  const known = new Set(days);
  return [...known].filter((day) => known.has(day + 1)).length;
}

/** Whether `01/02/2024` is in January or February: by the calendar, else by days that follow each other. */
export function settleDateOrder(dates: readonly WrittenDate[], place: string, reading: Reading): DateOrder {
  const open = dates.filter((date) => !date.order);
  if (open.length === 0) return 'ymd';
  const order = reading.options.dateOrder ?? evidentOrder(withOthers(open, reading), place, reading);
  reading.recognised.dates = ORDER_NAMES[order];
  return order;
}

const isEitherWay = ({ figures: [a, b], weekday }: WrittenDate): boolean =>
  a <= 12 && b <= 12 && weekday === undefined;
const gathered = new WeakMap<object, WrittenDate[]>();

/** A block may have a single date, and leave it to the other blocks and titles to show the order. */
function withOthers(dates: readonly WrittenDate[], { sheets = [] }: Reading): readonly WrittenDate[] {
  if (!dates.every(isEitherWay) || dates[0].mayStartWithYear) return dates;
  if (!gathered.has(sheets)) {
    const cells = new Set(
      sheets.flatMap(({ rows }) =>
        rows.flatMap(({ cells }) => cells.filter((cell) => /\d[-/]\d+[-/]/.test(cell))),
      ),
    );
    gathered.set(
      sheets,
      [...cells].flatMap((cell) => findDate(cell) ?? []).filter(({ order }) => !order),
    );
  }
  return [...dates, ...gathered.get(sheets)!];
}

function evidentOrder(dates: readonly WrittenDate[], place: string, { notices }: Reading): DateOrder {
  const orders: DateOrder[] = dates[0].mayStartWithYear ? ['dmy', 'mdy', 'ymd'] : ['dmy', 'mdy'];
  const readings = orders.map((order) => {
    const days = dates.map((date) => dayOf(date, order));
    // Day 0 was a Thursday.
    const isWrong = (day: number, at: number): boolean =>
      Number.isNaN(day) || (dates[at].weekday ?? (day + 4) % 7) !== (day + 4) % 7;
    return { order, days, faults: days.filter(isWrong).length };
  });
  const fewest = Math.min(...readings.map(({ faults }) => faults));
  const possible = readings.filter(({ faults }) => faults === fewest);
  const unclear = dates.find((_, at) =>
    possible.some(({ days }) => !Object.is(days[at], possible[0].days[at])),
  );
  if (!unclear) return possible[0].order;
  const running = possible.filter(({ days }) => daysInARow(days.filter(Number.isFinite)) > 0);
  if (running.length !== 1) {
    throw new InputError(
      `${place}: the date ${unclear.figures.join('/')} may be ` +
        `${possible.map(({ order }) => ORDER_NAMES[order]).join(' or ')}; say which with ` +
        possible.map(({ order }) => `${optionName('dateOrder', order)}`).join(' or '),
    );
  }
  const [{ order }] = running;
  notices.add(
    `dates were taken as ${ORDER_NAMES[order]}, since only so do days follow on (${optionName('dateOrder')})`,
  );
  return order;
}

import { InputError } from '@cellway/base';
import type { DateOrder, Reading } from './count.ts';
import { dayOf, type WrittenDate } from './moments.ts';

const ORDER_NAMES = { dmy: 'day/month/year', mdy: 'month/day/year', ymd: 'year/month/day' };

function daysInARow(days: readonly number[]): number {
  const known = new Set(days);
  return [...known].filter((day) => known.has(day + 1)).length;
}

/** Whether `01/02/2024` is in January or February: by the calendar, else by days that follow each other. */
export function settleDateOrder(dates: readonly WrittenDate[], place: string, reading: Reading): DateOrder {
  const open = dates.filter((date) => !date.order);
  if (open.length === 0) return 'ymd';
  const order = reading.options.dateOrder ?? evidentOrder(open, place, reading);
  reading.recognised.dates = ORDER_NAMES[order];
  return order;
}

function evidentOrder(dates: readonly WrittenDate[], place: string, { notices }: Reading): DateOrder {
  const orders: DateOrder[] = dates[0].mayStartWithYear ? ['dmy', 'mdy', 'ymd'] : ['dmy', 'mdy'];
  const readings = orders.map((order) => {
    const days = dates.map((date) => dayOf(date, order));
    return { order, days, faults: days.filter(Number.isNaN).length };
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
        possible.map(({ order }) => `--date-order ${order}`).join(' or '),
    );
  }
  const [{ order }] = running;
  notices.add(`dates were taken as ${ORDER_NAMES[order]}, since only so do days follow on (--date-order)`);
  return order;
}

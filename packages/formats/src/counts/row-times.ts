// Puts a row's date, its time and the time in a column's heading together.
import { optionName, SECONDS_PER_DAY, SECONDS_PER_HOUR } from '@cellway/base';
import type { Coded } from '../table/coded.ts';
import { parseNumber } from '../table/numbers.ts';
import { placeIn, type SheetRow } from '../table/sheet.ts';
import { filledCells } from './blocks/cell-kinds.ts';
import { dayNumber, type DateOrder, type Reading } from './count.ts';
import { settleDateOrder } from './date-order.ts';
import { cellProblem, headerError, type Column, type Frame } from './frame.ts';
import { dayOf, findDate, parseMoment, type Moment, type WrittenDate } from './moments.ts';
import type { Series } from './series.ts';
import { marksEnd, type TimeDown, type TimeSource } from './time-down.ts';

/** A time as the file gives it: either end of an interval. */
export interface Stamp {
  /** By the written clock, from 1970, or from midnight in a file without dates. */
  stampS: number;
  /** The time of day, which may be 24:00. */
  clockS: number;
  lengthS?: number;
  offsetS?: number;
}

const HALF_DAY_TITLE = /^(?:[ap]\.?m\b|morning|afternoon|evening)/i;
const PRINTED = /export|print|generat|creat|erstellt/i;

export class RowTimes {
  readonly isDated: boolean;
  /** The rows have times of day only, so a time that falls back has passed midnight. */
  readonly runsOn: boolean;
  private readonly order: DateOrder;
  private readonly fixedDay: number;
  /** NaN for a date that the calendar lacks. */
  private readonly days?: Coded<number | undefined>;
  private readonly lengthsS?: Coded<number | undefined>;
  /** The rows are hours that columns divide, and are named by their ends. */
  private readonly hoursEnd: boolean;
  /** Half a day, where the title says that a twelve-hour clock shows the afternoon. */
  private readonly titledHalfS?: number;

  constructor(
    private readonly frame: Frame,
    private readonly down: TimeDown,
    series: readonly Series[],
    private readonly reading: Reading,
  ) {
    const dates = down.date && this.filledDown(down.date);
    const written = [...(dates?.values ?? []), ...series.map((one) => one.moment?.date)].filter(
      (date) => date !== undefined,
    );
    const place = placeIn(frame.sheet, frame.lines[0]);
    const titled = written.length === 0 && !reading.options.date ? this.dateInTitle() : undefined;
    this.order = settleDateOrder(titled ? [titled] : written, place, reading);
    this.days = dates?.map((date) => date && dayOf(date, this.order));
    this.lengthsS = down.duration && lengthsIn(down.duration);
    const given = reading.options.date;
    this.fixedDay = given ? dayNumber(given) : titled ? dayOf(titled, this.order) : 0;
    const across = series.flatMap(({ moment }) => (moment?.date ? [dayOf(moment.date, this.order)] : []));
    if ([this.fixedDay, ...across].some(Number.isNaN))
      throw headerError(
        frame,
        `a date above the counts is not in the calendar; correct it, or set ${optionName('dateOrder')}`,
      );
    this.isDated = written.length > 0 || titled !== undefined || given !== undefined;
    this.runsOn = written.length === 0 && down.clock !== undefined;
    if (series[0].moment?.halfS === undefined && this.isTitledAfternoon()) {
      this.titledHalfS = SECONDS_PER_DAY / 2;
      reading.notices.add('times were put in the afternoon, as their title says');
    }
    this.hoursEnd = series[0].moment?.withinS !== undefined && this.areHourEnds(down.clock!);
    if (given && written.length > 0)
      reading.notices.add(`${optionName('date')} was not used, since the file has dates`);
    if (!this.isDated)
      reading.notices.add(
        `the file gives no date, so the counts have times of day only (${optionName('date')})`,
      );
    if (!this.isDated && series.some(({ moment }) => moment?.weekday !== undefined))
      throw headerError(frame, `the days across have no dates; give the first with ${optionName('date')}`);
  }

  /** Whether the row has a time at all; a total or a remark has none. */
  isTimed(row: number): boolean {
    const { clock } = this.down;
    return (!this.days || this.days.at(row) !== undefined) && (!clock || clock.moments.at(row) !== undefined);
  }

  /** What is wrong, if the row's time is written but cannot be used. */
  problemIn(row: number): string | undefined {
    const { date, clock, duration } = this.down;
    if (!this.isTimed(row)) {
      const source = [date, clock].find(
        (one) => one && !one.moments.at(row) && /\d/.test(one.columns[0].cells.at(row)),
      );
      return (
        source && cellProblem(source.columns[0], row, 'is no date or time; write it like 2024-01-31 08:00')
      );
    }
    if (Number.isNaN(this.days?.at(row)))
      return cellProblem(
        date!.columns[0],
        row,
        `is not in the calendar when read like the other dates; correct it, or set ${optionName('dateOrder')}`,
      );
    if (Number.isNaN(this.lengthsS?.at(row)))
      return cellProblem(duration!, row, 'is no length of time; give minutes above zero');
    return undefined;
  }

  stampInto(stamp: Stamp, row: number, heading?: Moment): void {
    const own = this.down.clock?.moments.at(row);
    const withinS = heading?.withinS;
    const moment = heading?.clockS === undefined || withinS !== undefined ? own! : heading;
    const writtenS = moment.clockS ?? 0;
    const halfS = heading?.halfS ?? this.titledHalfS;
    const ofDayS = halfS === undefined ? writtenS : (writtenS % (SECONDS_PER_DAY / 2)) + halfS;
    const clockS = ofDayS + (withinS ?? 0) - (this.hoursEnd ? SECONDS_PER_HOUR : 0);
    stamp.stampS = this.day(row, heading) * SECONDS_PER_DAY + clockS;
    stamp.lengthS =
      heading?.lengthS ?? moment.lengthS ?? this.lengthsS?.at(row) ?? this.untilEndS(row, moment);
    stamp.clockS = clockS;
    stamp.offsetS = moment.offsetS;
  }

  private day(row: number, heading?: Moment): number {
    if (heading?.date) return dayOf(heading.date, this.order);
    const day = this.days?.at(row) ?? this.fixedDay;
    // The first such weekday from the date on. Day 0 was a Thursday.
    return heading?.weekday === undefined ? day : day + ((heading.weekday + 7 - ((day + 4) % 7)) % 7);
  }

  private untilEndS(row: number, start: Moment): number | undefined {
    const other = this.down.end?.moments.at(row);
    if (other?.clockS === undefined) return undefined;
    const shownS = other.clockS - (other.offsetS ?? 0) - ((start.clockS ?? 0) - (start.offsetS ?? 0));
    const lengthS = (shownS + SECONDS_PER_DAY) % SECONDS_PER_DAY || SECONDS_PER_DAY;
    return lengthS % 60 === 59 ? lengthS + 1 : lengthS % 300 === 240 ? lengthS + 60 : lengthS;
  }

  private isTitledAfternoon(): boolean {
    const { title, sheet } = this.frame;
    const { clock } = this.down;
    const halves = [sheet.name ?? '', ...title.flatMap(filledCells)].flatMap(
      (cell) => HALF_DAY_TITLE.exec(cell) ?? [],
    );
    if (!clock || halves.length === 0 || halves.some((half) => /^[am]/i.test(half))) return false;
    // A written AM, or the 0 of 04:00, shows what is meant.
    const isTwelveHour = (cell: string): boolean => /^([1-9]|1[0-2])[:.]\d\d(?!.*[ap])/i.test(cell);
    return clock.columns[0].cells.values.every(
      (cell, code) => !clock.moments.values[code] || isTwelveHour(cell),
    );
  }

  private areHourEnds(clock: TimeSource): boolean {
    const moments = clock.moments.values.filter((moment) => moment !== undefined);
    if (moments.some(({ lengthS }) => lengthS !== undefined)) return false;
    const { stamp } = this.reading.options;
    return stamp
      ? stamp === 'end'
      : marksEnd(clock) || moments.some(({ clockS }) => clockS === SECONDS_PER_DAY);
  }

  /** Reports write a date once, beside the first of its rows. */
  private filledDown({ columns: [{ cells }, other], moments }: TimeSource): Coded<WrittenDate | undefined> {
    const dates = moments.map((moment) => moment?.date);
    if (other || cells.count((cell) => cell === '') <= cells.length / 2) return dates;
    this.reading.notices.add('rows without a date were given that of the row above');
    return dates.filledDown((_, code) => cells.values[code] === '');
  }

  /** A date on a line of its own heads its block, whatever else the title says. */
  private dateInTitle(): WrittenDate | undefined {
    const { title, earlier, header, sheet } = this.frame;
    const cellsOf = (rows: readonly SheetRow[]): string[] =>
      rows.filter((row) => !PRINTED.test(row.cells.join(' '))).flatMap(filledCells);
    const lone = title.findLast(
      (row) => filledCells(row).length === 1 && parseMoment(filledCells(row)[0])?.date,
    );
    const near = [...header.cells, ...cellsOf(lone ? [lone] : title), sheet.name ?? ''];
    const text = [...near, ...cellsOf(earlier), sheet.file.replace(/^.*[\\/]/, '')].find(findDate);
    if (text === undefined) return undefined;
    this.reading.notices.add(`the date was taken from a title or a name (${optionName('date')})`, text);
    return findDate(text);
  }
}

/** NaN for a cell that is no length of time. */
function lengthsIn({ cells, words }: Column): Coded<number | undefined> {
  const unitS = / (s|sec|seconds)$/.test(words) ? 1 : 60;
  return cells.map((cell) => {
    const lengthS = Math.round(parseNumber(cell.replace(',', '.'), '.') * unitS);
    return cell === '' ? undefined : lengthS > 0 && lengthS < 1e9 ? lengthS : NaN;
  });
}

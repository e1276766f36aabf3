// Puts a row's date, its time and the time in a column's heading together.
import { InputError, SECONDS_PER_DAY } from '@cellway/base';
import { parseNumber } from '../table/numbers.ts';
import { placeIn } from '../table/sheet.ts';
import { dayNumber, type DateOrder, type Reading } from './count.ts';
import { settleDateOrder } from './date-order.ts';
import { cellError, headerError, type Frame } from './frame.ts';
import { dayOf, findDate, type Moment, type WrittenDate } from './moments.ts';
import type { Series } from './series.ts';
import type { TimeDown, TimeSource } from './time-down.ts';

/** A time as the file gives it: either end of an interval. */
export interface Stamp {
  /** By the written clock, from 1970, or from midnight in a file without dates. */
  stampS: number;
  /** The time of day, which may be 24:00. */
  clockS: number;
  lengthS?: number;
  offsetS?: number;
}

export class RowTimes {
  readonly isDated: boolean;
  /** The rows have times of day only, so a time that falls back has passed midnight. */
  readonly runsOn: boolean;
  private readonly order: DateOrder;
  private readonly fixedDay: number;
  private readonly dates: (WrittenDate | undefined)[];
  private readonly days = new Map<WrittenDate, number>();

  constructor(
    private readonly frame: Frame,
    private readonly down: TimeDown,
    series: readonly Series[],
    private readonly reading: Reading,
  ) {
    this.dates = down.date ? this.filledDown(down.date) : [];
    const written = [...new Set([...this.dates, ...series.map((one) => one.moment?.date)])].filter(
      (date) => date !== undefined,
    );
    const place = placeIn(frame.sheet, frame.rows[0].line);
    const titled = written.length === 0 && !reading.options.date ? this.dateInTitle() : undefined;
    this.order = settleDateOrder(titled ? [titled] : written, place, reading);
    const given = reading.options.date;
    this.fixedDay = given ? dayNumber(given) : titled ? dayOf(titled, this.order) : 0;
    if (Number.isNaN(this.fixedDay))
      throw headerError(frame, 'the date is not in the calendar; give one like --date 2024-01-31');
    this.isDated = written.length > 0 || titled !== undefined || given !== undefined;
    this.runsOn = written.length === 0 && down.clock !== undefined;
    if (given && written.length > 0) reading.notices.add('--date was not used, since the file has dates');
    if (!this.isDated)
      reading.notices.add('the file gives no date, so the counts have times of day only (--date)');
  }

  /** Whether the row has a time at all; a total or a remark has none. */
  isTimed(row: number): boolean {
    const { date, clock } = this.down;
    return (!date || this.dates[row] !== undefined) && (!clock || clock.moments[row] !== undefined);
  }

  /** The error for a row whose time is written, but in no known way. */
  unreadable(row: number): InputError | undefined {
    const { date, clock } = this.down;
    const source = [date, clock].find(
      (one) => one && !one.moments[row] && /\d/.test(one.columns[0].cells[row]),
    );
    if (!source || /total|sum|peak|average|gesamt/i.test(this.frame.rows[row].cells.join(' ')))
      return undefined;
    return cellError(
      this.frame,
      source.columns[0],
      row,
      'is no date or time; write it like 2024-01-31 08:00',
    );
  }

  stamp(row: number, heading?: Moment): Stamp {
    const moment = heading?.clockS === undefined ? this.down.clock!.moments[row]! : heading;
    const date = heading?.date ?? this.dates[row];
    const clockS = moment.clockS ?? 0;
    const stampS = (date ? this.day(date, row) : this.fixedDay) * SECONDS_PER_DAY + clockS;
    return { stampS, clockS, offsetS: moment.offsetS, lengthS: moment.lengthS ?? this.lengthS(row, moment) };
  }

  private lengthS(row: number, start: Moment): number | undefined {
    const { end, duration } = this.down;
    if (duration && duration.cells[row] !== '') {
      const length = parseNumber(duration.cells[row].replace(',', '.'), '.');
      const lengthS = Math.round(length * (/ (s|sec|seconds)$/.test(duration.words) ? 1 : 60));
      if (lengthS > 0 && lengthS < 1e9) return lengthS;
      throw cellError(this.frame, duration, row, 'is no length of time; give minutes above zero');
    }
    const other = end?.moments[row];
    if (other?.clockS === undefined) return undefined;
    const shownS = other.clockS - (other.offsetS ?? 0) - ((start.clockS ?? 0) - (start.offsetS ?? 0));
    const lengthS = (shownS + SECONDS_PER_DAY) % SECONDS_PER_DAY || SECONDS_PER_DAY;
    return lengthS % 60 === 59 ? lengthS + 1 : lengthS % 300 === 240 ? lengthS + 60 : lengthS;
  }

  private day(date: WrittenDate, row: number): number {
    let day = this.days.get(date);
    if (day === undefined) this.days.set(date, (day = dayOf(date, this.order)));
    if (!Number.isNaN(day)) return day;
    throw new InputError(
      `${placeIn(this.frame.sheet, this.frame.rows[row].line)}: the date ${date.figures.join('/')} is not in the ` +
        'calendar when read like the others; correct it, or set --date-order',
    );
  }

  /** Reports write a date once, beside the first of its rows. */
  private filledDown({ columns: [column], moments }: TimeSource): (WrittenDate | undefined)[] {
    const isSparse = column.cells.filter((cell) => cell === '').length > column.cells.length / 2;
    if (isSparse) this.reading.notices.add('rows without a date were given that of the row above');
    let last: WrittenDate | undefined;
    return moments.map((moment, row) =>
      isSparse && column.cells[row] === '' ? last : (last = moment?.date),
    );
  }

  private dateInTitle(): WrittenDate | undefined {
    const { title, header, sheet } = this.frame;
    const aboutTraffic = title.filter(
      (row) => !/export|print|generat|creat|erstellt/i.test(row.cells.join(' ')),
    );
    const texts = [header, ...aboutTraffic].flatMap((row) => row.cells);
    const text = [...texts, sheet.name ?? '', sheet.file.replace(/^.*[\\/]/, '')].find(findDate);
    if (text === undefined) return undefined;
    this.reading.notices.add(`the date was taken from "${text}" (--date)`);
    return findDate(text);
  }
}

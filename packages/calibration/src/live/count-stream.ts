// Reads tidy counts as their text arrives, in pieces that may end anywhere.
import { forCaller, InputError, type Notices, optionName } from '@cellway/base';
import { type Count, isDate, parseCsvSheet } from '@cellway/formats';
import { timeInCountsS } from '../counts/observe.ts';

const COLUMNS = ['detector', 'start', 'minutes', 'count'];
const MOST_MINUTES = 1440;

export class CountStream {
  /** The day of the first row that has one. Times count from its midnight. */
  date?: string;
  private rest = '';
  private line = 0;
  private header?: string[];

  /** A bad row must not stop a live run, so it is only noted. */
  constructor(
    private readonly file: string,
    private readonly notices: Notices,
  ) {}

  read(text: string): Count[] {
    const lines = (this.rest + text).split('\n');
    this.rest = lines.pop()!;
    return lines.flatMap((line) => (++this.line, line.trim() === '' ? [] : this.row(line.trim())));
  }

  /** Reads a last line that has no line break. */
  end(): Count[] {
    return this.read('\n');
  }

  private row(line: string): Count[] {
    if (!this.header) {
      this.header = line.split(',').map((name) => name.replaceAll('"', '').trim());
      if (COLUMNS.every((name) => this.header!.includes(name))) return [];
      throw new InputError(
        `${this.file}, line ${this.line}: live counts need the header ${COLUMNS.join(',')}; ${forCaller('tidyCountsCsv', `\`cellway counts ${optionName('out')}\``)} writes that layout`,
      );
    }
    try {
      return [this.count(parseCsvSheet(line, this.file, { separator: ',' }).rows[0]?.cells ?? [])];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.notices.add('rows left out, as they cannot be read', `line ${this.line}`);
      return [];
    }
  }

  private count(cells: readonly string[]): Count {
    const [detector, start, minutes, count, flag] = [...COLUMNS, 'flag'].map(
      (name) => cells[this.header!.indexOf(name)] ?? '',
    );
    if (!(
      Number(minutes) > 0 &&
      Number(minutes) <= MOST_MINUTES &&
      Number(count) >= 0 &&
      Number(count) < Infinity
    ))
      throw new InputError('not a count');
    const date = this.date ?? (isDate(start.slice(0, 10)) ? start.slice(0, 10) : undefined);
    const startS = timeInCountsS({ date, counts: [] }, start);
    this.date = date;
    const figure = count === '' || flag !== '' ? null : Number(count);
    return { detector, startS, minutes: Number(minutes), count: figure, speedKmh: null, occupancy: null };
  }
}

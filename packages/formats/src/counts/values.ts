// Counts, speeds and occupancies as numbers, in cellway's units.
import { KMH_PER_MS, optionName } from '@cellway/base';
import type { Coded } from '../table/coded.ts';
import { decimalMarkOf, parseNumber } from '../table/numbers.ts';
import { plainWords, quoted } from '../text/names.ts';
import { lineIn } from './corrupt-rows.ts';
import type { Reading, SpeedUnit } from './count.ts';
import { cellError, cellProblem, type Column, type Frame } from './frame.ts';
import type { Measures, Series } from './series.ts';
import { NO_VALUE, WORDS } from './vocabulary.ts';

/** NaN where nothing was measured. */
export interface Measured {
  count: number;
  speedKmh: number;
  occupancy: number;
}

type Quantity = 'count' | 'speed' | 'occupancy';

const KMH_PER_UNIT: Record<SpeedUnit, number> = { kmh: 1, mph: 1.609344, ms: KMH_PER_MS };
const UNIT_NAMES: Record<SpeedUnit, string> = { kmh: 'km/h', mph: 'mph', ms: 'm/s' };

/** Loggers mark a fault with nines or with the largest number that they can store. */
const FAULT_CODES: Record<Quantity, RegExp> = {
  count: /^(9{4,}|65535|32767|2147483647|4294967295)$/,
  speed: /^(9{3,}|25[45]|65535|32767)$/,
  occupancy: /^(9{3,}|255|65535|32767)$/,
};

function speedUnitIn(words: string): SpeedUnit | undefined {
  if (/\b(mph|mi h|miles)\b/.test(words)) return 'mph';
  return /\b(kmh|kph|km ?(per )?h\w*)\b/.test(words)
    ? 'kmh'
    : /\b(m s|ms|mps)$/.test(words)
      ? 'ms'
      : undefined;
}

/** Reads a frame's figures. One decimal mark and one scale hold for all columns of a quantity. */
export class ValueReader {
  private readonly readers = new Map<Column, Coded<number>>();
  /** Those with a cell that is no figure at all, which reads as infinite. */
  private readonly spoilt: [Column, Quantity][] = [];

  constructor(
    private readonly frame: Frame,
    series: readonly Series[],
    private readonly reading: Reading,
    private readonly areBlanksZero = false,
  ) {
    const columnsOf = (quantity: 'speed' | 'occupancy'): Column[] => [
      ...new Set(
        series.flatMap((one) =>
          one[quantity] ? [one[quantity]] : one.parts.flatMap((part) => part[quantity] ?? []),
        ),
      ),
    ];
    const counts = [...new Set(series.flatMap(({ parts }) => parts.map((part) => part.count)))];
    this.register(counts, 'count', () => 1);
    this.register(columnsOf('speed'), 'speed', (columns) => this.speedFactor(columns));
    this.register(columnsOf('occupancy'), 'occupancy', (columns) => this.occupancyFactor(columns));
  }

  get columns(): Column[] {
    return [...this.readers.keys()];
  }

  measureInto(sum: Measured, { parts, speed, occupancy }: Series, row: number): void {
    if (parts.length === 1) this.partInto(sum, parts[0], row);
    else
      Object.assign(
        sum,
        addUp(
          parts.map((part) => this.partInto({ count: NaN, speedKmh: NaN, occupancy: NaN }, part, row)),
          'lanes',
        ),
      );
    if (speed) sum.speedKmh = this.value(speed, row);
    if (occupancy) sum.occupancy = this.value(occupancy, row);
  }

  private partInto(measured: Measured, { count, speed, occupancy }: Measures, row: number): Measured {
    measured.count = this.value(count, row);
    measured.speedKmh = speed ? this.value(speed, row) : NaN;
    measured.occupancy = occupancy ? this.value(occupancy, row) : NaN;
    return measured;
  }

  /** What is wrong, if one of the row's figures is none. */
  problemIn(row: number): string | undefined {
    for (const [column, quantity] of this.spoilt) {
      if (this.readers.get(column)!.at(row) === Infinity)
        return cellProblem(
          column,
          row,
          `is no ${quantity}; correct it, or list it under ${optionName('missing')}`,
        );
    }
    return undefined;
  }

  value(column: Column | undefined, row: number): number {
    const value = column ? this.readers.get(column)!.at(row) : NaN;
    return value === Infinity ? NaN : value;
  }

  private register(columns: Column[], quantity: Quantity, factorOf: (columns: Column[]) => number): void {
    if (columns.length === 0) return;
    const { frame } = this;
    const { options, notices } = this.reading;
    const cells = columns.flatMap((column) => column.cells.values);
    const mark = options.decimalMark ?? decimalMarkOf(cells, frame.sheet, quantity === 'count');
    if (typeof mark !== 'string') {
      const column = columns.find((one) => one.cells.values.includes(mark.ambiguous))!;
      const problem = `may be a decimal or thousands; say which mark is the decimal one with ${optionName('decimalMark')}`;
      throw cellError(frame, column, column.cells.rowOf(mark.ambiguous), problem);
    }
    const factor = factorOf(columns);
    const read = ({ cells: all }: Column, cell: string, code: number): number => {
      if (cell === '') return quantity === 'count' && this.areBlanksZero ? 0 : NaN;
      const value = parseNumber(quantity === 'occupancy' ? cell.replace(/\s?%$/, '') : cell, mark);
      const isCode = value < 0 || (value > 250 && FAULT_CODES[quantity].test(String(value)));
      if (isCode || options.missing?.includes(cell) || (Number.isNaN(value) && NO_VALUE.test(cell))) {
        notices.add(
          `a ${quantity} of ${value < 0 ? 'below zero' : quoted(cell)} was read as not measured`,
          lineIn(frame.sheet, frame.lines[all.codes.indexOf(code)]),
          all.tallies[code],
        );
        return NaN;
      }
      return value < 1e15 ? value * factor : Infinity;
    };
    for (const column of columns) {
      const figures = column.cells.map((cell, code) => read(column, cell, code));
      this.readers.set(column, figures);
      if (figures.values.includes(Infinity)) this.spoilt.push([column, quantity]);
    }
  }

  private speedFactor(columns: readonly Column[]): number {
    const { options, notices, recognised } = this.reading;
    const elsewhere = [...this.frame.title, this.frame.header].flatMap((row) => row.cells.map(plainWords));
    const stated = [columns[0].words, ...elsewhere.filter((words) => WORDS.speed.test(words))].map(
      speedUnitIn,
    );
    const unit = options.speedUnit ?? stated.find((found) => found !== undefined);
    if (columns.every(({ kind }) => kind === 'blank')) return KMH_PER_UNIT[unit ?? 'kmh'];
    if (!unit)
      notices.add(`the file gives no unit for its speeds, so km/h was assumed (${optionName('speedUnit')})`);
    recognised.speed = `${quoted(columns[0].heading)}${columns.length > 1 ? ' and the like' : ''}, in ${UNIT_NAMES[unit ?? 'kmh']}`;
    return KMH_PER_UNIT[unit ?? 'kmh'];
  }

  private occupancyFactor(columns: readonly Column[]): number {
    const { options, notices, recognised } = this.reading;
    const cells = columns.flatMap((column) => column.cells.values);
    const figures = columns.map((column) => column.cells.map((cell) => parseFloat(cell.replace(',', '.'))));
    const above = (least: number): number =>
      figures.reduce((sum, own) => sum + own.count((value) => value > least && value <= 100), 0);
    const isMarked = WORDS.percent.test(columns[0].words) || cells.some((cell) => cell.endsWith('%'));
    // One faulty value above 1 must not shrink all the others a hundredfold.
    const looksLikePercent = above(1) > above(0) / 20;
    const isPercent = options.occupancyUnit
      ? options.occupancyUnit === 'percent'
      : isMarked || looksLikePercent;
    const scale = isPercent ? 'in percent' : 'as a share of 1';
    if (above(0) > 0) recognised.occupancy = `${quoted(columns[0].heading)}, ${scale}`;
    if (
      above(0) > 0 &&
      !options.occupancyUnit &&
      !isMarked &&
      (isPercent || columns[0].words !== 'occupancy')
    ) {
      notices.add(`occupancy was taken ${scale}, going by its size (${optionName('occupancyUnit')})`);
    }
    return isPercent ? 0.01 : 1;
  }
}

/** A missing part leaves the sum unknown. Lanes share the time that classes add to. */
export function addUp(parts: readonly Measured[], kind: 'lanes' | 'classes'): Measured {
  if (parts.length === 1) return parts[0];
  const sum = (of: (part: Measured) => number): number => parts.reduce((total, part) => total + of(part), 0);
  const count = sum((part) => part.count);
  return {
    count,
    speedKmh: sum((part) => (part.count > 0 ? part.count * part.speedKmh : 0)) / count,
    occupancy: sum((part) => part.occupancy) / (kind === 'lanes' ? parts.length : 1),
  };
}

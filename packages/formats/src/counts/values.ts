// Counts, speeds and occupancies as numbers, in cellway's units.
import { KMH_PER_MS } from '@cellway/base';
import { decimalMarkOf, parseNumber } from '../table/numbers.ts';
import { plainWords, quoted } from '../text/names.ts';
import type { Reading, SpeedUnit } from './count.ts';
import { cellError, type Column, type Frame } from './frame.ts';
import type { Series } from './series.ts';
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
  private readonly readers = new Map<Column, (row: number) => number>();

  constructor(
    private readonly frame: Frame,
    series: readonly Series[],
    private readonly reading: Reading,
  ) {
    const columnsOf = (quantity: 'speed' | 'occupancy'): Column[] => [
      ...new Set(
        series.flatMap((one) =>
          one[quantity] ? [one[quantity]] : one.parts.flatMap((part) => part[quantity] ?? []),
        ),
      ),
    ];
    const counts = series.flatMap(({ parts }) => parts.map((part) => part.count));
    this.register(counts, 'count', () => 1);
    this.register(columnsOf('speed'), 'speed', (columns) => this.speedFactor(columns));
    this.register(columnsOf('occupancy'), 'occupancy', (columns) => this.occupancyFactor(columns));
  }

  get columns(): Column[] {
    return [...this.readers.keys()];
  }

  measure({ parts, speed, occupancy }: Series, row: number): Measured {
    const value = (column?: Column): number => (column ? this.readers.get(column)!(row) : NaN);
    const each = parts.map((part) => ({
      count: value(part.count),
      speedKmh: speed ? NaN : value(part.speed),
      occupancy: occupancy ? NaN : value(part.occupancy),
    }));
    const sum = addUp(each, 'lanes');
    if (speed) sum.speedKmh = value(speed);
    if (occupancy) sum.occupancy = value(occupancy);
    return sum;
  }

  private register(columns: Column[], quantity: Quantity, factorOf: (columns: Column[]) => number): void {
    if (columns.length === 0) return;
    const { frame } = this;
    const { options, notices } = this.reading;
    const cells = columns.flatMap((column) => column.cells);
    const mark = options.decimalMark ?? decimalMarkOf(cells, frame.sheet, quantity === 'count');
    if (typeof mark !== 'string') {
      const column = columns.find((one) => one.cells.includes(mark.ambiguous))!;
      const problem = 'may be a decimal or thousands; say which mark is the decimal one with --decimal-mark';
      throw cellError(frame, column, column.cells.indexOf(mark.ambiguous), problem);
    }
    const factor = factorOf(columns);
    const read = (column: Column, row: number): number => {
      const cell = column.cells[row];
      if (cell === '') return NaN;
      const value = parseNumber(quantity === 'occupancy' ? cell.replace(/\s?%$/, '') : cell, mark);
      const isCode = value < 0 || (value > 250 && FAULT_CODES[quantity].test(String(value)));
      if (isCode || options.missing?.includes(cell) || (Number.isNaN(value) && NO_VALUE.test(cell))) {
        notices.add(
          `a ${quantity} of ${value < 0 ? 'below zero' : quoted(cell)} was read as not measured`,
          `line ${frame.rows[row].line}`,
        );
        return NaN;
      }
      if (value < 1e15) return value * factor;
      throw cellError(frame, column, row, `is no ${quantity}; correct it, or list it under --missing`);
    };
    for (const column of columns) this.readers.set(column, (row) => read(column, row));
  }

  private speedFactor(columns: readonly Column[]): number {
    const { options, notices, recognised } = this.reading;
    const elsewhere = [...this.frame.title, this.frame.header].flatMap((row) => row.cells.map(plainWords));
    const stated = [columns[0].words, ...elsewhere.filter((words) => WORDS.speed.test(words))].map(
      speedUnitIn,
    );
    const unit = options.speedUnit ?? stated.find((found) => found !== undefined);
    if (columns.every(({ kind }) => kind === 'blank')) return KMH_PER_UNIT[unit ?? 'kmh'];
    if (!unit) notices.add('the file gives no unit for its speeds, so km/h was assumed (--speed-unit)');
    recognised.speed = `${quoted(columns[0].heading)}${columns.length > 1 ? ' and the like' : ''}, in ${UNIT_NAMES[unit ?? 'kmh']}`;
    return KMH_PER_UNIT[unit ?? 'kmh'];
  }

  private occupancyFactor(columns: readonly Column[]): number {
    const { options, notices, recognised } = this.reading;
    const cells = columns.flatMap((column) => column.cells);
    const values = cells
      .map((cell) => parseFloat(cell.replace(',', '.')))
      .filter((value) => value > 0 && value <= 100);
    const isMarked = WORDS.percent.test(columns[0].words) || cells.some((cell) => cell.endsWith('%'));
    // One faulty value above 1 must not shrink all the others a hundredfold.
    const looksLikePercent = values.filter((value) => value > 1).length > values.length / 20;
    const isPercent = options.occupancyUnit
      ? options.occupancyUnit === 'percent'
      : isMarked || looksLikePercent;
    const scale = isPercent ? 'in percent' : 'as a share of 1';
    if (values.length > 0) recognised.occupancy = `${quoted(columns[0].heading)}, ${scale}`;
    if (
      values.length > 0 &&
      !options.occupancyUnit &&
      !isMarked &&
      (isPercent || columns[0].words !== 'occupancy')
    ) {
      notices.add(`occupancy was taken ${scale}, going by its size (--occupancy-unit)`);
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

// Finds the header of one block by the shape of its cells, whatever its headings are called.
import type { SheetRow } from '../../table/sheet.ts';
import { plainWords } from '../../text/names.ts';
import { findDate } from '../moments.ts';
import { slotsAcross } from '../time-across.ts';
import { WORDS } from '../vocabulary.ts';
import { type CellKind, commonestOf, commonKind, filledCells, kindOf } from './cell-kinds.ts';
import { isLabelRow } from './labels.ts';

export interface Outline {
  /** The rows above the header. */
  title: SheetRow[];
  /** Absent where the figures start at once. */
  header?: SheetRow;
  /** Further headings or units, below the header. */
  subheaders: SheetRow[];
  /** Titles that stand between the headings and the figures. */
  captions?: SheetRow[];
  body: SheetRow[];
}

const MOST_TITLE_ROWS = 100;
const MOST_HEADER_ROWS = 4;
const MOST_COLUMNS = 16_384;
const SAMPLE_ROWS = 200;

interface Pattern {
  kinds: CellKind[];
  /** The column in which most records have their first cell. */
  stub: number;
}

const stubOf = ({ cells }: SheetRow): number => cells.findIndex((cell) => cell !== '');
const hasMoment = ({ cells }: SheetRow): boolean => cells.some((cell) => kindOf(cell) === 'moment');

/** Goes by later records, and by those with a time where there are some, since totals have none. */
function patternOf(records: readonly SheetRow[]): Pattern {
  const first = records.slice(0, 2 * SAMPLE_ROWS);
  const timed = first.filter(hasMoment);
  const typical = timed.length >= Math.max(2, first.length / 4) ? timed : first;
  const sample = typical.slice(typical.length >> 1);
  const width = Math.min(MOST_COLUMNS, Math.max(...sample.map((row) => row.cells.length)));
  const tallies = sample.map(() => 1);
  const kinds = Array.from({ length: width }, (_, at) =>
    commonKind({ values: sample.map((row) => row.cells[at] ?? ''), tallies }),
  );
  return { kinds, stub: commonestOf(sample.map(stubOf)).value };
}

/** How a row agrees with the kinds of the columns that hold numbers and times. */
function agreement(row: SheetRow, { kinds }: Pattern): { fits: number; clashes: number } {
  let [fits, clashes] = [0, 0];
  kinds.forEach((kind, at) => {
    const found = kindOf(row.cells[at]);
    if (kind === 'text' || kind === 'blank' || found === 'blank') return;
    if (found === kind) fits++;
    // A word above the times marks a header, even one whose other headings are numbers.
    else clashes += kind === 'moment' ? kinds.length : 1;
  });
  return { fits, clashes };
}

/** Numbers with nothing beside them to say what they count are headings, such as the bounds of classes. */
const lacksStub = (row: SheetRow, { stub }: Pattern): boolean => stubOf(row) > stub && !hasMoment(row);

function firstDataRow(rows: readonly SheetRow[], pattern: Pattern): number {
  const needed = Math.min(2, pattern.kinds.filter((kind) => kind === 'number' || kind === 'moment').length);
  let widestAbove = 0;
  return rows.slice(0, MOST_TITLE_ROWS).findIndex((row) => {
    const { fits, clashes } = agreement(row, pattern);
    const filled = filledCells(row).length;
    const hasHeader = widestAbove > filled / 2;
    widestAbove = Math.max(widestAbove, filled);
    if (needed === 0 || fits < needed || fits <= clashes || lacksStub(row, pattern)) return false;
    return (hasHeader && clashes === 0) || !slotsAcross(row.cells);
  });
}

function headerScore(row: SheetRow, pattern: Pattern): number {
  const { fits } = agreement(row, pattern);
  const headings = new Set(filledCells(row).map(plainWords));
  const keyWords = [WORDS.date, WORDS.time, WORDS.hour, WORDS.detector, WORDS.site, WORDS.count];
  const known = [...headings].filter((words) => keyWords.some((word) => word.test(words)));
  const isLabelled = row.cells.some((cell) => cell.endsWith(':'));
  return isLabelled ? 0 : headings.size + known.length - fits / 2;
}

/** @param records Those of the rows that look like figures. */
export function findOutline(rows: readonly SheetRow[], records: readonly SheetRow[]): Outline | undefined {
  if (records.length === 0) return undefined;
  const pattern = patternOf(records);
  const first = firstDataRow(rows, pattern);
  if (first < 0) return undefined;
  if (first === 0) return { title: [], subheaders: [], body: [...rows] };
  const above = rows.slice(0, first);
  const nearest = above.filter((row) => agreement(row, pattern).clashes > 0).slice(-MOST_HEADER_ROWS);
  const last = above.findLast((row) => !lacksStub(row, pattern) || agreement(row, pattern).fits === 0);
  const candidates = [last ?? above[first - 1], ...nearest.toReversed()];
  const header = candidates.toSorted((a, b) => headerScore(b, pattern) - headerScore(a, pattern))[0];
  const at = above.indexOf(header);
  const captions = above
    .slice(at + 1)
    .filter(
      (row) =>
        filledCells(row).length === 1 &&
        stubOf(row) <= pattern.stub &&
        (isLabelRow(row) || row.cells.some(findDate)),
    );
  const subheaders = above.slice(at + 1).filter((row) => {
    if (captions.includes(row)) return false;
    const { fits, clashes } = agreement(row, pattern);
    return fits === 0 ? clashes > 0 : lacksStub(row, pattern) || slotsAcross(row.cells) !== undefined;
  });
  const body = rows.slice(at + 1).filter((row) => !subheaders.includes(row) && !captions.includes(row));
  return { title: above.slice(0, at), header, subheaders, captions, body };
}

// Cuts a sheet into blocks: runs of figures, each with the titles and headings above it.
import type { SheetRow } from '../../table/sheet.ts';
import { nameKey, plainWords } from '../../text/names.ts';
import { namesDirection } from '../compass.ts';
import { findDate, parseMoment } from '../moments.ts';
import { slotsAcross } from '../time-across.ts';
import { facetsOf } from '../turns/facets.ts';
import { WORDS } from '../vocabulary.ts';
import { type CellKind, filledCells, kindOf } from './cell-kinds.ts';
import { isLabelRow } from './labels.ts';
import { findOutline, type Outline } from './outline.ts';

export interface Segment {
  rows: SheetRow[];
  /** Absent where no figures stand below headings. */
  outline?: Outline;
}

interface Run {
  rows: SheetRow[];
  records: SheetRow[];
  /** It has a title but no headings, so those of the block above hold. */
  isContinued?: boolean;
}

/** A record has a date, a start and an end at most; a row of more is the heading of a wide table. */
const MOST_MOMENTS = 4;

/** Which rows hold figures, or a time in the same column as their neighbour's. */
function markRecords(rows: readonly SheetRow[]): boolean[] {
  const known = new Map<string, CellKind>();
  const kindIn = (cell: string): CellKind => known.get(cell) ?? known.set(cell, kindOf(cell)).get(cell)!;
  const kinds = rows.map(({ cells }) => cells.map(kindIn));
  const tally = (at: number, kind: CellKind): number => kinds[at].filter((one) => one === kind).length;
  const hasClock = (at: number, column: number): boolean =>
    parseMoment(rows[at].cells[column])?.clockS !== undefined;
  const sharesTime = (at: number, other: number): boolean =>
    kinds[at].some(
      (kind, column) =>
        kind === 'moment' &&
        kinds[other]?.[column] === kind &&
        hasClock(at, column) === hasClock(other, column),
    );
  return rows.map((_, at) => {
    const [numbers, moments] = [tally(at, 'number'), tally(at, 'moment')];
    if (numbers > 0) return numbers + moments >= 2;
    return moments <= MOST_MOMENTS && (sharesTime(at, at - 1) || sharesTime(at, at + 1));
  });
}

/** Words above the figures of the next record. A corrupt row has words too, but none that a heading would have. */
function isHeadingRow(row: SheetRow, next: SheetRow): boolean {
  const filled = filledCells(row);
  if (filled.length < 2 || row.isBroken) return false;
  if (slotsAcross(row.cells) || filled.filter((cell) => parseMoment(cell)?.date).length > 2) return true;
  const vocabulary = [
    WORDS.date,
    WORDS.time,
    WORDS.hour,
    WORDS.count,
    WORDS.total,
    WORDS.vehicleClass,
    WORDS.lane,
  ];
  const isKnown = (cell: string): boolean =>
    vocabulary.some((word) => word.test(plainWords(cell))) ||
    namesDirection(cell) ||
    facetsOf(cell).turn !== undefined;
  const over = row.cells.filter((cell, at) => cell !== '' && kindOf(next.cells[at]) === 'number');
  return over.some((cell) => kindOf(cell) !== 'number') && filled.some(isKnown);
}

const clockIn = ({ cells }: SheetRow): string | undefined =>
  cells.find((cell) => parseMoment(cell)?.clockS !== undefined);

/** What the rows between two records are: a new heading, a new title, or just remarks. */
function gapKind(gap: readonly SheetRow[], run: Run, next: SheetRow): 'heading' | 'title' | undefined {
  const key = ({ cells }: SheetRow): string => cells.join('\n');
  const above = run.rows.slice(0, run.rows.indexOf(run.records[0]));
  const isRepeat = gap.length === 1 && above.length > 0 && key(gap[0]) === key(above.at(-1)!);
  if (gap.some((row) => isHeadingRow(row, next))) return isRepeat ? undefined : 'heading';
  // A line of a title may hold figures, and is then unlike the records further down.
  const shapeOf = ({ cells }: SheetRow): string => cells.map((cell) => kindOf(cell)).join();
  if (
    run.records.length === 1 &&
    shapeOf(run.records[0]) !== shapeOf(next) &&
    gap.some((row) => filledCells(row).length > 1)
  )
    return 'heading';
  const isDated = next.cells.some((cell) => parseMoment(cell)?.date);
  const startsAgain = clockIn(next) !== undefined && clockIn(next) === clockIn(run.records[0]);
  const isTitle = (row: SheetRow): boolean => isLabelRow(row) || (!isDated && row.cells.some(findDate));
  return gap.some(isTitle) || (startsAgain && parseMoment(clockIn(next)!)?.date === undefined && !isDated)
    ? 'title'
    : undefined;
}

function findRuns(rows: readonly SheetRow[]): Run[] {
  const areRecords = markRecords(rows);
  const runs: Run[] = [{ rows: [], records: [] }];
  let gap: SheetRow[] = [];
  rows.forEach((row, at) => {
    if (!areRecords[at]) return gap.push(row);
    const run = runs.at(-1)!;
    const kind = gap.length > 0 && run.records.length > 0 ? gapKind(gap, run, row) : undefined;
    if (kind) runs.push({ rows: [], records: [], isContinued: kind === 'title' });
    const own = runs.at(-1)!;
    for (const one of [...gap, row]) own.rows.push(one);
    own.records.push(row);
    gap = [];
  });
  for (const row of gap) runs.at(-1)!.rows.push(row);
  return runs;
}

export function splitSheet(rows: readonly SheetRow[]): Segment[] {
  let last: Outline | undefined;
  return findRuns(rows).map(({ rows: own, records, isContinued }) => {
    const first = own.indexOf(records[0]);
    const isHeaded = (): boolean => own.slice(0, first + 1).some(({ cells }) => slotsAcross(cells));
    if (isContinued && last?.header && last.body.length > 1 && !isHeaded()) {
      const groups = last.title.filter((row) => filledCells(row).length > 1 && isHeadingRow(row, records[0]));
      return {
        rows: own,
        outline: { ...last, title: groups, captions: own.slice(0, first), body: own.slice(first) },
      };
    }
    return { rows: own, outline: (last = findOutline(own, records)) };
  });
}

/** Tables that stand side by side, each with its own column of times under the same heading. */
export function splitAcross(outline: Outline): Outline[] {
  const { title, header, subheaders, body } = outline;
  const cells = body[0]?.cells ?? [];
  const clocks = cells.flatMap((cell, at) => (parseMoment(cell)?.clockS === undefined ? [] : [at]));
  const names = clocks.map((at) => nameKey(plainWords(header?.cells[at] ?? '').replace(/\b[ap]m\b/, '')));
  const starts = clocks.filter((_, order) => names[order] === names[0]);
  const hasFigures = (start: number, order: number): boolean =>
    cells.slice(start, starts[order + 1]).some((cell) => kindOf(cell) === 'number');
  if (!header || starts.length < 2 || !starts.every(hasFigures)) return [outline];
  // Whatever stands before the first times, such as a date, may stand before the others too.
  const before = header.cells.slice(0, starts[0]).join();
  const isRepeated = starts.every((start) => header.cells.slice(start - starts[0], start).join() === before);
  const lead = isRepeated ? starts[0] : 0;
  return starts.map((start, order) => {
    const end = (starts[order + 1] ?? Infinity) - lead;
    const cut = (row: SheetRow): SheetRow => ({
      ...row,
      cells: [...row.cells.slice(0, starts[0] - lead), ...row.cells.slice(start - lead, end)],
    });
    const part = (some: SheetRow[]): SheetRow[] => some.map(cut).filter((row) => filledCells(row).length > 0);
    return {
      title: part(title),
      header: cut(header),
      subheaders: subheaders.map(cut),
      captions: outline.captions,
      body: part(body),
    };
  });
}

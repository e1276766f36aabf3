// Headings of several rows, in which one cell speaks for a group of columns.
import type { SheetRow } from '../../table/sheet.ts';
import { plainWords } from '../../text/names.ts';
import { directionInName, namesDirection } from '../compass.ts';
import { parseMoment } from '../moments.ts';
import { isOnly, WORDS } from '../vocabulary.ts';
import { type CellKind, filledCells } from './cell-kinds.ts';

export interface Heading {
  /** Enough to tell the column from the others. */
  heading: string;
  /** The heading and any unit below it, as plain words. */
  words: string;
  /** What each row of the headings says about the column, from the top. */
  levels: string[];
}

const MOST_LEVELS = 5;

const repeats = (names: readonly string[]): boolean => new Set(names).size < names.length;
const below = (levels: readonly string[][], at: number): string =>
  levels
    .map((level) => level[at])
    .filter(Boolean)
    .join(' ');

/** Reports that are laid out with merged cells put headings beside their columns. The order still holds. */
function aligned(cells: string[], kinds: readonly CellKind[]): string[] {
  const figures = kinds.flatMap((kind, at) => (kind === 'number' ? [at] : []));
  const free = kinds.flatMap((kind, at) =>
    cells[at] && (kind === 'number' || kind === 'blank') ? [at] : [],
  );
  const strays = free.filter((at) => kinds[at] === 'blank');
  if (free.length !== figures.length || strays.length < 2) return cells;
  const moved = cells.map((cell, at) => (free.includes(at) ? '' : cell));
  figures.forEach((at, order) => (moved[at] = cells[free[order]]));
  return moved;
}

/** The group of each column, where a new one begins whenever a heading comes again. */
function groupsByRepeats(names: readonly string[]): number[] {
  let [group, seen] = [0, new Set<string>()];
  return names.map((name) => {
    if (seen.has(name)) [group, seen] = [group + 1, new Set()];
    seen.add(name);
    return group;
  });
}

/** Gives a group's label to all its columns. It stands over the first of them, or else somewhere in their middle. */
function spread(cells: string[], lower: readonly string[][], kinds: readonly CellKind[]): string[] {
  const isFigures = (at: number): boolean => kinds[at] === 'number' || kinds[at] === 'blank';
  const members = kinds.flatMap((_, at) => (isFigures(at) && below(lower, at) ? [at] : []));
  const names = members.map((at) => below(lower, at));
  const starts = kinds.flatMap((_, at) => (isFigures(at) && cells[at] ? [at] : []));
  const owners = members.map((at) => starts.findLastIndex((start) => start <= at));
  const isSound =
    !repeats(names.map((name, order) => `${owners[order]} ${name}`)) &&
    !names.some((name, order) => owners[order] < 0 && names.lastIndexOf(name) > order);
  const groups = groupsByRepeats(names);
  const labels = starts.filter((start) => start <= members.at(-1)! || members.length === 0);
  const isCentred = !isSound && groups.at(-1) === labels.length - 1;
  const result = cells.map((cell, at) => (kinds[at] === 'blank' && members.length > 0 ? '' : cell));
  members.forEach((at, order) => (result[at] = cells[starts[(isCentred ? groups : owners)[order]]] ?? ''));
  return result;
}

/** Two or more dates or directions above the figures belong to the headings. */
function labelsColumns(row: SheetRow, kinds: readonly CellKind[]): boolean {
  const labels = row.cells.filter(
    (cell, at) => cell !== '' && kinds[at] !== 'text' && kinds[at] !== 'moment',
  );
  const isLabel = (cell: string): boolean =>
    namesDirection(cell) ||
    isOnly(WORDS.weekday, plainWords(cell)) ||
    directionInName(cell) !== '' ||
    parseMoment(cell)?.date !== undefined;
  return labels.filter(isLabel).length >= Math.max(2, 0.6 * labels.length);
}

/**
 * @param rows The header and the rows of headings below it.
 * @returns Also how many of the title's last rows are headings.
 */
export function stackedHeadings(
  title: readonly SheetRow[],
  rows: readonly SheetRow[],
  kinds: readonly CellKind[],
): { headings: Heading[]; titleRows: number } {
  const cellsOf = ({ cells }: SheetRow): string[] => kinds.map((_, at) => cells[at] ?? '');
  const levels = [aligned(cellsOf(rows.at(-1)!), kinds)];
  for (const row of rows.slice(0, -1).reverse()) levels.unshift(spread(cellsOf(row), levels, kinds));
  const figures = kinds.flatMap((kind, at) => (kind === 'number' ? [at] : []));
  const distinct = (some: string[][]): number => new Set(figures.map((at) => below(some, at))).size;
  let titleRows = 0;
  for (const row of title.slice(-MOST_LEVELS).reverse()) {
    const level = spread(cellsOf(row), levels, kinds);
    const tellsApart = filledCells(row).length > 1 && distinct([level, ...levels]) > distinct(levels);
    // Streets stand over the same groups as the directions below them.
    const beneath = titleRows === 0 ? rows[0] : title.at(-titleRows)!;
    const over = row.cells.flatMap((cell, at) => (cell === '' || kinds[at] === 'moment' ? [] : [at]));
    const namesGroups =
      levels.length > 1 && over.length > 1 && over.every((at) => beneath.cells[at] && kinds[at] !== 'text');
    if (!tellsApart && !namesGroups && !labelsColumns(row, kinds)) break;
    levels.unshift(level);
    titleRows++;
  }
  const own = levels[titleRows];
  const tally = new Map<string, number>();
  for (const name of own) tally.set(name, (tally.get(name) ?? 0) + 1);
  const headings = own.map((name, at) => {
    const isPlain = name !== '' && tally.get(name) === 1;
    const words = plainWords(below(isPlain ? levels.slice(titleRows) : levels, at));
    return { heading: isPlain ? name : below(levels, at), words, levels: levels.map((level) => level[at]) };
  });
  return { headings, titleRows };
}

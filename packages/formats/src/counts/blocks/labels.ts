// What a block's title and its sheet's name say about all its figures.
import type { SheetRow } from '../../table/sheet.ts';
import { plainWords } from '../../text/names.ts';
import { directionInName, namesDirection } from '../compass.ts';
import { idInTitle } from '../detector-ids.ts';
import type { Frame } from '../frame.ts';
import { findDate } from '../moments.ts';
import { facetsOf, namesApproach, namesTurn } from '../turns/facets.ts';
import { classKind } from '../vehicle-classes.ts';
import { WORDS } from '../vocabulary.ts';
import { filledCells, kindOf } from './cell-kinds.ts';

export interface Labels {
  /** Added to the ids, where the blocks differ in it. */
  direction?: string;
  vehicleClass?: string;
  /** Added to the ids, where blocks would otherwise count the same detectors differently. */
  qualifier?: string;
  /** The approach or the whole movement, for a turning count. */
  movement?: string;
  /** Stands for the detector where nothing else names one. */
  name?: string;
}

/** Gives the label that a cell holds, if any. */
type Finder = (cell: string, isAlone: boolean) => string | undefined;

const MOST_LABEL_CELLS = 6;
const BOTH_WAYS = /^(combined|(both|all) (directions|ways)|two ?way|2 way|querschnitt)\b/;
const NO_NAME = /\b(peak|[ap]m|midday|morning|evening|page|day|week\w*|continued|break|hour\w*|summary)\b/;

/** Without a leading `Direction:` or the like. */
const valueOf = (cell: string): string => cell.replace(/^[\p{L} ]{1,20}[:=]\s*/u, '');

function directionIn(cell: string): string | undefined {
  const value = valueOf(cell);
  const isDirection =
    namesDirection(value.toLowerCase()) || /^(lane|channel|direction|richtung) \w{1,2}$/i.test(value);
  return isDirection || BOTH_WAYS.test(plainWords(value)) ? value : directionInName(value) || undefined;
}

function classIn(cell: string): string | undefined {
  const value = cell.replace(/^(groups? printed|(vehicle )?(class|type)\w*|mode)\s*[-:=]\s*/i, '');
  const words = plainWords(value);
  const kind = words.split(' ').length <= 5 && !/[:=]/.test(value) ? classKind(value) : undefined;
  const isAll = WORDS.total.test(words) || WORDS.light.test(words);
  return kind === undefined || (kind === 'all' && !isAll) || BOTH_WAYS.test(words) ? undefined : value;
}

function movementIn(cell: string): string | undefined {
  const facets = facetsOf(valueOf(cell));
  return namesApproach(facets) || (namesTurn(facets) && facets.rest === '') ? cell : undefined;
}

function nameIn(cell: string): string | undefined {
  const isOther = directionIn(cell) === cell || classIn(cell) || findDate(cell) || kindOf(cell) !== 'text';
  const words = plainWords(cell);
  return isOther || NO_NAME.test(words) || WORDS.weekday.test(words) || cell.endsWith(':')
    ? undefined
    : valueOf(cell);
}

/** Rows of figures, such as those of a summary above the block, label nothing. */
function isText(row: SheetRow): boolean {
  const cells = filledCells(row);
  return cells.length <= MOST_LABEL_CELLS && cells.filter((cell) => kindOf(cell) === 'number').length < 2;
}

/** From the nearest row that says one such thing, and only one. */
function nearest(rows: readonly SheetRow[], find: Finder): string | undefined {
  const found = rows
    .filter(isText)
    .map((row) => [
      ...new Set(filledCells(row).flatMap((cell) => find(cell, filledCells(row).length === 1) ?? [])),
    ]);
  return found.find((labels) => labels.length === 1)?.[0];
}

export function isLabelRow(row: SheetRow): boolean {
  if (filledCells(row).length > 2) return false;
  const isLabel = (cell: string): boolean =>
    directionIn(cell) !== undefined || classIn(cell) !== undefined || movementIn(cell) !== undefined;
  return filledCells(row).some(isLabel) || idInTitle([row]) !== undefined;
}

const varies = (labels: readonly (string | undefined)[]): boolean => new Set(labels).size > 1;

/** The labels of all a file's blocks, since only what differs between them tells them apart. */
export function labelsOf(frames: readonly Frame[]): Labels[] {
  const each = (find: Finder, mostCells = MOST_LABEL_CELLS): (string | undefined)[] =>
    frames.map(({ title, earlier, header, sheet }) => {
      const corner = { ...header, cells: header.cells.slice(0, 1) };
      const name = { line: 0, cells: [sheet.name ?? ''] };
      const rows = [...title.toReversed(), corner, ...earlier, name];
      return nearest(
        rows.filter((row) => filledCells(row).length <= mostCells),
        find,
      );
    });
  const classes = each(classIn, 2);
  const hasClasses = varies(classes) && classes.some((name) => name && classKind(name) !== 'all');
  const directions = each(
    (cell, isAlone) => directionIn(cell) ?? (hasClasses || !isAlone ? undefined : classIn(cell)),
  );
  const hasDirections = varies(directions) && directions.some((name) => name && classKind(name) !== 'all');
  const movements = each(movementIn);
  const titles = frames.map(({ title }) => nearest(title.toReversed(), nameIn));
  const hasSheets = varies(frames.map(({ sheet }) => sheet.name));
  return frames.map(({ sheet }, at) => {
    const own = titles.filter((_, other) => frames[other].sheet === sheet);
    const isTitled = varies(own) && !own.includes(undefined);
    const sheetName =
      hasSheets && !movementIn(sheet.name!)
        ? kindOf(sheet.name) === 'number'
          ? sheet.name
          : nameIn(sheet.name!)
        : undefined;
    return {
      direction: hasDirections ? directions[at] : undefined,
      vehicleClass: hasClasses ? classes[at] : undefined,
      movement: movements[at] && valueOf(movements[at]),
      name: [sheetName, isTitled ? titles[at] : undefined].filter(Boolean).join('/') || undefined,
    };
  });
}

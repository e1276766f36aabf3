// What a turning count calls its junction: an id or its streets, since either can be found on a map.
import type { SheetRow } from '../../table/sheet.ts';
import { plainWords } from '../../text/names.ts';
import { filledCells } from '../blocks/cell-kinds.ts';
import type { Labels } from '../blocks/labels.ts';
import type { Reading } from '../count.ts';
import { directionColumn, type IdPlan } from '../detector-ids.ts';
import type { Column, Frame } from '../frame.ts';
import { findDate } from '../moments.ts';
import { classKind } from '../vehicle-classes.ts';
import { without, WORDS } from '../vocabulary.ts';
import type { TurnColumns } from './turn-columns.ts';
import { optionFor } from '../option-names.ts';

const CROSSING = /\S\s+(&|\/|@|at|and|x|--)\s+\S/i;
const NAMED = /\b(uid|names?|nom|nombre)\b/;
const STREET_LABEL = /^(n s|e w|north south|east west|major|minor|main|cross|side) (street|road|st)( name)?$/;

const namesJunction = (words: string): boolean =>
  WORDS.junction.test(words) && without(words, WORDS.junction, WORDS.id, NAMED) === '';
const isCrossing = (text: string): boolean =>
  CROSSING.test(text) &&
  text.length <= 100 &&
  !findDate(text) &&
  !/\d:\d/.test(text) &&
  classKind(text) === undefined;

function junctionColumn(free: readonly Column[]): Column | undefined {
  const headed = free.filter(({ words, kind }) => kind !== 'blank' && namesJunction(words));
  const byStreets = free.find(
    ({ kind, cells }) => kind === 'text' && cells.count(isCrossing) > cells.length / 2,
  );
  return headed.find(({ kind }) => kind === 'number') ?? headed[0] ?? byStreets;
}

function inTitle(rows: readonly SheetRow[]): string | undefined {
  const pairs = rows.flatMap((row) =>
    filledCells(row).map((cell, at, cells) => {
      const [, label = cell, value = cells[at + 1] ?? ''] = /^([^:=]{1,30})[:=]\s*(\S.*)$/.exec(cell) ?? [];
      return { words: plainWords(label), value, cell };
    }),
  );
  const labelled = pairs.filter(({ value }) => value !== '' && !value.endsWith(':'));
  const streets = labelled.filter(({ words }) => STREET_LABEL.test(words)).map(({ value }) => value);
  const isPlace = (words: string): boolean => /^(location|site|study)( name)?$/.test(words);
  return (
    labelled.find(({ words }) => namesJunction(words))?.value ??
    (streets.length > 1 ? streets.slice(0, 2).join(' & ') : undefined) ??
    labelled.find(({ words, value }) => isPlace(words) && isCrossing(value))?.value ??
    pairs.find(
      ({ cell, words }) =>
        isCrossing(cell) && !cell.includes(':') && !WORDS.count.test(words) && WORDS.street.test(words),
    )?.cell
  );
}

/** @param found The ids that any other table would have. */
export function junctionIds(
  frame: Frame,
  free: readonly Column[],
  found: IdPlan,
  { places }: TurnColumns,
  labels: Labels,
  { file, notices }: Reading,
): IdPlan {
  const column = junctionColumn(free);
  const columns = column ? [column] : found.columns.filter((one) => !directionColumn([one]));
  if (columns.length > 0) return { columns };
  const streets = places.length > 1 ? places.join(' & ') : undefined;
  const fixed =
    inTitle(frame.title) ??
    inTitle([...frame.earlier, ...frame.notes]) ??
    found.fixed ??
    streets ??
    labels.name;
  if (fixed !== undefined) return { columns, fixed };
  const name = file.replace(/^.*[\\/]|(\.\w{2,4})+$/g, '');
  notices.add(
    `nothing names the junction, so it is named after the file (${optionFor('detectorColumns')})`,
    name,
  );
  return { columns, fixed: name };
}

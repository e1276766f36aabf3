// One spelling for each id, whatever a spreadsheet or a script has made of it.
import type { Notices } from '@cellway/base';
import type { Coded } from '../table/coded.ts';
import { nameKey } from '../text/names.ts';
import { namesDirection } from './compass.ts';
import { cellError, type Column, type Frame } from './frame.ts';
import { NO_VALUE } from './vocabulary.ts';

const EXPONENT = /^(\d)(?:[.,](\d+))?E\+(\d\d)$/i;

/** What a whole column of ids may look like once it has been treated as numbers, and what was added. */
const AS_NUMBERS: [form: RegExp, added: RegExp][] = [
  [/^\d+[.,]0$/, /[.,]0$/],
  [/^[1-9]\d{0,2}([, '’]\d{3})*$/, /\D/g],
  // A single point may belong to a milepost.
  [/^[1-9]\d{0,2}(\.\d{3}){2,}$/, /\D/g],
];

/** Short words such as `X` or `NA` may well be ids. */
function isNoId(cell: string): boolean {
  return !/[\p{L}\d]/u.test(cell) || (cell.length > 2 && NO_VALUE.test(cell));
}

function plainId(frame: Frame, column: Column, cell: string): string {
  const [, first, rest = '', power] = EXPONENT.exec(cell) ?? [];
  if (!first) return cell.normalize('NFC').replace(/\s/g, ' ');
  if (rest.length === Number(power)) return first + rest;
  const problem = 'is an id that a spreadsheet may have rounded; export it again with ids as text';
  throw cellError(frame, column, column.cells.rowOf(cell), problem);
}

/** The cells of a column of ids; empty where there is none. Of `NB`, `nb` and `NB.` the commonest stands for all. */
export function idCells(frame: Frame, column: Column, notices: Notices): Coded<string> {
  const tally = new Map(column.cells.values.map((cell, code) => [cell, column.cells.tallies[code]]));
  const written = [...tally.keys()]
    .filter((cell) => !isNoId(cell))
    .sort((a, b) => tally.get(b)! - tally.get(a)!);
  const plain = written.map((cell) => plainId(frame, column, cell));
  const added = AS_NUMBERS.find(([form]) => plain.every((cell) => form.test(cell)))?.[1];
  const directions = new Map<string, string>();
  const spellings = new Map(
    written.map((cell, at) => {
      const id = added ? plain[at].replace(added, '') : plain[at];
      if (id !== plain[at]) notices.add('ids written as figures were read as plain digits', cell);
      if (!namesDirection(id)) return [cell, id];
      if (!directions.has(nameKey(id))) directions.set(nameKey(id), id);
      return [cell, directions.get(nameKey(id))!];
    }),
  );
  return column.cells.map((cell) => spellings.get(cell) ?? '');
}

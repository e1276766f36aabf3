// Pours a block's rows into columns, which is all that is kept of a long file.
import { InputError, type Notices } from '@cellway/base';
import { Coder, constant, GrowingCodes } from '../../table/coded.ts';
import { OPEN_QUOTE } from '../../table/csv.ts';
import type { Sheet, SheetRow } from '../../table/sheet.ts';
import { isCommentOrHeader, tooManyCells } from '../../table/table.ts';
import { plainWords } from '../../text/names.ts';
import { CorruptRows, lineIn } from '../corrupt-rows.ts';
import { idScore } from '../detector-ids.ts';
import type { Frame } from '../frame.ts';
import { without, WORDS } from '../vocabulary.ts';
import { commonestOf, commonKind, kindOf } from './cell-kinds.ts';
import { stackedHeadings } from './headings.ts';
import type { Outline } from './outline.ts';
import { optionFor } from '../option-names.ts';

const SUMMARY = /^((grand|sub) ?)?(total\w*|totaal|sum|summe|gesamt|average|mean)$/;
/** More than any agency has detectors. */
const MOST_LABELS = 100_000;
const MOST_DISTINCT_VALUES = 10_000_000;

export const TOTAL_ROWS = 'rows that total other rows were left out';

/** Totals at the foot add up hours, ids and coordinates along with the counts, and would disguise those columns. */
function withoutFooter(body: readonly SheetRow[], sheet: Sheet, notices: Notices): SheetRow[] {
  const rows = [...body];
  while (rows.length > 1) {
    const last = rows.at(-1)!;
    const at = last.cells.findIndex((cell) => cell !== '');
    const isLone = (): boolean => rows.every((row) => row === last || row.cells[at] !== last.cells[at]);
    if (!SUMMARY.test(plainWords(last.cells[at] ?? '')) || !isLone()) break;
    notices.add(TOTAL_ROWS, lineIn(sheet, last.line));
    rows.pop();
  }
  return rows;
}

/** An id such as `7 A` is no time of day. */
function holdsIds(words: string): boolean {
  return idScore(words) > 0 && without(words, WORDS.detector, WORDS.site, WORDS.place, WORDS.id) === '';
}

class FrameBuilder {
  private readonly headingRows: SheetRow[];
  /** None for a column that was given up. */
  private readonly coders: (Coder | undefined)[];
  private readonly lines = new GrowingCodes();
  private readonly corrupt: CorruptRows;
  /** Where nearly all rows have as many cells, one with fewer has lost some, and the others may have slipped. */
  private readonly fewestCells: number;
  private skippedRows = 0;

  constructor(
    private readonly sheet: Sheet,
    private readonly outline: Outline,
    private readonly notices: Notices,
  ) {
    const { header, subheaders, body } = outline;
    const usual = commonestOf(body.length > 0 ? body.map(({ cells }) => cells.length) : [0]);
    const numbered = Array.from({ length: usual.value }, (_, at) => `column ${at + 1}`);
    this.headingRows = [header ?? { line: body[0].line, cells: numbered }, ...subheaders];
    const isText = sheet.separator !== undefined;
    const width = Math.max(isText ? 0 : usual.value, ...this.headingRows.map(({ cells }) => cells.length));
    this.coders = Array.from({ length: width }, () => new Coder());
    const isEven = usual.times >= Math.max(2, Math.min(body.length - 1, 0.9 * body.length));
    this.fewestCells = isText && isEven ? Math.min(usual.value, width) : 0;
    this.corrupt = new CorruptRows(sheet, notices);
  }

  add(rows: readonly SheetRow[]): void {
    const { coders } = this;
    for (const row of rows) {
      if (!this.isSound(row)) continue;
      this.lines.push(row.line);
      for (let at = 0; at < coders.length; at++) coders[at]?.push(row.cells[at] ?? '');
    }
    coders.forEach((coder, at) => {
      if (coder && this.isRowId(coder, at)) coders[at] = undefined;
      else if (coder && coder.values.length > MOST_DISTINCT_VALUES) {
        throw new InputError(
          `${this.sheet.file}: column ${at + 1} has too many different values; keep a shorter period with ${optionFor('from')} and ${optionFor('to')}`,
        );
      }
    });
  }

  finish(): Frame {
    const { sheet, outline, headingRows, corrupt, skippedRows } = this;
    const cells = this.coders.map((coder) => coder?.finish() ?? constant('', this.lines.length));
    const kinds = cells.map(commonKind);
    const { headings, titleRows } = stackedHeadings(outline.title, headingRows, kinds);
    return {
      sheet,
      title: outline.title.slice(0, outline.title.length - titleRows).concat(outline.captions ?? []),
      earlier: [],
      notes: [],
      header: headingRows[0],
      hasHeader: outline.header !== undefined,
      lines: this.lines.finish(),
      columns: headings.map((heading, index) => ({
        ...heading,
        index,
        kind: kinds[index] === 'moment' && holdsIds(heading.words) ? 'text' : kinds[index],
        cells: cells[index],
      })),
      skippedRows,
      corrupt,
      roles: new Map(),
    };
  }

  /** A column of keys would take more memory than all the others, and says nothing. */
  private isRowId({ values }: Coder, at: number): boolean {
    if (values.length < Math.max(MOST_LABELS, 0.9 * this.lines.length)) return false;
    const kind = kindOf(values.at(-1));
    return (
      kind === 'text' || (kind === 'number' && WORDS.id.test(plainWords(this.headingRows[0].cells[at] ?? '')))
    );
  }

  private isHeading(row: SheetRow): boolean {
    for (const heading of this.headingRows) if (isCommentOrHeader(row, heading)) return true;
    return false;
  }

  private isSound(row: SheetRow): boolean {
    const { sheet, notices } = this;
    const { line, cells, isBroken } = row;
    if (this.isHeading(row)) {
      notices.add(`${sheet.file}: comments and repeated headers were skipped`, lineIn(sheet, line));
      return false;
    }
    const problem = isBroken ? OPEN_QUOTE : tooManyCells(sheet, row, this.coders.length);
    const isShort = cells.length < this.fewestCells && cells.length > 1 && kindOf(cells.at(-1)) !== 'text';
    if (problem) this.corrupt.add(line, problem);
    else if (isShort) notices.add('rows with fewer cells than the others were skipped', lineIn(sheet, line));
    else return true;
    this.skippedRows++;
    return false;
  }
}

/** @param rest Further rows, after those of the outline. */
export function buildFrame(
  sheet: Sheet,
  outline: Outline,
  notices: Notices,
  rest?: Iterable<readonly SheetRow[]>,
): Frame {
  const builder = new FrameBuilder(sheet, outline, notices);
  builder.add(rest ? outline.body : withoutFooter(outline.body, sheet, notices));
  for (const rows of rest ?? []) builder.add(rows);
  return builder.finish();
}

import { InputError } from '@cellway/base';
import Papa from 'papaparse';
import { decodeText } from '../text/decode.ts';
import type { Sheet, SheetOptions, SheetRow } from './sheet.ts';

/** On a tie the earlier wins, since commas also occur in numbers and names. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_CHARACTERS = 100_000;
const LONGEST_ROW_CHARACTERS = 100_000;

export const OPEN_QUOTE = 'a quotation mark is not closed; close it, and double any mark inside a cell';

/** Reads text with any usual separator, gzipped or not. */
export function parseCsvSheet(source: Uint8Array | string, file: string, options: SheetOptions = {}): Sheet {
  const decoded = decodeText(typeof source === 'string' ? new TextEncoder().encode(source) : source, file, {
    ...options,
    encoding: typeof source === 'string' ? 'utf-8' : options.encoding,
  });
  const { sheet } = streamCsvSheet([decoded], file, options);
  const broken = sheet.rows.find(({ isBroken }) => isBroken);
  if (broken) throw new InputError(`${file}, line ${broken.line}: ${OPEN_QUOTE}`);
  return sheet;
}

export interface StreamedSheet {
  /** The first rows. */
  sheet: Sheet;
  /** The others, batch by batch. Absent where there are none. */
  rest?: Iterable<SheetRow[]>;
}

/** Reads text that comes in pieces of whole lines. A line with an open quotation mark is marked, not refused. */
export function streamCsvSheet(pieces: Iterable<string>, file: string, options: SheetOptions): StreamedSheet {
  const later = pieces[Symbol.iterator]();
  const first: string = later.next().value ?? '';
  // Excel's own hint. Its line stays, empty, so that line numbers hold.
  const hint = /^"?sep=(.)"?(?=\n)/i.exec(first);
  const text = first.slice(hint?.[0].length);
  const separator = options.separator ?? hint?.[1] ?? guessSeparator(text.slice(0, SAMPLE_CHARACTERS));
  const splitter = new RowSplitter(separator);
  let next = later.next();
  const rows = splitter.split(text, next.done === true);
  if (rows.length === 0) throw new InputError(`${file}: it is empty; give a table with a header and rows`);
  function* rest(): Iterable<SheetRow[]> {
    while (!next.done) {
      const piece: string = next.value;
      next = later.next();
      yield splitter.split(piece, next.done === true);
    }
  }
  return {
    sheet: { file, separator, decimalMark: options.decimalMark, rows },
    rest: next.done ? undefined : rest(),
  };
}

/** The right separator gives the most cells that hold none of the others. */
function guessSeparator(sample: string): string {
  const holdsSeparator = /[\t;|]|,(?!\s)/;
  const isWhole = (cell: string): boolean => !holdsSeparator.test(cell) || /^[-+]?[\d.]*,\d+$/.test(cell);
  const scores = SEPARATORS.map((delimiter) => {
    const rows = Papa.parse<string[]>(sample, { delimiter, newline: '\n', preview: 200 }).data;
    const cells = rows.filter((row) => row.length > 1).flat();
    return cells.filter((cell) => cell.trim() !== '' && isWhole(cell.trim())).length;
  });
  const best = Math.max(...scores);
  if (best > 0) return SEPARATORS[scores.indexOf(best)];
  const lines = sample.split('\n').filter((line) => line.trim() !== '');
  return lines.length > 1 && lines.every((line) => /\S +\S/.test(line)) ? ' ' : ',';
}

/** Spaces before an opening quote would hide it, and a run of spaces is one separator. */
function tidySpaces(text: string, separator: string): string {
  if (separator === ' ') return text.replace(/("[^"]*")|^ +| +(?= )/gm, '$1');
  if (!text.includes(' "')) return text;
  return text.replace(/"[^"]*"| +/g, (piece, at: number) => {
    const opensCell = at === 0 || text[at - 1] === separator || text[at - 1] === '\n';
    return piece[0] === ' ' && opensCell ? '' : piece;
  });
}

class RowSplitter {
  private line = 1;
  /** The start of a row whose quoted cell goes on in the next piece. */
  private carried = '';

  constructor(private readonly separator: string) {}

  split(piece: string, isLast: boolean): SheetRow[] {
    const rows: SheetRow[] = [];
    let text = tidySpaces(this.carried + piece, this.separator) + (isLast ? '\n' : '');
    this.carried = '';
    if (this.separator.length === 1 && !text.includes('"')) return this.plainRows(text);
    while (text !== '') {
      text = this.takeSoundRows(text, rows);
      if (!isLast && text.length < LONGEST_ROW_CHARACTERS) this.carried = text;
      if (text === '' || this.carried !== '') break;
      const end = text.indexOf('\n') + 1 || text.length;
      rows.push({
        line: this.line++,
        cells: text.slice(0, end).split(this.separator).map(plainCell),
        isBroken: true,
      });
      text = text.slice(end);
    }
    return rows;
  }

  /** With no quotation marks a cell ends at the next separator, and cutting there is much faster than parsing. */
  private plainRows(text: string): SheetRow[] {
    const rows: SheetRow[] = [];
    const after = (mark: string, from: number): number => text.indexOf(mark, from) + 1 || text.length + 1;
    let nextCell = after(this.separator, 0);
    for (let at = 0; at < text.length; this.line++) {
      const nextLine = after('\n', at);
      const cells: string[] = [];
      for (; nextCell < nextLine; nextCell = after(this.separator, (at = nextCell)))
        cells.push(plainCell(text.slice(at, nextCell - 1)));
      cells.push(plainCell(text.slice(at, nextLine - 1)));
      if (cells[0] !== '' || cells.some((cell) => cell !== '')) rows.push({ line: this.line, cells });
      at = nextLine;
    }
    return rows;
  }

  /** Gives back the text from the first row whose quotation marks are wrong. */
  private takeSoundRows(text: string, rows: SheetRow[]): string {
    let taken = 0;
    Papa.parse<string[]>(text, {
      delimiter: this.separator,
      newline: '\n',
      step: ({ data, errors, meta }, parser) => {
        if (errors.length > 0) return parser.abort();
        if (taken >= text.length) return;
        taken = meta.cursor;
        const cells = data.map(plainCell);
        if (cells.some((cell) => cell !== '')) rows.push({ line: this.line, cells });
        this.line++;
        for (const cell of data) if (cell.includes('\n')) this.line += cell.split('\n').length - 1;
      },
    });
    return text.slice(taken);
  }
}

/** Undoes the two ways of keeping text as text in a spreadsheet: `'=x` and `="007"`. */
function plainCell(raw: string): string {
  const cell = raw.trim();
  if (cell[0] === "'" && /^'\s*[-+=@]/.test(cell)) return cell.slice(1).trim();
  return cell[0] === '=' && /^="[^"]*"$/.test(cell) ? cell.slice(2, -1) : cell;
}

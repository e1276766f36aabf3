import { InputError } from '@cellway/base';
import Papa from 'papaparse';
import { decodeText } from '../text/decode.ts';
import type { Sheet, SheetOptions, SheetRow } from './sheet.ts';

/** On a tie the earlier wins, since commas also occur in numbers and names. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_CHARACTERS = 100_000;

/** Reads text with any usual separator, gzipped or not. */
export function parseCsvSheet(source: Uint8Array | string, file: string, options: SheetOptions = {}): Sheet {
  const decoded = decodeText(typeof source === 'string' ? new TextEncoder().encode(source) : source, file, {
    ...options,
    encoding: typeof source === 'string' ? 'utf-8' : options.encoding,
  });
  // Excel's own hint. Its line stays, empty, so that line numbers hold.
  const hint = /^"?sep=(.)"?(?=\n)/i.exec(decoded);
  const text = decoded.slice(hint?.[0].length);
  const separator = options.separator ?? hint?.[1] ?? guessSeparator(text.slice(0, SAMPLE_CHARACTERS));
  const rows = splitRows(text, separator, file);
  if (rows.length === 0) throw new InputError(`${file}: it is empty; give a table with a header and rows`);
  return { file, separator, decimalMark: options.decimalMark, rows };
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

function splitRows(text: string, separator: string, file: string): SheetRow[] {
  const rows: SheetRow[] = [];
  let line = 1;
  Papa.parse<string[]>(`${tidySpaces(text, separator)}\n`, {
    delimiter: separator,
    newline: '\n',
    step: ({ data, errors }) => {
      if (errors.length > 0) {
        throw new InputError(
          `${file}, line ${line}: a quotation mark is not closed; close it, and double any mark inside a cell`,
        );
      }
      const cells = data.map(plainCell);
      if (cells.some((cell) => cell !== '')) rows.push({ line, cells });
      line++;
      for (const cell of data) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    },
  });
  return rows;
}

/** Undoes the two ways of keeping text as text in a spreadsheet: `'=x` and `="007"`. */
function plainCell(raw: string): string {
  const cell = raw.trim();
  if (cell[0] === "'" && /^'\s*[-+=@]/.test(cell)) return cell.slice(1).trim();
  return cell[0] === '=' && /^="[^"]*"$/.test(cell) ? cell.slice(2, -1) : cell;
}

// Numbers as people write them: 1,5 and 1.5; 1 234, 1.234 and 1,234.
import type { DecimalMark, Sheet } from './sheet.ts';

const PLAIN = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const GROUPED = { '.': /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ',': /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
const SPACED = /^[-+]?\d{1,3}([\s'’]\d{3})+([.,]\d*)?$/;
const EITHER_WAY = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const SAMPLE_ROWS = 2000;

/** NaN where the text is not a finite number with that decimal mark. */
export function parseNumber(text: string, decimalMark: DecimalMark): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  let digits = text.replace('−', '-').replace(/[０-９．，]/g, (wide) => wide.normalize('NFKC'));
  if (SPACED.test(digits)) digits = digits.replace(/[\s'’]/g, '');
  if (GROUPED[decimalMark].test(digits)) digits = digits.replaceAll(decimalMark === '.' ? ',' : '.', '');
  else if (decimalMark === ',' && digits.includes('.')) return NaN;
  if (decimalMark === ',') digits = digits.replace(',', '.');
  const value = PLAIN.test(digits) ? Number(digits) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

export function looksLikeNumber(text: string): boolean {
  return !Number.isNaN(parseNumber(text, '.')) || !Number.isNaN(parseNumber(text, ','));
}

/** The mark shown by most of the cells that can be read in one way only. */
function evidentMark(cells: Iterable<string>): DecimalMark | undefined {
  let lead = 0;
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    lead += Number(Number.isNaN(parseNumber(cell, ','))) - Number(Number.isNaN(parseNumber(cell, '.')));
  }
  return lead === 0 ? undefined : lead > 0 ? '.' : ',';
}

/**
 * The decimal mark of a column, or the cell that leaves it open, such as `1.234`.
 * @param areWhole The cells count things, so three digits after a mark are thousands.
 */
export function decimalMarkOf(
  cells: readonly string[],
  sheet: Sheet,
  areWhole = false,
): DecimalMark | { ambiguous: string } {
  const evident = evidentMark(cells);
  if (evident) return evident;
  const open = cells.filter((cell) => EITHER_WAY.test(cell));
  if (open.length === 0) return sheet.decimalMark ?? '.';
  if (sheet.decimalMark) return sheet.decimalMark;
  const used = open[0].includes('.') ? '.' : ',';
  // A column that grouped its thousands would group them all.
  if (cells.some((cell) => /^[1-9]\d{3,}$/.test(cell))) return used;
  const hasBare = cells.some((cell) => /^\d+$/.test(cell));
  if (!hasBare && open.length > 1 && open.every((cell) => cell.endsWith('000'))) return used;
  const elsewhere = evidentMark(sheet.rows.slice(0, SAMPLE_ROWS).flatMap((row) => row.cells));
  if (elsewhere && (elsewhere !== used || !areWhole)) return elsewhere;
  if (areWhole) return elsewhere ? { ambiguous: open[0] } : used === '.' ? ',' : '.';
  if (sheet.separator === ',') return '.';
  return hasBare || (used === ',' && sheet.separator !== ';') ? { ambiguous: open[0] } : used;
}

// Results go to stdout; progress and warnings to stderr.
import { formatNotice, type Notice, type Progress } from '@cellway/base';

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
let drawnAtMs = 0;
let barIsShown = false;

export function clearProgress(): void {
  if (barIsShown) process.stderr.write('\r\x1b[K');
  barIsShown = false;
}

/** A progress bar, drawn only on a terminal. */
export const showProgress: Progress = (task, share) => {
  if (!process.stderr.isTTY) return;
  if (share >= 1) return clearProgress();
  if (performance.now() - drawnAtMs < REDRAW_MS) return;
  drawnAtMs = performance.now();
  const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
  process.stderr.write(`\r\x1b[K${bar} ${String(Math.floor(share * 100)).padStart(2)}% ${task}`);
  barIsShown = true;
};

/** Names from a user's file must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\uFFFD');
}

export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  clearProgress();
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function tell(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

export function printNotices(notices: readonly Notice[]): void {
  for (const notice of notices) tell(`note: ${formatNotice(notice)}`);
}

/** Columns padded to line up; those that hold only figures are set to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const columns = (rows[0] ?? []).map((_, column) => ({
    width: rows.reduce((widest, row) => Math.max(widest, (row[column] ?? '').length), 0),
    numeric: rows.length > 1 && rows.slice(1).every((row) => /^\(?[-+−\d]|^–?$/.test(row[column] ?? '')),
  }));
  const pad = (cell: string, column: number): string =>
    columns[column].numeric ? cell.padStart(columns[column].width) : cell.padEnd(columns[column].width);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

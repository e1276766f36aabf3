import { InputError, type Notices } from '@cellway/base';
import { placeIn, type Sheet } from '../table/sheet.ts';

/** A few corrupt rows are counted and shown. Many mean that the table was misunderstood, and refuse it. */
export class CorruptRows {
  private count = 0;
  private first?: { line: number; problem: string };

  constructor(
    private readonly sheet: Sheet,
    private readonly notices: Notices,
  ) {}

  /** @param problem What is wrong, a semicolon, and the remedy. */
  add(line: number, problem: string, outcome = 'corrupt rows were skipped'): void {
    this.count++;
    if (!this.first || line < this.first.line) this.first = { line, problem };
    this.notices.add(
      outcome,
      `${lineIn(this.sheet, line)}: ${problem.replace(/; [a-z](?!.*; [a-z]).*$/s, '')}`,
    );
  }

  refuseMany(rows: number): void {
    if (!this.first || this.count <= Math.max(rows / 10, Math.min(3, rows / 4))) return;
    const more = this.count > 1 ? ` (${this.count} of ${rows} rows have such faults)` : '';
    throw new InputError(`${placeIn(this.sheet, this.first.line)}: ${this.first.problem}${more}`);
  }
}

/** A place within the file, for a notice. */
export function lineIn({ name }: Sheet, line: number): string {
  return name === undefined ? `line ${line}` : `${name}, row ${line}`;
}

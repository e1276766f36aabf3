// Visum's text matrices: the O form lists pairs, and the V form gives every origin's row.
import { type MatrixCell, MOST_TRIPS } from '@cellway/demand';
import { quoted } from '@cellway/formats';
import { InputError } from '@cellway/base';
import type { TablePart } from './od-table.ts';
import type { Zones } from './zones.ts';

interface Line {
  number: number;
  words: string[];
  /** It is the first after a comment, with which Visum heads each origin's row. */
  followsComment: boolean;
}

/** The form, then letters: M has a line for the mode, N lacks those of the period and the factor, and R is rounded. */
const FORM = /^\s*(?:\*.*\n\s*)*\$([A-Z])([A-Z]{0,3})\s*(?:;.*)?(?:\n|$)/;

export function isVisumMatrix(text: string): boolean {
  return FORM.test(text.slice(0, 10_000));
}

/** The lines of figures, up to any further section, such as the zones' names. */
function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  let [sections, followsComment] = [0, false];
  for (const [at, raw] of text.split('\n').entries()) {
    const line = raw.trim();
    if (line.startsWith('$') && ++sections > 1) break;
    if (line.startsWith('*')) followsComment = true;
    if (/^[$*]|^$/.test(line)) continue;
    lines.push({ number: at + 1, words: line.split(/[\s;]+/).filter(Boolean), followsComment });
    followsComment = false;
  }
  return lines;
}

class MatrixReader {
  private at = 0;

  constructor(
    private readonly lines: readonly Line[],
    private readonly file: string,
    private readonly zones: Zones,
  ) {}

  /** Times are hours and minutes, so 7.30 is half past seven. A period of no length is Visum's way to give none. */
  period(): Pick<TablePart, 'beginS' | 'endS'> {
    const line = this.next('the period');
    const [beginS, endS] = line.words.map((word) => {
      const [, hours, minutes = ''] = /^(\d{1,3})(?:[.,:]([0-5]\d?))?$/.exec(word) ?? [];
      return word === '-' ? 0 : 3600 * Number(hours) + 60 * Number(minutes.padEnd(2, '0'));
    });
    if (line.words.length !== 2 || !(endS >= beginS))
      throw this.fault(
        line,
        `${quoted(line.words.join(' '))} is no period; give its begin and a later end, like 7.00 8.30`,
      );
    return endS > beginS ? { beginS, endS } : {};
  }

  single(what: string): number {
    const line = this.next(what);
    if (line.words.length > 1)
      throw this.fault(line, `${what} should stand here alone; check the lines above`);
    return this.figure(line, line.words[0], what);
  }

  pairs(): MatrixCell[] {
    return this.lines.slice(this.at).map((line) => {
      if (line.words.length !== 3)
        throw this.fault(
          line,
          `it has ${line.words.length} figures; give an origin, a destination and the trips`,
        );
      const [origin, destination] = line.words.slice(0, 2).map((id) => this.zone(line, id));
      return { origin, destination, trips: this.figure(line, line.words[2], 'the trips') };
    });
  }

  rows(): MatrixCell[] {
    const size = this.single('the number of zones');
    const ends = this.row(size, 'the list of zones').map(({ line, word }) => this.zone(line, word));
    const cells = ends.flatMap((origin) =>
      this.row(size, `the row of ${quoted(origin.id)}`).flatMap(({ line, word }, column) => {
        const trips = this.figure(line, word, 'the trips');
        return trips > 0 ? { origin, destination: ends[column], trips } : [];
      }),
    );
    const extra = this.lines[this.at];
    if (extra)
      throw this.fault(
        extra,
        `there are more rows than the ${size} zones; correct their number, or remove the row`,
      );
    return cells;
  }

  next(what: string): Line {
    if (this.at < this.lines.length) return this.lines[this.at++];
    throw new InputError(`${this.file}: it ends before ${what}; export the matrix again`);
  }

  /** A row may run over several lines, but ends with one, and no comment comes within it. */
  private row(size: number, what: string): { line: Line; word: string }[] {
    const first = this.next(what);
    const row = first.words.map((word) => ({ line: first, word }));
    for (let line = this.lines[this.at]; line && !line.followsComment; line = this.lines[++this.at]) {
      if (row.length + line.words.length > size) break;
      for (const word of line.words) row.push({ line, word });
    }
    if (row.length !== size)
      throw this.fault(
        first,
        `${what} has ${row.length} figures for ${size} zones; give one for each, with 0 for no trips`,
      );
    return row;
  }

  private figure(line: Line, word: string, what: string): number {
    const value = word === '-' ? 0 : Number(word.replace(',', '.'));
    if (value >= 0 && value <= MOST_TRIPS) return value;
    throw this.fault(line, `${quoted(word)} stands for ${what}; give a number from 0 up to ${MOST_TRIPS}`);
  }

  private zone(line: Line, id: string): MatrixCell['origin'] {
    try {
      return this.zones.get(id);
    } catch (error) {
      throw this.fault(line, (error as InputError).message);
    }
  }

  private fault({ number }: Line, problem: string): InputError {
    return new InputError(`${this.file}, line ${number}: ${problem}`);
  }
}

export function visumMatrix(text: string, file: string, zones: Zones): TablePart {
  const [, form, letters] = FORM.exec(text.slice(0, 10_000))!;
  if (form !== 'O' && form !== 'V')
    throw new InputError(`${file}: Visum's form $${form} is not read; save the matrix in the form $O or $V`);
  const reader = new MatrixReader(linesOf(text), file, zones);
  if (letters.includes('M'))
    zones.notices.add(
      `${file}: its mode was not used; the scenario's "type" says what drives`,
      reader.next('the mode').words[0],
    );
  const period = letters.includes('N') ? {} : reader.period();
  const factor = letters.includes('N') ? 1 : reader.single('the factor');
  const cells = (form === 'O' ? reader.pairs() : reader.rows()).map((cell) => ({
    ...cell,
    trips: factor * cell.trips,
  }));
  if (cells.some(({ trips }) => trips > MOST_TRIPS))
    throw new InputError(`${file}: its factor makes over ${MOST_TRIPS} trips for one pair; check the factor`);
  return { ...period, cells: cells.filter(({ trips }) => trips > 0) };
}

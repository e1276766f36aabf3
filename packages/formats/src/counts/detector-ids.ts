// Which detector a row belongs to: from its columns, else from the title, else from the file's name.
import type { SheetRow } from '../table/sheet.ts';
import { plainWords, quoted } from '../text/names.ts';
import type { Reading } from './count.ts';
import { distinctCount, headingsOf, namedColumn, type Column, type Frame } from './frame.ts';
import { isOnly, without, WORDS } from './vocabulary.ts';

/** A share of rows with the same id and time that clock changes and stray repeats cannot explain. */
const MANY_REPEATS = 0.1;
const MOST_CODES = 30;
const SAMPLE_ROWS = 50_000;

/** Such as `intid`, but not `rowid` or `valid`. */
const isJoinedId = (words: string): boolean =>
  /^(?!row|object|rec|u+id|guid|.*valid|grid)[a-z]{2,}id$/.test(words);

/** Such as `report id`, which serves where nothing better is found. */
const isOtherId = (words: string): boolean =>
  /^(?!row|object|rec|veh|class|day|time|user)[a-z]+ id$/.test(words);

/** How surely a heading names the detector; 0 if it does not. */
export function idScore(words: string): number {
  if (WORDS.former.test(words) || isOnly(WORDS.direction, words)) return 0;
  const kind = [WORDS.place, WORDS.site, WORDS.detector].findLastIndex((pattern) => pattern.test(words));
  if (kind < 0)
    return /^(id|identifi\w+|code|ref)$/.test(words)
      ? 2.5
      : isJoinedId(words)
        ? 1.5
        : isOtherId(words)
          ? 0.5
          : 0;
  if (isOnly(WORDS.detector, words)) return 7;
  return 2 * kind + (WORDS.id.test(words) ? 2 : /name|nom/.test(words) && kind > 0 ? 0.5 : 1);
}

/** Among numbers, `Detector 3` and `q_det` hold measurements; only `Detector` or `Site no` holds ids. */
function canHoldIds({ kind, words }: Column): boolean {
  if (kind !== 'number') return kind !== 'blank';
  if (WORDS.id.test(words) || isJoinedId(words)) return true;
  const rest = without(words, WORDS.detector, WORDS.site, WORDS.place);
  // Databases put a short tag for the type before a name, as in `nb_detector`.
  return rest === '' || (/^(nb|nm|cd|fk|pk) /.test(words) && !rest.includes(' '));
}

function bestIdColumn(columns: readonly Column[]): Column | undefined {
  const named = columns.filter((column) => idScore(column.words) > 0 && canHoldIds(column));
  return named.sort((a, b) => idScore(b.words) - idScore(a.words))[0];
}

export function directionColumn(columns: readonly Column[]): Column | undefined {
  return columns.find(({ words, kind }) => {
    return (
      WORDS.direction.test(words) &&
      (kind === 'text' || (kind === 'number' && isOnly(WORDS.direction, words)))
    );
  });
}

/** Labelled ids outside the table: `Site: 12`, `VDS 317743`, or a label beside or above its value. */
export function idInTitle(rows: readonly SheetRow[]): { id: string; score: number } | undefined {
  const found = rows.flatMap(({ cells, line }, row) =>
    cells.flatMap((cell, at) => {
      const labelled =
        /^([^:=]{1,30})[:=]\s*(\S.*)$/.exec(cell) ??
        /^(\p{L}+) #?(\d\d?)(?![\w/.])/u.exec(cell) ??
        /\b(\p{L}+) #?(\d[\w/.-]{2,})/u.exec(cell);
      if (labelled) return [{ id: labelled[2], score: idScore(plainWords(labelled[1])) }];
      const below = rows[row + 1]?.line === line + 1 ? rows[row + 1].cells[at] : undefined;
      const id = [cells.slice(at + 1).find(Boolean), below].find(
        (value) => value && /\d/.test(value) && value.length <= 40,
      );
      const isLabel =
        !/\d/.test(cell) &&
        without(plainWords(cell), WORDS.detector, WORDS.site, WORDS.id, /\b(names?|location)\b/) === '';
      return id && isLabel && !/\p{L} \d/u.test(id) ? [{ id, score: idScore(plainWords(cell)) }] : [];
    }),
  );
  return found
    .filter(({ id, score }) => score > 2.5 || (score >= 2 && !/\s/.test(id)))
    .sort((a, b) => b.score - a.score)[0];
}

export interface IdPlan {
  columns: Column[];
  /** An id for the whole sheet, which comes before those of the columns. */
  fixed?: string;
}

/** @param isSerial Whether a column merely numbers the rows. */
export function findIds(
  frame: Frame,
  free: readonly Column[],
  isSerial: (column: Column) => boolean,
  reading: Reading,
): IdPlan {
  const { detectorColumns } = reading.options;
  if (detectorColumns) return { columns: detectorColumns.map((name) => namedColumn(frame, name)) };
  const direction = directionColumn(free);
  const directions = direction ? [direction] : [];
  const column = bestIdColumn(free.filter((other) => other !== direction && !isSerial(other)));
  // A loop sees one direction, so its id needs none.
  if (column && /\b(loop|spira|schleife)\b/.test(column.words)) return { columns: [column] };
  const titled = idInTitle([...frame.title, ...frame.notes]) ?? idInTitle(frame.earlier);
  if (titled && (!column || (distinctCount(column) === 1 && titled.score > idScore(column.words)))) {
    return { columns: directions, fixed: titled.id };
  }
  return { columns: column ? [...siteOf(column, free), column, ...directions] : directions };
}

export function idColumns(columns: readonly Column[]): Column[] {
  const column = bestIdColumn(columns);
  return column ? [...siteOf(column, columns), column] : [];
}

/** Small detector numbers start again at each site, so the site is part of the id. */
function siteOf(column: Column, free: readonly Column[]): Column[] {
  if (!WORDS.detector.test(column.words) || !column.cells.values.every((cell) => /^\d{0,2}$/.test(cell)))
    return [];
  const site = bestIdColumn(free.filter((other) => other !== column && WORDS.site.test(other.words)));
  return site ? [site] : [];
}

/** True of `travel_lane` and `direction_seq`, whose numbers are codes, and not of `Lane 2` or `Lane speed`. */
function codesPart(words: string): boolean {
  const measures = [WORDS.count, WORDS.total, WORDS.speed, WORDS.occupancy, /\d|points/];
  const parts = [WORDS.lane, WORDS.direction, /\bclassification\b/];
  return parts.some((part) => part.test(words)) && !measures.some((measure) => measure.test(words));
}

/** Some rows, each with a key for its time. They include all the rows that have those times. */
export type TimedRows = readonly { row: number; time: string }[];

/** @param keys The columns of times, and those that rightly give one time several rows. */
export function sampleByTime(frame: Frame, keys: readonly Column[]): TimedRows {
  const finest = keys.toSorted((a, b) => distinctCount(b) - distinctCount(a)).at(0);
  const stride = Math.ceil(frame.lines.length / SAMPLE_ROWS);
  const sample = [];
  for (let row = 0; row < frame.lines.length; row++) {
    if ((finest?.cells.codes[row] ?? 0) % stride !== 0) continue;
    sample.push({ row, time: keys.map(({ cells }) => cells.codes[row]).join() });
  }
  return sample;
}

function repeatShare(columns: readonly Column[], times: TimedRows): number {
  const keys = times.map(({ row, time }) =>
    columns.reduce((key, { cells }) => `${key} ${cells.codes[row]}`, time),
  );
  return 1 - new Set(keys).size / keys.length;
}

/** Adds columns such as the arm or the lane until no detector has two rows for one time. */
export function tellRowsApart(plan: IdPlan, free: readonly Column[], times: TimedRows): IdPlan {
  const rank = ({ words, kind }: Column): number => {
    if (isOnly(WORDS.lane, without(words, WORDS.id))) return 10;
    return kind === 'number' && codesPart(words) ? 1.5 : idScore(words) + Number(kind === 'text');
  };
  const isLabel = (column: Column): boolean => {
    if (column.kind !== 'number') return column.kind === 'text';
    return rank(column) === 10 || codesPart(column.words) || (canHoldIds(column) && rank(column) > 0);
  };
  const extras: Column[] = [];
  let share = repeatShare(plan.columns, times);
  if (share === 0) return plan;
  const periods = new Set(times.map(({ time }) => time)).size;
  // A row number would tell every row apart, and is no detector.
  const labels = free.filter(
    (column) => isLabel(column) && (periods === 1 || distinctCount(column) < column.cells.length),
  );
  labels.sort((a, b) => rank(b) - rank(a) || a.words.localeCompare(b.words));
  for (const column of labels) {
    const next = repeatShare([...plan.columns, ...extras, column], times);
    const isNeeded = share - next >= MANY_REPEATS || (next < share && rank(column) > 1);
    if (!isNeeded) continue;
    extras.push(column);
    share = next;
  }
  // Whatever it is called, a column of a few whole numbers that tells all the rows apart is a code.
  const isCode = (column: Column): boolean =>
    column.kind === 'number' &&
    distinctCount(column) <= Math.min(MOST_CODES, column.cells.length / 3) &&
    ![
      WORDS.count,
      WORDS.total,
      WORDS.speed,
      WORDS.occupancy,
      WORDS.day,
      WORDS.month,
      WORDS.year,
      WORDS.minute,
    ].some((word) => word.test(column.words)) &&
    repeatShare([...plan.columns, ...extras, column], times) < share / 10;
  const code = share >= 0.4 ? free.find(isCode) : undefined;
  return { ...plan, columns: [...plan.columns, ...extras, ...(code ? [code] : [])] };
}

export function describeIds({ columns, fixed }: IdPlan): string[] {
  const fromColumns = columns.length > 0 ? [headingsOf(columns)] : [];
  return fixed === undefined ? fromColumns : [quoted(fixed), ...fromColumns];
}

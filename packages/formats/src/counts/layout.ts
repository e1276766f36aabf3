// The role of every column in a table of counts.
import { placeIn } from '../table/sheet.ts';
import { plainWords } from '../text/names.ts';
import { type Across, findAcross, seriesAcross } from './across.ts';
import type { Labels } from './blocks/labels.ts';
import type { Reading } from './count.ts';
import { describeIds, type IdPlan } from './detector-ids.ts';
import { distinctCount, headerError, headingsOf, setRole, type Column, type Frame } from './frame.ts';
import { groupedSeries } from './grouped-series.ts';
import { noTimeOfDay, type Hints } from './intervals.ts';
import { hasCoordinates } from './positions.ts';
import { findRowIds, nameTheUnnamed } from './row-ids.ts';
import type { Series } from './series.ts';
import { findTimeDown, marksEnd, timeColumns, type TimeDown } from './time-down.ts';
import { findTurnColumns, type TurnColumns } from './turns/turn-columns.ts';
import { classKind } from './vehicle-classes.ts';
import { hasRowPerVehicle, vehicleSeries } from './vehicles.ts';
import { isOnly, without, WORDS } from './vocabulary.ts';
import { optionFor } from './option-names.ts';

export interface Layout {
  down: TimeDown;
  series: Series[];
  ids: IdPlan;
  hints: Hints;
  /** Of a turning count, whose ids are those of junctions. */
  turns?: TurnColumns;
  isPerVehicle: boolean;
  /** Says which class of vehicle a row counts. */
  classColumn?: Column;
  /** Says whether a row holds counts or something else. */
  measureColumn?: Column;
  /** The percentage of a count that the agency measured and did not estimate. */
  observedColumn?: Column;
  /** The tidy layout's own. */
  flagColumn?: Column;
  heavyColumn?: Column;
}

function stampIn(words: string): Hints['stamp'] {
  const [isStart, isEnd] = [WORDS.start.test(words), WORDS.end.test(words)];
  return isStart === isEnd ? undefined : isStart ? 'start' : 'end';
}

function findHints(frame: Frame, down: TimeDown, series: readonly Series[], isWide: boolean): Hints {
  const { clock, end } = down;
  const labels = (frame.title.at(-1)?.cells ?? []).map(plainWords);
  const timeLabel = labels.find(
    (words) => stampIn(words) && without(words, WORDS.time, WORDS.hour, WORDS.end) === '',
  );
  const { words } = series[0].parts[0].count;
  const moments = isWide ? series.map((one) => one.moment) : (clock?.moments.values ?? []);
  return {
    stamp: isWide
      ? stampIn(timeLabel ?? '')
      : clock && marksEnd(clock)
        ? 'end'
        : stampIn(clock?.columns[0].words ?? ''),
    isRanged:
      end !== undefined ||
      series[0].moment?.withinS !== undefined ||
      moments.some((moment) => moment?.lengthS !== undefined),
    impliedLengthS: clock?.impliedLengthS,
    countUnit: isWide
      ? undefined
      : WORDS.perHour.test(words)
        ? 'hour'
        : WORDS.flow.test(words)
          ? 'flow'
          : undefined,
  };
}

function holdsWords(column: Column, ...patterns: RegExp[]): boolean {
  const values = column.cells.values.slice(0, 50).map(plainWords);
  return patterns.every((pattern) => values.some((words) => pattern.test(words)));
}

function holdsClasses({ kind, cells: { values } }: Column): boolean {
  const kinds = kind === 'text' && values.length <= 30 ? values.flatMap((cell) => classKind(cell) ?? []) : [];
  return kinds.length > values.length / 2 && new Set(kinds).size > 1;
}

function rowKindColumns(free: readonly Column[]): Pick<Layout, 'classColumn' | 'measureColumn'> {
  const varied = free.filter((column) => column.kind !== 'blank' && distinctCount(column) > 1);
  const isMeasure = (column: Column): boolean =>
    WORDS.measure.test(column.words) &&
    [WORDS.speed, WORDS.occupancy].some((other) => holdsWords(column, WORDS.count, other));
  const isClass = (column: Column): boolean =>
    column.kind === 'text'
      ? (WORDS.classColumn.test(column.words) || isOnly(WORDS.measure, column.words)) &&
        holdsWords(column, WORDS.vehicleClass)
      : isOnly(WORDS.classColumn, column.words.replace(/^veh\w* (?=class)/, ''));
  return {
    measureColumn: varied.find(isMeasure),
    classColumn: varied.find(holdsClasses) ?? varied.find(isClass),
  };
}

function describe(frame: Frame, layout: Layout, across: Across | undefined, { recognised }: Reading): void {
  const { down, series, ids, classColumn, turns, isPerVehicle } = layout;
  const counts = series.flatMap(({ parts }) => parts.map((part) => part.count));
  const shape = isPerVehicle ? 'a row per vehicle' : (across?.shape ?? 'long, time down');
  const header = frame.hasHeader ? `header on line ${frame.header.line}` : 'no header';
  recognised.layout = `${turns ? 'turning count, ' : ''}${shape}, ${header}`;
  const labelled = series[0].label === undefined ? [] : ['the heading of each column of counts'];
  recognised.detector = [...describeIds(ids), ...(turns ? ['the movement'] : labelled)].join(', ');
  recognised.time = [headingsOf(timeColumns(down)), across ? 'the headings' : ''].filter(Boolean).join(', ');
  const columns =
    counts.length > 4
      ? `${headingsOf(counts.slice(0, 1))} to ${headingsOf(counts.slice(-1))}`
      : headingsOf(counts);
  recognised.count =
    (series[0].parts.length > 1 ? 'the sum of ' : '') +
    (isPerVehicle ? 'the rows in each interval' : columns) +
    (classColumn ? `, over the classes in ${headingsOf([classColumn])}` : '');
  setRole(frame, 'count', counts);
}

function findTimes(frame: Frame, reading: Reading): { down: TimeDown; across?: Across } {
  const found = findTimeDown(frame, reading);
  const across = findAcross(frame, found, reading);
  if (!across?.hasClocks && !found.clock) {
    setRole(frame, 'date', timeColumns(found));
    if (!hasCoordinates(frame) || frame.columns.some(({ words }) => WORDS.count.test(words)))
      throw noTimeOfDay(placeIn(frame.sheet, frame.header.line));
    throw headerError(
      frame,
      `it has places but no times of day; give a table of places with ${optionFor('detectors')}, beside a file of counts`,
    );
  }
  const isDated = [...(across?.moments.values() ?? [])].some(({ date }) => date);
  const down = across?.hasClocks ? { date: isDated ? undefined : found.date } : found;
  setRole(frame, 'date', down.date?.columns ?? []);
  setRole(frame, 'time', [...(down.clock?.columns ?? []), ...(down.end?.columns ?? [])]);
  setRole(frame, 'length', [down.duration]);
  return { down, across };
}

export function findLayout(frame: Frame, labels: Labels, reading: Reading): Layout {
  const { options } = reading;
  const { down, across } = findTimes(frame, reading);
  const tidy = (name: string): Column | undefined =>
    frame.columns.find(
      ({ words }) => words === name && frame.columns.some((one) => one.words === 'detector'),
    );
  const flagColumn = tidy('flag');
  const heavyColumn = tidy('count') && tidy('heavy');
  const taken = new Set([...timeColumns(down), down.duration, flagColumn, heavyColumn]);
  const free = (): Column[] =>
    frame.columns.filter((column) => !taken.has(column) && !across?.moments.has(column));
  const kinds = rowKindColumns(free());
  setRole(frame, 'class', [kinds.classColumn]);
  taken.add(kinds.classColumn).add(kinds.measureColumn);
  if (
    !frame.hasHeader &&
    !options.countColumns &&
    free().filter(({ kind }) => kind === 'number').length !== 1
  )
    throw headerError(
      frame,
      `there is no header above the figures; give the number of the column of counts with ${optionFor('countColumns')}`,
    );

  const turns = findTurnColumns(frame, free(), across, labels, reading);
  const movementColumns = turns?.labels.map(({ column }) => column) ?? [];
  setRole(frame, 'movement', movementColumns);
  for (const column of [...movementColumns, ...(turns?.figures?.keys() ?? [])]) taken.add(column);
  const isPerVehicle = !across && !turns?.figures && hasRowPerVehicle(down, free(), reading);
  const keys = [kinds.classColumn ?? [], kinds.measureColumn ?? [], movementColumns].flat();
  const ids = findRowIds(frame, free(), { down, across, turns, isPerVehicle, keys }, labels, reading);
  setRole(frame, turns ? 'junction' : 'detector', ids.columns);
  for (const column of ids.columns) taken.add(column);

  const hasIds = ids.columns.length > 0 || turns !== undefined;
  const series: Series[] = turns?.figures
    ? [...turns.figures.keys()].map((count) => ({ parts: [{ count }], moment: across?.moments.get(count) }))
    : isPerVehicle
      ? [vehicleSeries(frame, free(), reading)]
      : across
        ? seriesAcross(frame, across, reading)
        : groupedSeries(frame, free(), hasIds, reading);
  if (!hasIds && ids.fixed === undefined && (series[0].label === undefined || labels.name !== undefined))
    nameTheUnnamed(frame, ids, labels, reading);
  const observedColumn = free().find(({ words }) => WORDS.observed.test(words) && WORDS.percent.test(words));
  const hints = isPerVehicle
    ? { isRanged: true }
    : findHints(frame, down, series, across?.hasClocks ?? false);
  const layout = {
    down,
    series,
    ids,
    hints,
    turns,
    isPerVehicle,
    ...kinds,
    flagColumn,
    heavyColumn,
    observedColumn,
  };
  describe(frame, layout, across, reading);
  return layout;
}

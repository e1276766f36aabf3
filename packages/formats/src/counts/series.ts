// Which columns hold the counts, so that no vehicle is counted twice and no speed is taken for a count.
import { groupBy } from '@cellway/network';
import { parseNumber } from '../table/numbers.ts';
import { namesDirection } from './compass.ts';
import type { Reading } from './count.ts';
import { idInTitle } from './detector-ids.ts';
import { headerError, headingsOf, namedColumn, type Column, type Frame } from './frame.ts';
import type { Moment } from './moments.ts';
import { isOnly, without, WORDS } from './vocabulary.ts';
import { optionFor } from './option-names.ts';

/** Columns that measure the same vehicles. */
export interface Measures {
  count: Column;
  speed?: Column;
  occupancy?: Column;
}

/** What gives one count on each row. */
export interface Series {
  /** Added up: one total, or the lanes or classes of a file without a total. */
  parts: Measures[];
  /** For the sum, where the parts have none of their own. */
  speed?: Column;
  occupancy?: Column;
  /** Added to the row's detector, where a row holds several. */
  label?: string;
  /** The time or the day in the heading. */
  moment?: Moment;
}

const SAMPLE_ROWS = 500;
const UNITS = /\b(mph|kph|kmh|km h|m s|per|h|hr|hour|det|of|n|num|number|no|\d+ min\w*)\b/;

const isSpeedBin = (words: string): boolean =>
  /\d (\d+ )?(mph|kph|kmh|km h)\b|speed (bin )?\d+ \d/.test(words);
const isOccupancy = ({ words }: Column): boolean => WORDS.occupancy.test(words);
export const isSpeed = ({ words }: Column): boolean =>
  WORDS.speed.test(words) && !isSpeedBin(words) && !/^v \d+$/.test(words);
const isLane = ({ words }: Column): boolean =>
  (WORDS.lane.test(words) && /\d/.test(words)) || /^l \d$/.test(words);
const isRange = ({ heading }: Column): boolean =>
  /^([<>≤≥]=? ?\d+|[<>]? ?\d+ ?(-|to|bis) ?<?\d+|\d+ ?\+)$/.test(heading);
const isClass = (column: Column): boolean =>
  WORDS.vehicleClass.test(column.words) || isSpeedBin(column.words) || isRange(column);
const isUnmotorised = ({ words }: Column): boolean =>
  (WORDS.cyclists.test(words) || WORDS.walkers.test(words)) && !/motor/.test(words);
const isChannel = ({ words }: Column): boolean =>
  namesDirection(labelOf(words).replace(/(?<=^[nsew]b) ?([ltru]|left|thru|through|right)$/, '')) ||
  (WORDS.channel.test(words) && /\d|\b[ab]$/.test(words));

/** What a heading says beside its quantity and unit, such as `lane 2`. */
function labelOf(words: string): string {
  const { perHour, count, total, speed, occupancy, mean, percent } = WORDS;
  return without(words, perHour, count, total, speed, occupancy, mean, percent, UNITS);
}

export function isDescriptive({ words }: Column): boolean {
  const rest = words.replace(/\b(number|no|nr)( of)? (?=veh|cars)|\ball lanes\b/, '');
  const isBounded = WORDS.count.test(words) && isClassOfLength(words);
  return (
    words === '' ||
    isOnly(WORDS.duration, words) ||
    (WORDS.descriptive.test(rest) && !isBounded) ||
    WORDS.otherStatistic.test(rest)
  );
}

const isClassOfLength = (words: string): boolean => /length.*\d/.test(words);

function isSumOf(total: Column, parts: readonly Column[]): boolean {
  const value = (column: Column, row: number): number => parseNumber(column.cells.at(row), '.');
  const misses = Array.from({ length: Math.min(SAMPLE_ROWS, total.cells.length) }, (_, row) =>
    parts.reduce((rest, part) => rest - value(part, row), value(total, row)),
  ).filter((miss, row) => !Number.isNaN(miss) && value(total, row) > 0);
  return (
    parts.length > 1 &&
    misses.length > 1 &&
    misses.filter((miss) => miss === 0).length >= 0.95 * misses.length
  );
}

function sumOf({ cells: { values, tallies } }: Column): number {
  return values.reduce(
    (sum, cell, code) => sum + Math.max(0, parseNumber(cell, '.') || 0) * tallies[code],
    0,
  );
}

/** The column that is the sum of most others, which stand together on one side of it, or of all. */
function sumAmong(columns: readonly Column[]): Column | undefined {
  if (columns.length > 50) return undefined;
  const lengths = columns.map((_, at) => at).filter((length) => length > columns.length / 2);
  return columns.find((total, at) => {
    const stretches = lengths.flatMap((length) => [
      columns.slice(Math.max(0, at - length), at),
      columns.slice(at + 1, at + 1 + length),
    ]);
    const long = stretches.filter(({ length }) => length > columns.length / 2);
    return [columns.toSpliced(at, 1), ...long].some((parts) => isSumOf(total, parts));
  });
}

/** The counts as a list of series, each a list of columns to add up. */
function countColumns(frame: Frame, candidates: Column[], hasIds: boolean, reading: Reading): Column[][] {
  const wholes = candidates.filter((column) => !isLane(column) && !isClass(column));
  const channels = wholes.filter(isChannel);
  // Beside `KFZ_R1`, a `PLZ_R1` is a class, even if no known one.
  const counting = channels.filter(({ words }) => WORDS.count.test(words));
  if (channels.length > 1) return (counting.length > 1 ? counting : channels).map((column) => [column]);
  const named = wholes.filter(({ words }) => WORDS.count.test(words) || WORDS.total.test(words));
  // A total of something else, such as hours or lorries, is less than the count.
  const isLess = (total: Column): boolean =>
    named.some(
      (other) =>
        labelOf(other.words) === '' &&
        !WORDS.total.test(other.words) &&
        !WORDS.perHour.test(other.words) &&
        sumOf(other) > sumOf(total),
    );
  const lesser = named.filter((column) => WORDS.total.test(column.words) && isLess(column));
  if (lesser.length > 0)
    return countColumns(
      frame,
      candidates.filter((column) => !lesser.includes(column)),
      hasIds,
      reading,
    );
  const totals = named.filter(({ words }) => WORDS.total.test(words));
  const labels = new Set(named.map(({ words }) => labelOf(words)));
  if (named.length > 1 && totals.length === 0 && labels.size === named.length && !labels.has('')) {
    if (!hasIds || [...labels].every((label) => /\d/.test(label))) return named.map((column) => [column]);
  }
  const siblings = wholes.filter((column) => column !== totals[0]);
  if (!hasIds && named.length === 1 && totals.length === 1 && isSumOf(totals[0], siblings)) {
    return siblings.map((column) => [column]);
  }
  const perInterval = named.filter(({ words }) => !WORDS.perHour.test(words));
  // Where nothing else names a detector the headings do, and a total among them is dropped later.
  const areDetectors =
    !hasIds && named.length === 0 && wholes.length === candidates.length && !idInTitle(frame.title);
  const total =
    [named, totals, perInterval].find((some) => some.length === 1)?.[0] ??
    (areDetectors ? undefined : sumAmong(candidates));
  if (total) return [[total]];
  const parts = named.length === 0 ? partsToAdd(candidates) : undefined;
  if (parts) return byApproach(parts);
  if (
    named.length === 0 &&
    wholes.length === candidates.length &&
    (wholes.length === 1 || !hasIds) &&
    wholes.length > 0
  ) {
    reading.notices.add(
      `no heading says "count", so ${headingsOf(wholes, 4)} were taken as counts (${optionFor('countColumns')})`,
    );
    return wholes.map((column) => [column]);
  }
  const rivals = named.length > 0 ? named : candidates;
  const problem =
    rivals.length === 0
      ? `there is no column of counts among ${headingsOf(frame.columns)}`
      : `any of ${headingsOf(rivals)} may be the count`;
  throw headerError(frame, `${problem}; name it with ${optionFor('countColumns')}`);
}

/** Lanes or classes that hold every vehicle once: of one kind, and with no subtotal among them. */
function partsToAdd(candidates: readonly Column[]): Column[] | undefined {
  const lanes = candidates.filter((column) => isLane(column) && !isClass(column));
  if (lanes.length > 0) return lanes;
  const classes = candidates.filter(isClass);
  const withoutBins = classes.filter(({ words }) => !isSpeedBin(words));
  const parts = withoutBins.length > 0 ? withoutBins : classes;
  const totals = parts.filter(({ words }) => WORDS.total.test(words));
  const hasStrangers = candidates.length > classes.length;
  return parts.length > 0 && !hasStrangers && [0, parts.length].includes(totals.length) ? parts : undefined;
}

const withoutClass = ({ words }: Column): string =>
  without(words, WORDS.vehicleClass, WORDS.count, /\b(det|hr?)\b/);

/** In a junction's count, such as `NB cars` beside `SB cars`, only the classes of one approach add up. */
function byApproach(parts: Column[]): Column[][] {
  const groups = [...groupBy(parts, (column) => [withoutClass(column)])];
  const areApproaches = groups.every(([label]) => label.split(' ').some(namesDirection));
  return areApproaches ? groups.map(([, group]) => group) : [parts];
}

/** The speed or occupancy of the same vehicles as a count. */
function companion(label: string, rivals: readonly Column[]): Column | undefined {
  const matching = rivals.filter(({ words }) => labelOf(words) === label);
  return matching.find(({ words }) => WORDS.mean.test(words)) ?? matching[0];
}

function overall(rivals: readonly Column[]): Column | undefined {
  const wholes = rivals.filter((column) => !isLane(column) && !isClass(column) && !isChannel(column));
  return companion('', wholes) ?? (wholes.length === 1 ? wholes[0] : undefined);
}

/** @param free The columns that are not already known as times or ids. */
export function findSeries(
  frame: Frame,
  free: readonly Column[],
  hasIds: boolean,
  reading: Reading,
): Series[] {
  const { countColumns: names, speedColumn, occupancyColumn } = reading.options;
  // A detector that measured nothing leaves a blank column, which still has to be reported.
  const figures = free.filter(
    ({ kind, heading }) => kind === 'number' || (kind === 'blank' && heading !== ''),
  );
  const means = figures.filter(
    ({ words }) => !WORDS.otherStatistic.test(words) && !/\bmin$|^min\b/.test(words),
  );
  const speeds = speedColumn ? [namedColumn(frame, speedColumn)] : means.filter(isSpeed);
  const occupancies = occupancyColumn ? [namedColumn(frame, occupancyColumn)] : means.filter(isOccupancy);
  const others = figures.filter((column) => !speeds.includes(column) && !occupancies.includes(column));

  const isMeant = (column: Column): boolean =>
    column.kind === 'number' || !hasIds || WORDS.count.test(column.words) || isLane(column);
  // An empty `K_KFZ` beside `KFZ` is for remarks on it.
  const isRemark = ({ kind, words }: Column): boolean =>
    kind === 'blank' && others.some((other) => other.kind === 'number' && words.endsWith(` ${other.words}`));
  const plain = others.filter(
    (column) =>
      isMeant(column) &&
      !isRemark(column) &&
      ![isSpeed, isOccupancy, isDescriptive, isUnmotorised].some((is) => is(column)),
  );
  const counted = plain.filter(
    ({ words }) => !WORDS.derived.test(words) && !/^hour(ly)? (totals?|sum)$/.test(words),
  );
  const candidates = counted.length > 0 ? counted : plain;
  const groups =
    names?.map((name) => [namedColumn(frame, name)]) ?? countColumns(frame, candidates, hasIds, reading);
  return groups.map((group) => ({
    parts: group.map((count) => {
      const label = labelOf(count.words);
      return { count, speed: companion(label, speeds), occupancy: companion(label, occupancies) };
    }),
    ...(groups.length > 1
      ? { label: group.length > 1 ? withoutClass(group[0]) : group[0].heading }
      : {
          speed: speedColumn ? speeds[0] : overall(speeds),
          occupancy: occupancyColumn ? occupancies[0] : overall(occupancies),
        }),
  }));
}

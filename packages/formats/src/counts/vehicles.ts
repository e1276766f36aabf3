// Files with a row for each vehicle that passed.
import { SECONDS_PER_DAY } from '@cellway/base';
import { groupBy } from '@cellway/network';
import { namesDirection } from './compass.ts';
import type { Reading } from './count.ts';
import type { IdPlan } from './detector-ids.ts';
import { distinctCount, namedColumn, type Column, type Frame } from './frame.ts';
import type { Entry } from './intervals.ts';
import type { Stamp } from './row-times.ts';
import { isSpeed, type Series } from './series.ts';
import type { TimeDown } from './time-down.ts';
import { classKind } from './vehicle-classes.ts';
import { isOnly, without, WORDS } from './vocabulary.ts';

export const BIN_MINUTES = 15;

/** What is measured of a single vehicle. */
const TRAIT =
  /\b(length|lange|axles?|ax|gap|headway|hdwy|weight|wheelbase|wb|plate|class\w*|cl|type|category)\b/;
const MOST_PARTS = 16;

function mayHoldCounts(column: Column): boolean {
  const { kind, words } = column;
  if (
    kind !== 'number' ||
    isSpeed(column) ||
    WORDS.id.test(words) ||
    TRAIT.test(words.replace(/\bclass\w* \d.*/, ''))
  )
    return false;
  // "Vehicle" numbers them.
  if (/^veh(icle)?$/.test(words) && distinctCount(column) === column.cells.length) return false;
  return (
    WORDS.count.test(words) ||
    WORDS.total.test(words) ||
    classKind(words) !== undefined ||
    /\b(lane|class\w*|channel) \d/.test(words)
  );
}

/** Intervals keep to a grid, or at least to a step, and vehicles come when they like. */
function areScattered({ clock }: TimeDown): boolean {
  const clocksS = new Set(clock!.moments.values.slice(0, 2000).flatMap((moment) => moment?.clockS ?? []));
  const sorted = [...clocksS].sort((a, b) => a - b);
  const steps = sorted.slice(1).map((clockS, at) => clockS - sorted[at]);
  const isStep = (stepS: number): boolean =>
    stepS % 10 === 0 || (stepS > 280 && Math.abs(((stepS + 150) % 300) - 150) <= 5);
  return steps.filter(isStep).length < 0.6 * steps.length;
}

export function hasRowPerVehicle(down: TimeDown, free: readonly Column[], { options }: Reading): boolean {
  if (options.countUnit) return options.countUnit === 'vehicle';
  if (options.countColumns || down.duration || free.some(mayHoldCounts)) return false;
  const isKnown = (column: Column): boolean =>
    column.kind !== 'number' ||
    isSpeed(column) ||
    [TRAIT, WORDS.id, WORDS.lane, WORDS.channel, WORDS.site].some((word) => word.test(column.words));
  if (areScattered(down))
    return free.every(isKnown) || free.some((column) => isSpeed(column) || TRAIT.test(column.words));
  // Stamped to the minute, they show by their traits and by coming several at a time.
  const { moments } = down.clock!;
  const areMinutes = moments.count((moment) => (moment?.clockS ?? 0) % 300 !== 0) > moments.length / 2;
  const hasTraits = !free.some(isSpeed) || free.some(({ words }) => TRAIT.test(words) || /\bveh/.test(words));
  return areMinutes && hasTraits && free.every(isKnown);
}

/** Vehicles are counted by direction, or failing that by lane or channel. */
export function vehicleIds(ids: IdPlan, free: readonly Column[]): IdPlan {
  const few = (column: Column): boolean => distinctCount(column) <= MOST_PARTS && column.kind !== 'blank';
  const holdsDirections = (column: Column): boolean =>
    few(column) &&
    (WORDS.direction.test(column.words) ||
      /^dr$/.test(column.words) ||
      column.cells.values.every(namesDirection));
  const isLane = ({ words }: Column): boolean =>
    [WORDS.lane, WORDS.channel].some((word) => isOnly(word, without(words, WORDS.id)));
  const part = free.find(holdsDirections) ?? free.filter(few).find(isLane);
  return part && !ids.columns.includes(part) ? { ...ids, columns: [...ids.columns, part] } : ids;
}

export function vehicleSeries(frame: Frame, free: readonly Column[], { options }: Reading): Series {
  const speeds = free.filter(
    (column) => column.kind === 'number' && isSpeed(column) && !WORDS.otherStatistic.test(column.words),
  );
  return { parts: [], speed: options.speedColumn ? namedColumn(frame, options.speedColumn) : speeds[0] };
}

function binOf({ stampS, offsetS }: Stamp, lengthS: number): Stamp {
  const startS = stampS - ((stampS % SECONDS_PER_DAY) % lengthS);
  return { stampS: startS, clockS: startS % SECONDS_PER_DAY, lengthS, offsetS };
}

/** The vehicles of each interval that has any, with their mean speed. */
export function binned(vehicles: readonly Entry[], lengthS: number): Entry[] {
  const bins = groupBy(vehicles, (vehicle) => [`${binOf(vehicle, lengthS).stampS} ${vehicle.offsetS}`]);
  return [...bins.values()].map((own) => {
    const speeds = own.map(({ speedKmh }) => speedKmh).filter((speedKmh) => speedKmh > 0);
    const speedKmh = speeds.reduce((sum, one) => sum + one, 0) / speeds.length;
    return { ...own[0], ...binOf(own[0], lengthS), count: own.length, speedKmh };
  });
}

/** Every interval from a site's first vehicle to its last, but for breaks so long that nothing can have been counting. */
export function binsBetween(stamps: readonly Stamp[], lengthS: number): Stamp[] {
  const sorted = stamps.toSorted((a, b) => a.stampS - b.stampS);
  return sorted.flatMap((stamp, at) => {
    const untilS = (sorted[at + 1] ?? stamp).stampS - stamp.stampS;
    const bins = untilS > SECONDS_PER_DAY / 4 ? 1 : Math.max(1, Math.floor(untilS / lengthS));
    return Array.from({ length: bins }, (_, bin) =>
      binOf({ ...stamp, stampS: stamp.stampS + bin * lengthS }, lengthS),
    );
  });
}

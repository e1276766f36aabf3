// Time that runs across a table: times of day, days, or the parts of an hour.
import { optionName, SECONDS_PER_DAY } from '@cellway/base';
import { groupBy } from '@cellway/network';
import { plainWords } from '../text/names.ts';
import type { Reading } from './count.ts';
import { distinctCount, headerError, type Column, type Frame } from './frame.ts';
import { groupedSeries } from './grouped-series.ts';
import { parseMoment, weekdayOf, type Moment } from './moments.ts';
import type { Series } from './series.ts';
import { figureLevels, partSlots, type Slot, slotsIn } from './time-across.ts';
import type { TimeDown } from './time-down.ts';

export interface Across {
  shape: string;
  /** The headings give the time of day, so the rows need none. */
  hasClocks: boolean;
  moments: Map<Column, Moment>;
}

const HALF = /^(?:(morning|a\.?m\.?)|afternoon|p\.?m\.?)$/i;
const HALF_DAY_S = SECONDS_PER_DAY / 2;

export function namesTime(level: string): boolean {
  return HALF.test(level) || parseMoment(level) !== undefined || weekdayOf(plainWords(level)) !== undefined;
}

function daysAcross({ columns }: Frame, down: TimeDown): Map<Column, Moment> {
  const figures = columns.filter(({ kind }) => kind === 'number' || kind === 'blank');
  const headed = (find: (level: string) => Moment | undefined): Map<Column, Moment> =>
    new Map(
      figures.flatMap((column) =>
        column.levels
          .flatMap((level) => find(level) ?? [])
          .slice(0, 1)
          .map((day) => [column, day]),
      ),
    );
  const dates = headed((level) =>
    parseMoment(level)?.date ? { date: parseMoment(level)!.date } : undefined,
  );
  for (const column of down.clock!.columns) dates.delete(column);
  if ([...dates.keys()].some(({ kind }) => kind === 'number')) return dates;
  const weekdays = headed((level) => {
    const weekday = weekdayOf(plainWords(level).replace(/ \d\d?( \w+)?$/, ''));
    return weekday === undefined ? undefined : { weekday };
  });
  return weekdays.size > 1 ? weekdays : new Map();
}

/** A twelve-hour clock down the side, with a column for the morning and one for the afternoon. */
function halvesAcross({ columns }: Frame, { clock }: TimeDown): Map<Column, Moment> | undefined {
  const halves = columns.flatMap((column): [Column, Moment][] => {
    const half =
      column.kind === 'number' ? column.levels.map((level) => HALF.exec(level)).find(Boolean) : undefined;
    return half ? [[column, { halfS: half[1] ? 0 : HALF_DAY_S }]] : [];
  });
  const areTwelve = clock?.moments.values.every((moment) => (moment?.clockS ?? 0) < HALF_DAY_S + 3600);
  return areTwelve && new Set(halves.map(([, { halfS }]) => halfS)).size === 2 ? new Map(halves) : undefined;
}

export function findAcross(frame: Frame, down: TimeDown, { options }: Reading): Across | undefined {
  const byColumn = (slots: readonly Slot[]): Map<Column, Moment> =>
    new Map(slots.map((slot) => [frame.columns[slot.index], slot]));
  const hasClock = down.clock !== undefined && distinctCount(down.clock.columns[0]) > 1;
  const areHours = down.clock?.moments.values.every((moment) => (moment?.clockS ?? 0) % 3600 === 0);
  const parts =
    hasClock && areHours && frame.hasHeader ? figureLevels(frame).map(partSlots).find(Boolean) : undefined;
  if (parts) return { shape: 'hours down, their parts across', hasClocks: false, moments: byColumn(parts) };
  const halves = halvesAcross(frame, down);
  if (halves) return { shape: 'halves of the day across, time down', hasClocks: false, moments: halves };
  const slots = options.timeColumn ? undefined : slotsIn(frame, hasClock);
  if (slots && hasClock && slots.length < 12)
    throw headerError(
      frame,
      `times run both across and down; put them in one column, or name it with ${optionName('timeColumn')}`,
    );
  if (slots) return { shape: 'wide, time across', hasClocks: true, moments: byColumn(slots) };
  const moments = down.clock && !options.countColumns ? daysAcross(frame, down) : undefined;
  return moments?.size ? { shape: 'days across, time down', hasClocks: false, moments } : undefined;
}

/** Where each time heads several columns, those are read as a table of their own would be. */
export function seriesAcross(frame: Frame, { moments }: Across, reading: Reading): Series[] {
  const keyOf = ({ date, weekday, clockS, withinS, halfS }: Moment): string =>
    [date?.figures, weekday, clockS, withinS, halfS].join();
  const groups = [...groupBy([...moments.keys()], (column) => [keyOf(moments.get(column)!)]).values()];
  // One hour comes twice when clocks go back.
  if (groups.length >= 0.9 * moments.size)
    return [...moments].map(([count, moment]) => ({ parts: [{ count }], moment }));
  return groups.flatMap((group) => {
    const counted = group.filter(({ levels }) => !levels.some((level) => /^hour(ly)? totals?$/i.test(level)));
    const own = counted.map((column) => {
      const levels = column.levels.filter((level) => level !== '' && !namesTime(level));
      return { ...column, levels, heading: levels.join(' '), words: plainWords(levels.join(' ')) };
    });
    if (new Set(own.map(({ words }) => words)).size < own.length)
      throw headerError(
        frame,
        'each time heads several columns; keep those with the counts and remove the rest',
      );
    return groupedSeries(frame, own, false, reading).map((series) => ({
      ...series,
      moment: moments.get(group[0]),
    }));
  });
}

// Columns that stand in groups under a heading of their own, such as an arm or a site above its classes.
import { InputError } from '@cellway/base';
import { groupBy } from '@cellway/network';
import { plainWords } from '../text/names.ts';
import type { Reading } from './count.ts';
import type { Column, Frame } from './frame.ts';
import { findSeries, type Series } from './series.ts';
import { spelledOut } from './turns/facets.ts';
import { classKind } from './vehicle-classes.ts';
import { WORDS } from './vocabulary.ts';

/** The groups in which the lowest headings come again, by their label. */
function groupsOf(columns: readonly Column[]): Map<string, Column[]> {
  const stacked = columns.filter(
    ({ kind, levels }) => kind === 'number' && levels.at(-1) && levels.slice(0, -1).some(Boolean),
  );
  const spell = spelledOut(stacked.map(({ levels }) => levels.at(-1)!));
  const groups = groupBy(stacked, ({ levels }) => [levels.slice(0, -1).filter(Boolean).join('/')]);
  const lowest = (column: Column): Column => {
    const heading = column.levels.at(-1)!;
    return { ...column, heading, words: plainWords(spell(heading)), levels: [heading] };
  };
  const others = [WORDS.speed, WORDS.occupancy, WORDS.vehicleClass, WORDS.lane];
  const isPlace = (label: string): boolean =>
    !others.some((word) => word.test(plainWords(label).replace(/\b[a-z]+ (ln|lane)\b/, '')));
  const comeAgain = new Set(stacked.map(({ levels }) => levels.at(-1))).size < stacked.length;
  const places = [...groups].filter(([label]) => !WORDS.total.test(plainWords(label)));
  if (places.length < 2 || !comeAgain || !places.every(([label]) => isPlace(label))) return new Map();
  return new Map(places.map(([label, group]) => [label, group.map(lowest)]));
}

/** @param free The columns that are not already known as times or ids. */
export function groupedSeries(
  frame: Frame,
  free: readonly Column[],
  hasIds: boolean,
  reading: Reading,
): Series[] {
  const groups = reading.options.countColumns ? [] : [...groupsOf(free)];
  const byGroup = (): Series[] =>
    groups.flatMap(([label, group]) =>
      findSeries(frame, group, false, reading).map((series) => ({
        ...series,
        label: [label, series.label].filter(Boolean).join('/'),
      })),
    );
  const holdsClasses = groups.some(([, group]) =>
    group.some(({ heading }) => ![undefined, 'all'].includes(classKind(heading))),
  );
  if (holdsClasses) return byGroup();
  try {
    return findSeries(frame, free, hasIds, reading);
  } catch (error) {
    if (groups.length === 0 || !(error instanceof InputError)) throw error;
    return byGroup();
  }
}

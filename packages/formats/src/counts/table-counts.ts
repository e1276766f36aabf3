// Reads one table of counts, once the roles of its columns are known.
import { optionName } from '@cellway/base';
import type { Labels } from './blocks/labels.ts';
import type { Reading } from './count.ts';
import { headerError, headingsOf, setRole, type Frame } from './frame.ts';
import { countRule, type Entry, TimeSurvey } from './intervals.ts';
import type { Layout } from './layout.ts';
import { optionFor } from './option-names.ts';
import type { TableCounts } from './parts.ts';
import { sitesBesideCounts } from './sites.ts';
import { TableReader } from './table-reader.ts';

const LONG_TABLE_ROWS = 200_000;
const SURVEYED_ROWS = 1000;

/** The entries that differ from an earlier one of the same class and time. */
function clashesAmong(entries: readonly Entry[]): number {
  if (entries.every(({ stampS }, at) => at === 0 || stampS > entries[at - 1].stampS)) return 0;
  const firsts = new Map<string | number, number>();
  return entries.filter(({ stampS, count, share }) => {
    const key = share ? `${stampS} ${share.name} ${share.piece}` : stampS;
    if (!firsts.has(key)) firsts.set(key, count);
    return !Object.is(firsts.get(key), count);
  }).length;
}

function surveyed(frame: Frame, layout: Layout, table: TableReader, { options }: Reading): TimeSurvey {
  // Each written offset from UTC is needed, but otherwise a detector's first rows tell enough.
  const hasOffsets = layout.down.clock?.moments.values.some((moment) => moment?.offsetS !== undefined);
  const mostRows = frame.lines.length > LONG_TABLE_ROWS && !hasOffsets ? SURVEYED_ROWS : Infinity;
  const sizes = [...table.sources.values()].flat().map(({ rows }) => Math.min(rows.length, mostRows));
  const survey = new TimeSurvey(sizes.reduce((sum, size) => sum + size, 0));
  let [clashes, total] = [0, 0];
  for (const detector of table.sources.keys()) {
    const entries = table.entriesOf(detector, mostRows);
    survey.add(detector, entries);
    clashes += options.detectorColumns || layout.flagColumn ? 0 : clashesAmong(entries);
    total += entries.length;
  }
  if (total === 0) throw headerError(frame, 'no row below has a time and a count; check the export');
  if (clashes < Math.max(4, total / 4)) return survey;
  // So many mean that some column of ids went unnoticed.
  const remedy = table.times.runsOn
    ? `the column of their days with ${optionName('dateColumn')}`
    : `the columns that tell them apart with ${optionFor('detectorColumns')}`;
  throw headerError(frame, `many rows give different counts for one detector and time; name ${remedy}`);
}

export function readTableCounts(frame: Frame, layout: Layout, labels: Labels, reading: Reading): TableCounts {
  const table = new TableReader(frame, layout, labels, reading);
  if (table.sources.size === 0 && table.hasRows)
    return { families: new Map(), partsOf: () => [], isDated: table.times.isDated, sites: [] };
  const others = table.values.columns.filter(({ index }) => !frame.roles.has(index));
  setRole(frame, 'measure', [
    ...others,
    layout.measureColumn,
    layout.observedColumn,
    layout.flagColumn,
    layout.heavyColumn,
  ]);
  const toPart = countRule(surveyed(frame, layout, table, reading), layout.hints, reading);
  const unused = frame.columns.filter(({ index, kind }) => !frame.roles.has(index) && kind !== 'blank');
  if (unused.length > 0) reading.recognised.unused = headingsOf(unused, 8);
  const firsts = [...table.sources].map(([detector, [first]]) => ({ ...first, detector }));
  // A junction's place is not that of a detector on one of its links.
  const placed = layout.turns ? [] : firsts.map(({ detector, rows }) => [detector, rows[0]] as const);
  return {
    families: new Map(firsts.map(({ detector, family }) => [detector, family])),
    partsOf: (detector) => table.partsOf(detector, (entry) => toPart(detector, entry)),
    isDated: table.times.isDated,
    sites: placed.length > 0 ? sitesBesideCounts(frame, new Map(placed), reading) : [],
  };
}

// Reads the rows of one table of counts, once the roles of its columns are known.
import { optionName, SECONDS_PER_DAY } from '@cellway/base';
import { groupBy } from '@cellway/network';
import type { Part } from './add-classes.ts';
import type { Labels } from './blocks/labels.ts';
import type { DetectorSite, Reading } from './count.ts';
import { headerError, headingsOf, setRole, type Frame } from './frame.ts';
import { countRule, type Entry, TimeSurvey } from './intervals.ts';
import type { Layout } from './layout.ts';
import { plainNaming, type Target } from './naming.ts';
import { groupRows } from './row-groups.ts';
import { RowTimes, type Stamp } from './row-times.ts';
import type { Series } from './series.ts';
import { sitesBesideCounts } from './sites.ts';
import { turnNaming } from './turns/turn-naming.ts';
import { addUp, ValueReader } from './values.ts';
import { BIN_MINUTES, binned, binsBetween } from './vehicles.ts';
import { optionFor } from './option-names.ts';

export interface TableCounts {
  /** Each detector, with its family if it has one. */
  families: Map<string, string | undefined>;
  /** Made anew at each call, in any order. With dates, times are from 1970. */
  partsOf(detector: string): Part[];
  isDated: boolean;
  isSimulated?: boolean;
  sites: DetectorSite[];
}

/** One column's figures on some rows, all for one detector. */
interface Source extends Target {
  series: Series;
  rows: Uint32Array;
}

const LONG_TABLE_ROWS = 200_000;
const SURVEYED_ROWS = 1000;

/** Counting devices write nothing where nobody came, and then a count of 1 is common and one of 0 unknown. */
function omitsZeros({ turns, series }: Layout): boolean {
  const cells = series.flatMap(({ parts }) => parts.flatMap(({ count }) => count.cells.values));
  return turns !== undefined && !cells.some((cell) => /^0([.,]0*)?$/.test(cell));
}

function withRepeatsAdded(entries: readonly Entry[]): Entry[] {
  const groups = groupBy(entries, ({ stampS, offsetS }) => [`${stampS} ${offsetS}`]);
  return [...groups.values()].map((group) => ({ ...group[0], ...addUp(group, 'classes') }));
}

function blankEntry(): Entry {
  return {
    stampS: NaN,
    clockS: 0,
    lengthS: undefined,
    offsetS: undefined,
    count: NaN,
    speedKmh: NaN,
    occupancy: NaN,
    flag: undefined,
    heavy: undefined,
    share: undefined,
  };
}

class TableReader {
  readonly times: RowTimes;
  readonly values: ValueReader;
  readonly sources: Map<string, Source[]>;
  /** By site, the intervals in which a detector with no row counted nobody. */
  private readonly counted = new Map<string, Stamp[]>();
  private readonly binS?: number;
  /** Some rows have a time and a figure, though perhaps none of motor traffic. */
  hasRows = false;
  private hasRunOn = false;
  private addsRepeats = false;

  constructor(
    private readonly frame: Frame,
    private readonly layout: Layout,
    labels: Labels,
    private readonly reading: Reading,
  ) {
    const { series, turns, isPerVehicle } = layout;
    const isSparse = omitsZeros(layout) && !isPerVehicle;
    this.times = new RowTimes(frame, layout.down, series, reading);
    this.values = new ValueReader(frame, series, reading, isSparse);
    this.binS = isPerVehicle ? 60 * (reading.options.minutes ?? BIN_MINUTES) : undefined;
    const sources = this.findSources(labels);
    this.sources = groupBy(sources, ({ detector }) => [detector]);
    const isTallied = isSparse && turns!.labels.length > 0;
    if (isPerVehicle || isTallied) this.findCounted(sources);
    if (isTallied) this.findRepeats(sources);
    if (isPerVehicle)
      reading.notices.add(
        `each row was taken as one vehicle, and counted in intervals of ${this.binS! / 60} minutes (${optionName('minutes')})`,
      );
    const lacksRows = sources.some(({ site, rows }) => rows.length < (this.counted.get(site)?.length ?? 0));
    if (isSparse && (lacksRows || series.some(({ parts }) => parts[0].count.cells.values.includes(''))))
      reading.notices.add(
        'the file writes no zeros, so a movement with no figure in an interval was taken as 0',
      );
  }

  /** @param mostRows Of each source, where a sample will do. */
  entriesOf(detector: string, mostRows = Infinity): Entry[] {
    const isWhole = this.counted.size > 0;
    const sources = this.sources
      .get(detector)!
      .map((source) => (isWhole ? source : { ...source, rows: source.rows.subarray(0, mostRows) }));
    const entries =
      sources.length === 1 ? this.entriesIn(sources[0]) : sources.flatMap((source) => this.entriesIn(source));
    const counted = this.counted.get(sources[0].site);
    if (!counted) return entries;
    const known = new Set(entries.map(({ stampS }) => stampS));
    const nobody = { count: 0, speedKmh: NaN, occupancy: NaN, share: sources[0].share };
    return entries.concat(
      counted.filter(({ stampS }) => !known.has(stampS)).map((stamp) => ({ ...stamp, ...nobody })),
    );
  }

  partsOf(detector: string, toPart: (entry: Entry) => Part): Part[] {
    if (this.counted.size > 0 || this.times.runsOn) return this.entriesOf(detector).map(toPart);
    const [entry, parts] = [blankEntry(), [] as Part[]];
    for (const source of this.sources.get(detector)!)
      for (let at = 0; at < source.rows.length; at++)
        parts.push(toPart(this.read(entry, source, source.rows[at])));
    return parts;
  }

  private findSources(labels: Labels): Source[] {
    const { frame, layout, reading } = this;
    const groups = groupRows(frame, layout, this.times, this.values, reading);
    this.hasRows = groups.length > 0;
    const naming = layout.turns ? turnNaming(layout, labels, groups) : plainNaming(layout, labels);
    const assumptions = new Set<string | undefined>();
    const sources = groups.flatMap((group) =>
      layout.series.flatMap((series): Source[] => {
        const targets = naming(group, series);
        if (typeof targets !== 'string')
          return targets.map((target) => ({ ...target, series, rows: group.rows }));
        const label = layout.turns?.figures
          ? series.parts[0].count.heading
          : `line ${frame.lines[group.rows[0]]}`;
        reading.notices.add(targets, label, group.rows.length);
        return [];
      }),
    );
    for (const { assumed } of sources) assumptions.add(assumed);
    for (const assumed of assumptions) if (assumed) reading.notices.add(assumed);
    return sources;
  }

  private findCounted(sources: readonly Source[]): void {
    for (const [site, own] of groupBy(sources, ({ site }) => [site])) {
      const stamps = new Map<number, Stamp>();
      for (const source of own) {
        for (const { stampS, clockS, lengthS, offsetS } of this.entriesIn(source))
          stamps.set(stampS, { stampS, clockS, lengthS, offsetS });
      }
      this.counted.set(site, this.binS ? binsBetween([...stamps.values()], this.binS) : [...stamps.values()]);
    }
  }

  /** In a list of tallies, a second row for one time has further vehicles, such as a slip lane's. Many are a fault. */
  private findRepeats(sources: readonly Source[]): void {
    const rows = sources.reduce((sum, source) => sum + source.rows.length, 0);
    const repeats = sources.reduce(
      (rest, source) => rest - withRepeatsAdded(this.entriesIn(source)).length,
      rows,
    );
    this.addsRepeats = repeats > 0 && repeats < rows / 10;
    if (this.addsRepeats)
      this.reading.notices.add(
        'further rows for one movement, class and time were added to the first',
        undefined,
        repeats,
      );
  }

  /** Fills an entry in place, since a long file has millions. */
  private read(entry: Entry, { series, share }: Source, row: number): Entry {
    this.times.stampInto(entry, row, series.moment);
    this.values.measureInto(entry, series, row);
    entry.flag = this.flagIn(row);
    entry.heavy = this.heavyIn(row);
    entry.share = share;
    return entry;
  }

  private entriesIn(source: Source): Entry[] {
    const entries = Array.from(source.rows, (row) => this.read(blankEntry(), source, row));
    if (this.times.runsOn) this.runOn(entries);
    if (this.binS) return binned(entries, this.binS);
    return this.addsRepeats ? withRepeatsAdded(entries) : entries;
  }

  private flagIn(row: number): string | undefined {
    const { flagColumn, observedColumn } = this.layout;
    const observedPercent = observedColumn ? parseFloat(observedColumn.cells.at(row)) : NaN;
    if (observedPercent < 50) return `estimated: the agency observed ${observedPercent}% of it`;
    return flagColumn?.cells.at(row) || undefined;
  }

  private heavyIn(row: number): number | undefined {
    const cell = this.layout.heavyColumn?.cells.at(row);
    return cell && /^\d+([.,]\d+)?$/.test(cell) ? Number(cell.replace(',', '.')) : undefined;
  }

  /** Moves times on by a day wherever a detector's clock falls back over midnight. */
  private runOn(entries: Entry[]): void {
    for (let at = 1; at < entries.length; at++) {
      const days = Math.max(0, Math.round((entries[at - 1].stampS - entries[at].stampS) / SECONDS_PER_DAY));
      if (days > 0 && !this.hasRunOn)
        this.reading.notices.add('times after midnight were put on the next day');
      this.hasRunOn ||= days > 0;
      entries[at].stampS += days * SECONDS_PER_DAY;
    }
  }
}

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

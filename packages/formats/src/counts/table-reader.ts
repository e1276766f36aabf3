// Makes a detector's entries from a table's columns, whenever they are asked for.
import { optionName, SECONDS_PER_DAY, SECONDS_PER_HOUR } from '@cellway/base';
import { groupBy } from '@cellway/network';
import type { Part } from './parts.ts';
import type { Labels } from './blocks/labels.ts';
import type { Reading } from './count.ts';
import type { Frame } from './frame.ts';
import type { Entry } from './intervals.ts';
import type { Layout } from './layout.ts';
import { plainNaming, type Target } from './naming.ts';
import { groupRows } from './row-groups.ts';
import { RowTimes, type Stamp } from './row-times.ts';
import type { Series } from './series.ts';
import { turnNaming } from './turns/turn-naming.ts';
import { addUp, ValueReader } from './values.ts';
import { BIN_MINUTES, binned, binsBetween } from './vehicles.ts';

/** One column's figures on some rows, all for one detector. */
interface Source extends Target {
  series: Series;
  rows: Uint32Array;
}

/** Counting devices write nothing where nobody came, and then a count of 1 is common and one of 0 unknown. */
function omitsZeros({ turns, series }: Layout): boolean {
  const cells = series.flatMap(({ parts }) => parts.flatMap(({ count }) => count.cells.values));
  return turns !== undefined && !cells.some((cell) => /^0([.,]0*)?$/.test(cell));
}

function withRepeatsAdded(entries: readonly Entry[]): Entry[] {
  const groups = groupBy(entries, ({ stampS, offsetS }) => [`${stampS} ${offsetS}`]);
  return [...groups.values()].map((group) => ({ ...group[0], ...addUp(group, 'classes') }));
}

/** Where times from 1:00 to 12:59 fall back, just once and to before the first of them; else -1. */
function afterNoonAt(entries: readonly Entry[]): number {
  if (entries.some(({ clockS }) => clockS < SECONDS_PER_HOUR || clockS >= 13 * SECONDS_PER_HOUR)) return -1;
  const falls = entries.flatMap(({ clockS }, at) => (at > 0 && clockS < entries[at - 1].clockS ? [at] : []));
  return falls.length === 1 && entries[falls[0]].clockS < entries[0].clockS ? falls[0] : -1;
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

export class TableReader {
  readonly times: RowTimes;
  readonly values: ValueReader;
  readonly sources: Map<string, Source[]>;
  /** By site, the intervals in which a detector with no row counted nobody. */
  private readonly counted = new Map<string, Stamp[]>();
  private readonly binS?: number;
  /** Some rows have a time and a figure, though perhaps none of motor traffic. */
  hasRows = false;
  private readonly noted = new Set<string>();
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

  /** Moves times on wherever a detector's clock falls back over midnight, or a twelve-hour clock over noon. */
  private runOn(entries: Entry[]): void {
    const noonAt = afterNoonAt(entries);
    if (noonAt > 0) this.noteOnce('times that fall back with no AM or PM were put in the afternoon');
    for (const entry of noonAt > 0 ? entries.slice(noonAt) : []) entry.stampS += SECONDS_PER_DAY / 2;
    for (let at = 1; at < entries.length; at++) {
      const days = Math.max(0, Math.round((entries[at - 1].stampS - entries[at].stampS) / SECONDS_PER_DAY));
      if (days > 0) this.noteOnce('times after midnight were put on the next day');
      entries[at].stampS += days * SECONDS_PER_DAY;
    }
  }

  /** Entries are made more than once. */
  private noteOnce(message: string): void {
    if (!this.noted.has(message)) this.reading.notices.add(message);
    this.noted.add(message);
  }
}

// The last stage of reading: classes are added up, totals and other periods dropped, and the counts dated.
import { formatClock, InputError, optionName, SECONDS_PER_DAY } from '@cellway/base';
import { groupBy } from '@cellway/network';
import { addUpClasses } from './add-classes.ts';
import type { Count, CountSeries, Reading } from './count.ts';
import { periodOf, periodRule } from './period.ts';
import type { TableCounts } from './parts.ts';
import { type Fingerprint, fingerprintOf, totalDetector, totalsOverTime } from './totals.ts';
import { optionFor } from './option-names.ts';

interface Summary {
  detector: string;
  print: Fingerprint;
  firstS: number;
  isMeasured: boolean;
  hasHeavy: boolean;
}

function totalDetectors(summaries: readonly Summary[], { families }: TableCounts): Set<string> {
  const groups = groupBy(summaries, ({ detector }) =>
    families.get(detector) === undefined ? [] : [families.get(detector)!],
  );
  const printsOf = (group: Summary[]): Map<string, Fingerprint> =>
    new Map(group.map(({ detector, print }) => [detector, print]));
  return new Set([...groups.values()].flatMap((group) => totalDetector(printsOf(group)) ?? []));
}

export function toCountSeries(table: TableCounts, reading: Reading): CountSeries {
  const { file, options, notices, recognised } = reading;
  const { isDated, isSimulated } = table;
  const period = periodOf(options);
  const isInPeriod = period && periodRule(period, isDated);
  let outside = 0;
  const read = (detector: string, onTotal?: (count: Count) => void): Count[] => {
    const all = addUpClasses(table.partsOf(detector)).sort((a, b) => a.startS - b.startS);
    const totals = isSimulated ? new Set<Count>() : totalsOverTime(all);
    if (onTotal) totals.forEach(onTotal);
    const parts = totals.size > 0 ? all.filter((count) => !totals.has(count)) : all;
    const kept = isInPeriod ? parts.filter(isInPeriod) : parts;
    outside += parts.length - kept.length;
    return kept;
  };
  const noteTotal = ({ detector, startS }: Count): void =>
    notices.add(
      'intervals that total shorter ones were left out',
      `${detector} at ${formatClock(startS, isDated ? '1970-01-01' : undefined)}`,
    );
  const found = [...table.families.keys()].sort().flatMap((detector): Summary[] => {
    const counts = read(detector, noteTotal);
    if (counts.length === 0) return [];
    const isMeasured = counts.some(({ count }) => count !== null);
    const hasHeavy = counts.some(({ heavy }) => heavy !== undefined);
    return [{ detector, print: fingerprintOf(counts), firstS: counts[0].startS, isMeasured, hasHeavy }];
  });
  if (outside > 0) notices.add('counts outside the period were left out', undefined, outside);
  const totals = totalDetectors(found, table);
  for (const detector of totals) notices.add('detectors that total others were left out', detector);
  const summaries = found.filter(({ detector }) => !totals.has(detector));
  if (summaries.length === 0 && outside > 0)
    throw new InputError(
      `${file}: it has no counts in the period; check ${optionFor('from')} and ${optionFor('to')}`,
    );
  if (!summaries.some(({ isMeasured }) => isMeasured)) {
    const where = recognised.count ? ` (${recognised.count})` : '';
    throw new InputError(
      `${file}: not one count was measured${where}; check the export, or name the column of counts with ${optionFor('countColumns')}`,
    );
  }
  const first = summaries.reduce((earliest, one) => (one.firstS < earliest.firstS ? one : earliest));
  if (!isDated && first.firstS < 0)
    throw new InputError(
      `${file}: an interval of "${first.detector}" starts before midnight; give the day with ${optionName('date')}`,
    );
  const midnightS = isDated ? Math.floor(first.firstS / SECONDS_PER_DAY) * SECONDS_PER_DAY : 0;
  return {
    ...(isDated && { date: formatClock(midnightS, '1970-01-01').slice(0, 10) }),
    detectors: summaries.map(({ detector }) => detector),
    countsOf(detector) {
      const counts = read(detector);
      for (const count of counts) count.startS -= midnightS;
      return counts;
    },
    hasHeavy: summaries.some(({ hasHeavy }) => hasHeavy),
    isSimulated,
    sites: table.sites.filter(({ id }) => !totals.has(id)),
    recognised,
    notices: notices.list(),
  };
}

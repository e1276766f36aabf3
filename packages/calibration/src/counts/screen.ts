import { formatClock, type Notice, Notices, SECONDS_PER_DAY, SECONDS_PER_HOUR } from '@cellway/base';
import { dayNumber, type Count, type CountSet, type DetectorSite } from '@cellway/formats';
import { flagDead, flagImpossible, flagSpikes, flagStuck, type Flag } from './faults.ts';
import { byDetector, endS } from './series.ts';

export interface ScreenedCounts extends CountSet {
  /** Intervals flagged or absent, by kind of fault, with the first few detectors and times. */
  findings: Notice[];
}

/** March, April, September, October and November, counted from 0. */
const CLOCK_CHANGE_MONTHS = [2, 3, 8, 9, 10];

/** Nearly everywhere, clocks change in the small hours of a Sunday in spring or autumn. */
function mayBeClockChange(timeS: number, date?: string): boolean {
  if (!date) return false;
  const time = new Date((dayNumber(date) * SECONDS_PER_DAY + timeS) * 1000);
  return time.getUTCDay() === 0 && time.getUTCHours() < 4 && CLOCK_CHANGE_MONTHS.includes(time.getUTCMonth());
}

/** Returns the counts that cover their time alone, and the first of those that merely repeat. */
function flagOverlaps(series: readonly Count[], date: string | undefined, flag: Flag): Count[] {
  const kept: Count[] = [];
  for (const count of series) {
    const earlier = kept.at(-1);
    // Loggers' clocks wander by a few seconds.
    if (!earlier || count.startS >= endS(earlier) - count.minutes * 6) {
      kept.push(count);
    } else if (mayBeClockChange(count.startS, date)) {
      for (const one of [earlier, count]) flag(one, 'clock change', 'this time of day came twice');
    } else if (
      count.startS === earlier.startS &&
      count.minutes === earlier.minutes &&
      count.count === earlier.count
    ) {
      flag(count, 'repeated', 'the row before says the same');
    } else {
      for (const one of [earlier, count])
        flag(one, 'conflict', 'another row counts the same time differently');
    }
  }
  return kept;
}

/** Only gaps within a day: surveys often cover chosen days and hours. */
function noteGaps(series: readonly Count[], date: string | undefined, findings: Notices): void {
  const dayOf = (timeS: number): number => Math.floor(timeS / SECONDS_PER_DAY);
  for (let at = 1; at < series.length; at++) {
    const { detector, startS, minutes } = series[at];
    const fromS = endS(series[at - 1]);
    const intervals = Math.round((startS - fromS) / (minutes * 60));
    if (intervals < 1 || dayOf(series[at - 1].startS) !== dayOf(startS)) continue;
    const isSkipped = startS - fromS === SECONDS_PER_HOUR && mayBeClockChange(fromS, date);
    findings.add(isSkipped ? 'clock change' : 'gap', `${detector} at ${formatClock(fromS, date)}`, intervals);
  }
}

/**
 * Flags doubtful counts with a reason, and changes no figure.
 * @param sites Give the lanes that limit what a detector can have counted.
 */
export function screenCounts(set: CountSet, sites: readonly DetectorSite[] = []): ScreenedCounts {
  const { date } = set;
  const counts = set.counts.map((count) => ({ ...count }));
  const findings = new Notices();
  const lanes = new Map(sites.map((site) => [site.id, site.lanes ?? (site.lane ? 1 : undefined)]));
  const flag: Flag = (count, kind, reason) => {
    if (count.flag?.includes(`${kind}:`)) return;
    count.flag = `${count.flag ? `${count.flag}; ` : ''}${kind}: ${reason}`;
  };
  const allSeries = [...byDetector(counts)];
  // Where nothing varies, the figures are planned flows and come from no loop.
  const varies = allSeries.some(([, series]) => series.some(({ count }) => count !== series[0].count));
  for (const [detector, rows] of allSeries) {
    const series = flagOverlaps(rows, date, flag);
    for (const count of rows) if (count.count === null) flag(count, 'missing', 'not measured');
    noteGaps(series, date, findings);
    flagImpossible(rows, lanes.get(detector), flag);
    if (set.isSimulated) continue;
    flagDead(series, flag);
    flagSpikes(series, flag);
    if (varies) flagStuck(series, flag);
  }
  for (const { detector, startS, flag: reasons } of counts) {
    for (const reason of reasons?.split('; ') ?? []) {
      findings.add(reason.split(':')[0], `${detector} at ${formatClock(startS, date)}`);
    }
  }
  return { ...set, counts, findings: findings.list() };
}

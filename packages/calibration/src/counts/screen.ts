import { formatClock, type Notice, Notices, SECONDS_PER_DAY, SECONDS_PER_HOUR } from '@cellway/base';
import { dayNumber, parseTurnDetector, type Count, type CountSet, type DetectorSite } from '@cellway/formats';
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

/** Screens one detector at a time, so that a long file need never be held whole. */
export class Screening {
  private readonly gaps = new Notices();
  private readonly faults = new Notices();
  private readonly lanes: Map<string, number | undefined>;
  /** Where nothing varies, the figures are planned flows and come from no loop. */
  private readonly varies: boolean = false;

  /** @param allSeries Each detector's counts; it is gone through only until some vary. */
  constructor(
    private readonly set: Omit<CountSet, 'counts'>,
    sites: readonly DetectorSite[],
    allSeries: Iterable<readonly Count[]>,
  ) {
    this.lanes = new Map(sites.map((site) => [site.id, site.lanes ?? (site.lane ? 1 : undefined)]));
    for (const series of allSeries)
      if ((this.varies = series.some(({ count }) => count !== series[0].count))) break;
  }

  get findings(): Notice[] {
    return [...this.gaps.list(), ...this.faults.list()];
  }

  /** Flags one detector's counts in place. */
  screen(rows: Count[]): Count[] {
    const { date, isSimulated } = this.set;
    const { detector } = rows[0];
    const series = flagOverlaps(rows, date, addFlag);
    for (const count of rows) if (count.count === null) addFlag(count, 'missing', 'not measured');
    noteGaps(series, date, this.gaps);
    flagImpossible(rows, this.lanes.get(detector), addFlag);
    if (!isSimulated) {
      flagDead(series, parseTurnDetector(detector) === undefined, addFlag);
      flagSpikes(series, addFlag);
      if (this.varies) flagStuck(series, addFlag);
    }
    for (const { startS, flag } of rows) {
      if (!flag) continue;
      for (const reason of flag.split('; ')) {
        const [kind] = reason.split(':');
        (kind === 'clock change' ? this.gaps : this.faults).add(
          kind,
          `${detector} at ${formatClock(startS, date)}`,
        );
      }
    }
    return rows;
  }
}

function addFlag(count: Count, kind: string, reason: string): void {
  if (count.flag?.includes(`${kind}:`)) return;
  count.flag = `${count.flag ? `${count.flag}; ` : ''}${kind}: ${reason}`;
}

/**
 * Flags doubtful counts with a reason, and changes no figure.
 * @param sites Give the lanes that limit what a detector can have counted.
 */
export function screenCounts(set: CountSet, sites: readonly DetectorSite[] = []): ScreenedCounts {
  const counts = set.counts.map((count) => ({ ...count }));
  const allSeries = [...byDetector(counts).values()];
  const screening = new Screening(set, sites, allSeries);
  for (const series of allSeries) screening.screen(series);
  return { ...set, counts, findings: screening.findings };
}

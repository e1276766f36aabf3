// The ways in which one detector's figures go wrong. Each check takes its counts in the order of time.
import { round, SECONDS_PER_DAY, SECONDS_PER_HOUR } from '@cellway/base';
import { type Count } from '@cellway/formats';
import { endS, flowPerH, lengthS, median, sumOf } from './series.ts';

export type Flag = (count: Count, kind: string, reason: string) => void;

/** A quarter above the 2,400 of a motorway lane, to allow for short bursts. */
const MOST_PER_LANE_H = 3000;
const MOST_LANES = 8;
const MOST_SPEED_KMH = 200;
const DAYTIME_S = [6 * SECONDS_PER_HOUR, 20 * SECONDS_PER_HOUR];
const LONGEST_DAYTIME_SILENCE_S = 6 * SECONDS_PER_HOUR;
const FEWEST_MISSED_VEHICLES = 50;
/** A red light or a queue can hold a loop silent for a few minutes. */
const SHORTEST_SILENCE_S = 600;
/** In an interval. Fewer promise nothing for the next, since a quiet turn's traffic comes in ones and twos. */
const FEWEST_ON_A_BUSY_TURN = 10;
const CHANCE_OF_STUCK = 1e-7;
const SPIKE = { factor: 5, vehicles: 100 };

/** The longest stretches of intervals that follow each other with the same count, of those that are wanted. */
function equalRuns(
  series: readonly Count[],
  isWanted: (count: number | null, intervals: number) => boolean,
): { run: Count[]; before?: Count; after?: Count }[] {
  const runs = [];
  for (let start = 0, end = 1; start < series.length; start = end++) {
    const { count } = series[start];
    while (end < series.length && series[end].count === count && endS(series[end - 1]) === series[end].startS)
      end++;
    if (isWanted(count, end - start))
      runs.push({ run: series.slice(start, end), before: series[start - 1], after: series[end] });
  }
  return runs;
}

export function flagImpossible(series: readonly Count[], lanes: number | undefined, flag: Flag): void {
  for (const count of series) {
    const flow = flowPerH(count);
    // A platoon can beat the limit for a minute, so a few vehicles more are let through.
    if (count.count! > (lanes ?? MOST_LANES) * ((MOST_PER_LANE_H * count.minutes) / 60 + 10)) {
      flag(
        count,
        'impossible',
        `${Math.round(flow)} veh/h is more than ${lanes ? `${lanes} lane(s)` : 'any road'} can carry`,
      );
    } else if ((count.speedKmh ?? 0) > MOST_SPEED_KMH) {
      flag(count, 'impossible', `a mean speed of ${count.speedKmh} km/h`);
    } else if ((count.occupancy ?? 0) > 1) {
      flag(count, 'impossible', `an occupancy of ${round(count.occupancy! * 100, 1)}%`);
    }
  }
}

const clockS = ({ startS }: Count): number =>
  Math.round(startS - SECONDS_PER_DAY * Math.floor(startS / SECONDS_PER_DAY));
const isDaytime = (count: Count): boolean => clockS(count) >= DAYTIME_S[0] && clockS(count) < DAYTIME_S[1];

/**
 * Zeros where the intervals on both sides, or the same times on other days, promise traffic.
 * @param isRoad A road is never empty all day, as a turn may be.
 */
export function flagDead(series: readonly Count[], isRoad: boolean, flag: Flag): void {
  const runs = equalRuns(series, (count) => count === 0);
  const byClock = new Map(runs.flatMap(({ run }) => run.map((count) => [clockS(count), [] as number[]])));
  for (const count of runs.length > 0 ? series : [])
    if (count.count !== null) byClock.get(clockS(count))?.push(count.count);
  const usual = new Map([...byClock].map(([timeS, days]) => [timeS, median(days)]));
  runs.forEach(({ run, before, after }) => {
    const silentS = sumOf(run, lengthS);
    const isBetween = before && after && after.startS - endS(before) === silentS;
    const least = isBetween ? Math.min(before.count ?? 0, after.count ?? 0) : 0;
    const beside = isRoad || least >= FEWEST_ON_A_BUSY_TURN ? least * run.length : 0;
    const expected = Math.max(
      beside,
      sumOf(run, (count) => usual.get(clockS(count))!),
    );
    const isQueue = silentS < SECONDS_PER_HOUR && run.every(({ occupancy }) => (occupancy ?? 0) > 0.5);
    const isMissed = expected >= FEWEST_MISSED_VEHICLES && silentS >= SHORTEST_SILENCE_S && !isQueue;
    if (!isMissed && !(isRoad && sumOf(run.filter(isDaytime), lengthS) >= LONGEST_DAYTIME_SILENCE_S)) return;
    const promise = isMissed ? `, when about ${Math.round(expected)} were to be expected` : '';
    for (const count of run)
      flag(count, 'dead', `no vehicle for ${Math.round(silentS / 60)} minutes${promise}`);
  });
}

/** Random arrivals repeat a count of n with a chance of about 1 in the root of 2πn. */
export function flagStuck(series: readonly Count[], flag: Flag): void {
  for (const { run } of equalRuns(series, (count, intervals) => (count ?? 0) >= 1 && intervals >= 4)) {
    const vehicles = run[0].count!;
    let chance = 1;
    for (let repeat = 1; repeat < run.length; repeat++) chance /= Math.sqrt(2 * Math.PI * vehicles);
    if (chance > CHANCE_OF_STUCK) continue;
    for (const count of run) flag(count, 'stuck', `${vehicles} in ${run.length} intervals running`);
  }
}

/** One interval far above the two on each side, as when a loop chatters or a logger catches up. */
export function flagSpikes(series: readonly Count[], flag: Flag): void {
  for (let at = 2; at < series.length - 2; at++) {
    const count = series[at];
    if (count.count! < SPIKE.vehicles || series[at + 2].startS - series[at - 2].startS !== 4 * lengthS(count))
      continue;
    if (count.count! <= SPIKE.factor * (series[at - 1].count ?? Infinity)) continue;
    const around = Math.max(...[-2, -1, 1, 2].map((step) => series[at + step].count ?? Infinity));
    if (count.count! > SPIKE.factor * around + SPIKE.vehicles) {
      flag(count, 'spike', `${count.count} beside intervals of at most ${around}`);
    }
  }
}

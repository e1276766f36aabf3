// What an agent sees of its junction, and what it is rewarded for.
import { type ApproachLane, type ControlledJunction, CRAWL_MS, isGreen } from '@cellway/signals';

/** One lane, within the sensors' range. */
export interface LaneTraffic {
  queue: number;
  moving: number;
  /** What those in the queue have stood, in all. */
  waitS: number;
  meanSpeedMs: number;
  /** The time that its vehicles lose in a second, against the limit. */
  lossS: number;
  /** Its queue less the queues that it feeds. */
  pressure: number;
}

export function laneTraffic(lane: ApproachLane, rangeM: number, withPressure: boolean): LaneTraffic {
  const { count, share, speedMs, waitS } = lane.scan(rangeM);
  const traffic = { queue: 0, moving: 0, waitS: 0, meanSpeedMs: 0, lossS: 0, pressure: 0 };
  let speedSumMs = 0;
  for (let i = 0; i < count; i++) {
    if (speedMs[i] < CRAWL_MS) traffic.queue += share[i];
    else traffic.moving += share[i];
    traffic.waitS += share[i] * waitS[i];
    traffic.lossS += share[i] * Math.max(1 - speedMs[i] / lane.speedLimitMs, 0);
    speedSumMs += share[i] * speedMs[i];
  }
  if (count > 0) traffic.meanSpeedMs = speedSumMs / (traffic.queue + traffic.moving);
  if (!withPressure) return traffic;
  traffic.pressure = lane.turns.reduce(
    (left, turn) => left - turn.share() * turn.exitQueue(rangeM),
    traffic.queue,
  );
  return traffic;
}

/** `traffic` is in the order of the junction's lanes. */
export type Measure<T> = (junction: ControlledJunction, traffic: readonly LaneTraffic[]) => T;

function greenShare({ turns }: ApproachLane, state: string): number {
  return turns.reduce((sum, turn) => sum + (isGreen(state[turn.group]) ? turn.share() : 0), 0);
}

function lightsOf({ phases, phase, canSwitch }: ControlledJunction): number[] {
  const values = phases.map((_, p): number => (p === phase ? 1 : 0));
  values.push(canSwitch ? 1 : 0);
  return values;
}

/** Further digits say nothing, and would be most of what goes through a pipe. */
function rounded(values: number[]): number[] {
  for (let i = 0; i < values.length; i++) values[i] = Math.round(values[i] * 100) / 100 || 0;
  return values;
}

export const OBSERVATIONS = {
  lanes(junction, traffic) {
    const values = lightsOf(junction);
    const { state } = junction.phases[junction.phase];
    traffic.forEach(({ queue, moving, waitS, meanSpeedMs }, lane) =>
      values.push(greenShare(junction.lanes[lane], state), queue, moving, waitS, meanSpeedMs),
    );
    return rounded(values);
  },
  phases(junction, traffic) {
    const values = lightsOf(junction);
    for (const { lanes, state } of junction.phases) {
      const served = (key: keyof LaneTraffic): number =>
        lanes.reduce((sum, lane) => sum + greenShare(lane, state) * traffic[lane.index][key], 0);
      values.push(served('queue'), served('moving'), served('pressure'));
    }
    return rounded(values);
  },
} satisfies Record<string, Measure<number[]>>;

function total(traffic: readonly LaneTraffic[], key: keyof LaneTraffic): number {
  return traffic.reduce((sum, lane) => sum + lane[key], 0);
}

export const REWARDS = {
  queue: (_, traffic) => 0 - total(traffic, 'queue'),
  wait: (_, traffic) => 0 - total(traffic, 'waitS'),
  delay: (_, traffic) => 0 - total(traffic, 'lossS'),
  pressure: (_, traffic) => 0 - Math.abs(total(traffic, 'pressure')),
} satisfies Record<string, Measure<number>>;

const WITHOUT_PRESSURE = new Set<Measure<unknown>>([
  OBSERVATIONS.lanes,
  REWARDS.queue,
  REWARDS.wait,
  REWARDS.delay,
]);

/** Scanning the exits is most of what measuring costs. A user's own measure may read anything. */
export function mayReadPressure(measure: Measure<unknown>): boolean {
  return !WITHOUT_PRESSURE.has(measure);
}

// Capacity, measured as in the field: from the headways of vehicles that had queued, and the time that they may go.
import { SECONDS_PER_HOUR, sum } from '@cellway/base';
import { Go, type GoClocks } from './go-clocks.ts';
import type { StudyLayout } from './layout.ts';

/** A vehicle's place in a queue that leaves. The first five are slower. `Alone` waited behind nobody. */
const enum Rank {
  First,
  Second,
  Later = 5,
  Alone,
  Count,
}

/** Per lane: a count and a sum of seconds for each kind of green and each rank; then those who turned on red. */
const ON_RED = 2 * 2 * Rank.Count;
const LANE_SIZE = ON_RED + 1;
/** This long after its green, a vehicle that leaves had waited inside the junction or run the amber. */
const CLEARING_S = 6;
/** Where too few have queued to tell, the manual's headways count as this many measured ones. */
const PRIOR_VEHICLES = 8;
const SATURATION_HEADWAY_S = 1.9;
const FOLLOW_UP_S = 2.5;

/** Adds up over runs. */
export interface DischargeSums {
  /** By the stop lines' lanes, in the order of `stopLanes`. */
  lanes: Float64Array;
  /** Per turn, and each of its lanes in their order: the vehicles that left by it. */
  laneUse: Float64Array;
  goS: Float64Array;
  spells: Float64Array;
}

interface StopLanes {
  /** By a lane's number in the network. */
  index: Map<number, number>;
  /** The turn whose lights the lane goes by: the one straight on, if it has that. */
  mainTurn: number[];
  /** Per turn: its place in `laneUse`. */
  firstUse: number[];
}

const known = new WeakMap<StudyLayout, StopLanes>();

function stopLanes(layout: StudyLayout): StopLanes {
  if (known.has(layout)) return known.get(layout)!;
  const found: StopLanes = { index: new Map(), mainTurn: [], firstUse: [0] };
  layout.turns.forEach(({ lanes, turn: way }, turn) => {
    found.firstUse.push(found.firstUse[turn] + lanes.length);
    for (const lane of lanes) {
      if (!found.index.has(lane)) found.index.set(lane, found.mainTurn.push(turn) - 1);
      const at = found.index.get(lane)!;
      if (way === 'straight' || layout.turns[found.mainTurn[at]].turn === 'u-turn') found.mainTurn[at] = turn;
    }
  });
  known.set(layout, found);
  return found;
}

export class Discharge {
  readonly sums: DischargeSums;
  private readonly stop: StopLanes;
  /** Per lane, of the last vehicle to leave. */
  private readonly leftS: Float64Array;
  private readonly rank: Uint8Array;

  constructor(
    private readonly layout: StudyLayout,
    private readonly clocks: GoClocks,
  ) {
    this.stop = stopLanes(layout);
    const { length } = this.stop.mainTurn;
    [this.leftS, this.rank] = [new Float64Array(length).fill(-Infinity), new Uint8Array(length)];
    const [lanes, laneUse] = [length * LANE_SIZE, this.stop.firstUse.at(-1)!].map(
      (size) => new Float64Array(size),
    );
    this.sums = { lanes, laneUse, goS: clocks.goS, spells: clocks.spells };
  }

  /** A vehicle left its last halt, or the stop line, at `timeS`. It had queued since `queuedS`, or else that is `Infinity`. */
  add(turn: number, lane: number, timeS: number, queuedS: number, isMeasured: boolean): void {
    // A turn that gives way from a lane of free traffic has a capacity of its own, as in the manual.
    if (this.layout.turns[turn].control === 'free') return;
    const use = Math.max(this.layout.turns[turn].lanes.indexOf(lane), 0);
    const at = this.stop.index.get(this.layout.turns[turn].lanes[use])!;
    const [main, { beganS, endedS, kind }, { lanes }] = [this.stop.mainTurn[at], this.clocks, this.sums];
    const lastS = this.leftS[at];
    const opens = lastS <= beganS[main] && queuedS <= beganS[main];
    const rank = opens ? Rank.First : queuedS <= lastS ? Math.min(this.rank[at] + 1, Rank.Later) : Rank.Alone;
    [this.leftS[at], this.rank[at]] = [timeS, rank];
    if (!isMeasured) return;
    this.sums.laneUse[this.stop.firstUse[turn] + use]++;
    if (timeS > endedS[main] + CLEARING_S) return void lanes[at * LANE_SIZE + ON_RED]++;
    const fromS = Math.max(beganS[main], rank === Rank.Alone ? queuedS : lastS);
    // Only a turn that gives way gains by the vehicles that leave after the green.
    const toS = kind[main] === Go.Permitted ? Math.min(timeS, endedS[main]) : timeS;
    const cell = at * LANE_SIZE + 2 * (kind[main] * Rank.Count + rank);
    lanes[cell]++;
    lanes[cell + 1] += Math.max(toS - fromS, 0);
  }
}

function passedByLane(layout: StudyLayout, { laneUse }: DischargeSums): number[] {
  const { index, mainTurn, firstUse } = stopLanes(layout);
  const passed = mainTurn.map(() => 0);
  layout.turns.forEach(({ lanes }, turn) =>
    lanes.forEach((lane, i) => (passed[index.get(lane)!] += laneUse[firstUse[turn] + i])),
  );
  return passed;
}

/** The vehicles that a queue with no end would pass, in `spells` greens that last `goS` in all. */
function passable(cells: Float64Array, kind: Go, goS: number, spells: number): number {
  const mean = (rank: Rank, priorS: number, weight = PRIOR_VEHICLES): number =>
    (cells[2 * rank + 1] + weight * priorS) / (cells[2 * rank] + weight);
  const headwayS = mean(
    Rank.Later,
    kind === Go.Protected ? SATURATION_HEADWAY_S : FOLLOW_UP_S + mean(Rank.Alone, 0, 1),
  );
  if (spells === 0) return goS / headwayS;
  let [leftS, count] = [goS / spells - mean(Rank.First, 1, 1), 0.5];
  for (let rank = Rank.Second; rank < Rank.Later; rank++) {
    const ownS = mean(rank, headwayS);
    count += Math.min(Math.max(leftS, 0) / ownS, 1);
    leftS -= ownS;
  }
  return spells * Math.max(count + Math.max(leftS, 0) / headwayS, 1);
}

/** Per turn: the share of its lanes' vehicles that turned on red. */
export function sharesOnRed(layout: StudyLayout, sums: DischargeSums): number[] {
  const { index } = stopLanes(layout);
  const passed = passedByLane(layout, sums);
  return layout.turns.map(({ lanes }) => {
    const own = lanes.map((lane) => index.get(lane)!);
    return sum(own.map((at) => sums.lanes[at * LANE_SIZE + ON_RED])) / sum(own.map((at) => passed[at]));
  });
}

/**
 * Per turn, from the sums of runs that last `totalS` in all. A shared lane's is divided as its traffic is.
 * NaN for a turn that nobody made, or that has the right of way.
 */
export function capacitiesPerH(layout: StudyLayout, sums: DischargeSums, totalS: number): number[] {
  const { index, mainTurn, firstUse } = stopLanes(layout);
  const passed = passedByLane(layout, sums);
  const most = mainTurn.map((turn, at) => {
    const byKind = [Go.Protected, Go.Permitted].map((kind) => {
      const cells = sums.lanes.subarray(at * LANE_SIZE + 2 * kind * Rank.Count);
      const unlitS = kind === Go.Permitted ? totalS : 0;
      const goS = layout.turns[turn].control === 'signal' ? sums.goS[2 * turn + kind] : unlitS;
      return passable(cells, kind, goS, sums.spells[2 * turn + kind]);
    });
    return Math.max(sum(byKind) + sums.lanes[at * LANE_SIZE + ON_RED], passed[at]);
  });
  return layout.turns.map(({ lanes }, turn) => {
    const used = lanes.map((_, i) => sums.laneUse[firstUse[turn] + i]);
    const shares = lanes.map(
      (lane, i) => used[i] && (most[index.get(lane)!] * used[i]) / passed[index.get(lane)!],
    );
    return sum(used) > 0 ? (sum(shares) * SECONDS_PER_HOUR) / totalS : NaN;
  });
}

import { SECONDS_PER_HOUR, uniform } from '@cellway/base';
import {
  type CompiledNetwork,
  freeLinkTimesS,
  freeTurnTimesS,
  movementTimesS,
  yieldingConnectors,
} from '@cellway/network';

/** What a lane roughly carries in an hour: with right of way, at lights, and where it gives way. */
const LANE_CAPACITY = { free: 1700, signal: 750, yielding: 600 };
/** The wait at a turn that is loaded to capacity. It grows with the fourth power of the load, and evenly beyond. */
const WAIT_AT_CAPACITY_S = 10;
const WAIT_PER_OVERLOAD_S = 30;
const RED_LIGHT_S = 5;
const MEMORY_S = 1800;
/** Each driver takes each link for up to this share quicker or slower than it is, so routes vary. */
const MISJUDGED_SHARE = 0.25;

/** Of the lanes that a movement leaves and those that it reaches, the fewer. */
function countLanes({ connectors, firstConnector }: CompiledNetwork, movement: number): number {
  if (firstConnector[movement + 1] - firstConnector[movement] === 1) return 1;
  const own = connectors.slice(firstConnector[movement], firstConnector[movement + 1]);
  return Math.min(new Set(own.map((c) => c.fromLane)).size, new Set(own.map((c) => c.toLane)).size);
}

/** The times that drivers expect before they set out: those of the empty road, and queues where earlier drivers crowd. */
export class ExpectedTimes {
  /** Per movement, the trips routed over it of late, which stand for all that depart in `coveredS`. */
  readonly trips: Float64Array;
  coveredS = 0;
  private readonly linkS: Float64Array;
  private readonly turnS: Float64Array;
  /** Per movement, the share of an hour's capacity that one vehicle takes. */
  private readonly burden: Float64Array;

  constructor(private readonly compiled: CompiledNetwork) {
    const { connectors, firstConnector, movementFrom } = compiled;
    const yielding = yieldingConnectors(compiled);
    this.trips = new Float64Array(movementFrom.length);
    this.linkS = freeLinkTimesS(compiled);
    this.turnS = freeTurnTimesS(compiled);
    this.burden = this.trips.map((_, m) => {
      const isSignalled = connectors[firstConnector[m]].signal !== undefined;
      if (isSignalled) this.turnS[m] += RED_LIGHT_S;
      const lanes = countLanes(compiled, m);
      const yields = yielding[firstConnector[m]] === 1;
      return (
        1 /
        (lanes * (isSignalled ? LANE_CAPACITY.signal : yields ? LANE_CAPACITY.yielding : LANE_CAPACITY.free))
      );
    });
  }

  /** Lets earlier trips count for less, as this much time has passed. */
  fade(passedS: number): void {
    const share = MEMORY_S / (MEMORY_S + passedS);
    for (let m = 0; m < this.trips.length; m++) this.trips[m] *= share;
    this.coveredS *= share;
  }

  /** Per movement, as one group of drivers judges it. */
  judgedS(key: number): Float64Array {
    const perHour = this.coveredS > 0 ? SECONDS_PER_HOUR / this.coveredS : 0;
    const linkS = this.linkS.map(
      (timeS, link) => timeS * (1 + MISJUDGED_SHARE * (2 * uniform(key, link) - 1)),
    );
    const turnS = this.turnS.map((timeS, m) => {
      const load = this.trips[m] * perHour * this.burden[m];
      const near = Math.min(load, 1);
      return timeS + WAIT_AT_CAPACITY_S * near * near * near * near + WAIT_PER_OVERLOAD_S * (load - near);
    });
    return movementTimesS(this.compiled, linkS, turnS);
  }
}

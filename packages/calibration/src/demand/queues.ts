// Traces the queues of a run to the links at their heads.
import type { LinkTotals, MovementTotals } from '@cellway/engine';
import { clamp } from '@cellway/base';
import { type CompiledNetwork, freeSpeedMs } from '@cellway/network';

const CAR_ROOM_M = 7.5;
/** As a link's mean density goes from the first share of a standing queue's to the second, it blocks those before it. */
const BLOCKING = { from: 0.2, to: 0.55 };
/** A turn with this share of a link's traffic holds up all of it when it is blocked. */
const HOLDING_SHARE = 0.25;
const BUSY_LOAD = 0.8;
const MOST_HOPS = 60;

export interface Traffic {
  links: LinkTotals;
  movements: MovementTotals;
  /** Per link, the time that vehicles waited to start on it. */
  waitedS: Float64Array;
  durationS: number;
}

/** A queue for one turn fills only that turn's lanes. */
function lanesInUse(
  { links, firstMovement, firstConnector, connectors }: CompiledNetwork,
  link: number,
  passed: Float64Array,
): number {
  let [lanes, vehicles] = [0, 0];
  for (let m = firstMovement[link]; m < firstMovement[link + 1]; m++) {
    const own = connectors.slice(firstConnector[m], firstConnector[m + 1]);
    lanes += passed[m] * new Set(own.map(({ fromLane }) => fromLane)).size;
    vehicles += passed[m];
  }
  return vehicles > 0 ? lanes / vehicles : links[link].lanes.length;
}

/** Per movement, the share of its link's lost time that the link after it is to blame for. */
function blockedShares(compiled: CompiledNetwork, traffic: Traffic, loads: Float64Array): Float64Array {
  const { links, firstMovement, movementTo } = compiled;
  const densities = links.map(({ lengthM }, link) => {
    return (
      (traffic.links.vehicleS[link] * CAR_ROOM_M) /
      (traffic.durationS *
        Math.max(lengthM, CAR_ROOM_M) *
        lanesInUse(compiled, link, traffic.movements.passed))
    );
  });
  const shares = new Float64Array(movementTo.length);
  links.forEach((_, link) => {
    let total = 0;
    for (let m = firstMovement[link]; m < firstMovement[link + 1]; m++) {
      const share = traffic.movements.passed[m] / (traffic.links.left[link] || 1);
      // A link with room to spare is the less likely culprit.
      const density = densities[movementTo[m]] / clamp(loads[link] / BUSY_LOAD, 0.5, 1);
      total += shares[m] =
        clamp((density - BLOCKING.from) / (BLOCKING.to - BLOCKING.from), 0, 1) *
        Math.min(share / HOLDING_SHARE, 1);
    }
    for (let m = firstMovement[link]; m < firstMovement[link + 1] && total > 1; m++) shares[m] /= total;
  });
  return shares;
}

/** Per link, the time lost in the queues that it heads, for each vehicle that left it. */
export function headDelaysS(compiled: CompiledNetwork, traffic: Traffic, loads: Float64Array): Float64Array {
  const { vehicleS, vehicleM, left } = traffic.links;
  const shares = blockedShares(compiled, traffic, loads);
  const blamedS = new Float64Array(vehicleS.length);
  let passingS = vehicleS.map(
    (spentS, link) =>
      Math.max(spentS - vehicleM[link] / freeSpeedMs(compiled.links[link]), 0) + traffic.waitedS[link],
  );
  for (let hop = 0; hop <= MOST_HOPS; hop++) {
    const onwardS = new Float64Array(vehicleS.length);
    passingS.forEach((lostS, link) => (blamedS[link] += lostS));
    // What still goes round a ring of full links stays where it is.
    for (let m = 0; m < shares.length && hop < MOST_HOPS; m++) {
      const handedS = passingS[compiled.movementFrom[m]] * shares[m];
      blamedS[compiled.movementFrom[m]] -= handedS;
      onwardS[compiled.movementTo[m]] += handedS;
    }
    passingS = onwardS;
  }
  return blamedS.map((lostS, link) => lostS / Math.max(left[link], 1));
}

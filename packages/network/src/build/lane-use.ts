// Which lanes of a link lead to which exit, and into which of its lanes.
import { type DrivingSide, type Link, linkAllow, type Turn, VEHICLE_CLASSES } from '../model.ts';
import { type Exit, WIDEST_STRAIGHT_DEG } from './turns.ts';

export type LanePair = [fromLane: number, toLane: number];

function lanesFrom(first: number, count: number): number[] {
  const lanes = [];
  for (let i = 0; i < count; i++) lanes.push(first + i);
  return lanes;
}

/** How many lanes each exit gets: the main one as many as it can take, then the turns share what is left. */
function laneShares(laneCount: number, exits: readonly Exit[], main: number): number[] {
  const isWiderFork = ({ link, outwardDeg }: Exit): boolean =>
    main >= 0 &&
    Math.abs(outwardDeg) < WIDEST_STRAIGHT_DEG &&
    link.lanes.length > exits[main].link.lanes.length;
  const mostOf = (exit: Exit, i: number): number =>
    i === main ? laneCount : isWiderFork(exit) ? laneCount - 1 : 1;
  const shares = exits.map((exit, i) => Math.min(mostOf(exit, i), exit.link.lanes.length));
  let spare = laneCount - shares.reduce((sum, share, i) => sum + (exits[i].turn === 'u-turn' ? 0 : share), 0);
  for (let round = 0; round < laneCount; round++) {
    for (let i = exits.length - 1; i >= 0 && spare > 0; i--) {
      if (exits[i].turn === 'u-turn' || shares[i] >= exits[i].link.lanes.length) continue;
      shares[i]++;
      spare--;
    }
  }
  return shares;
}

/** The straight one; where all bend the same way, the one that bends least. A T has none. */
function mainExit(exits: readonly Exit[]): number {
  const onward = exits.filter((exit) => exit.turn !== 'u-turn');
  if (onward.some((exit) => exit.turn !== onward[0].turn))
    return exits.findIndex((exit) => exit.turn === 'straight');
  return exits.indexOf(onward.sort((a, b) => Math.abs(a.outwardDeg) - Math.abs(b.outwardDeg))[0]);
}

function unmarkedUse(from: Link, exits: readonly Exit[], side: DrivingSide): number[][] {
  const count = from.lanes.length;
  const main = mainExit(exits);
  const shares = laneShares(count, exits, main);
  const taken = (toKerb: boolean): number =>
    Math.max(
      0,
      ...shares.filter(
        (_, i) => i !== main && exits[i].turn !== 'u-turn' && (exits[i].turn === side) === toKerb,
      ),
    );
  return exits.map((exit, i) => {
    // The turn across oncoming traffic is the first to get a lane to itself.
    const outermost = Math.max(count - shares[i] - (i === main ? taken(false) : 0), 0);
    return lanesFrom(i !== main && exit.turn === side ? 0 : outermost, shares[i]);
  });
}

/** A turn that is there though no arrow shows it keeps its unmarked lanes. */
function markedUse(from: Link, exits: readonly Exit[], unmarked: number[][]): number[][] {
  const showing = (turn: Turn): number[] =>
    lanesFrom(0, from.lanes.length).filter((i) => from.lanes[i].arrows?.includes(turn));
  const blank = lanesFrom(0, from.lanes.length).filter((i) => !from.lanes[i].arrows?.length);
  // An arrow for a turn that comes only at a later junction leads straight on here.
  const later = lanesFrom(0, from.lanes.length).filter((i) =>
    from.lanes[i].arrows?.every((turn) => !exits.some((exit) => exit.turn === turn)),
  );
  return exits.map((exit, i) => {
    const marked = showing(exit.turn);
    if (exit.turn === 'straight') {
      const lanes = [...new Set([...marked, ...blank, ...later])].sort((a, b) => a - b);
      return lanes.length > 0 ? lanes : unmarked[i];
    }
    return marked.length > 0 ? marked : unmarked[i];
  });
}

/** For each exit, the lanes of `from` that lead to it. */
export function laneUse(from: Link, exits: readonly Exit[], side: DrivingSide): number[][] {
  if (from.lanes.length === 1) return exits.map(() => [0]);
  const unmarked = unmarkedUse(from, exits, side);
  const marked = exits.length > 1 && from.lanes.some((lane) => lane.arrows?.length);
  const use = marked ? markedUse(from, exits, unmarked) : unmarked;
  // A motorway lane may simply end, as there is room to leave it. In town it zips into its neighbour.
  if (from.roadClass === 'motorway' && !from.ramp) return use;
  for (let lane = 0; lane < from.lanes.length; lane++) {
    const apart = (lanes: number[]): number => Math.min(...lanes.map((other) => Math.abs(other - lane)));
    const nearest = use.reduce((best, lanes) => (apart(lanes) < apart(best) ? lanes : best));
    if (apart(nearest) > 0) nearest.push(lane);
  }
  return use.map((lanes) => lanes.sort((a, b) => a - b));
}

/** Pairs lanes off from one side. Spare lanes ahead fan out from the last; spare lanes behind zip into it. */
export function pairLanes(
  fromLanes: readonly number[],
  toLanes: readonly number[],
  fromKerb: boolean,
): LanePair[] {
  const pick = (lanes: readonly number[], i: number): number => {
    const held = Math.min(i, lanes.length - 1);
    return lanes[fromKerb ? held : lanes.length - 1 - held];
  };
  const pairs: LanePair[] = [];
  for (let i = 0; i < Math.max(fromLanes.length, toLanes.length); i++)
    pairs.push([pick(fromLanes, i), pick(toLanes, i)]);
  return pairs;
}

/** Reserved lanes must not cut a class off from a turn that it may make. */
export function addPairsForAllClasses(pairs: LanePair[], from: Link, exit: Exit): void {
  const wanted = exit.allow & linkAllow(from) & linkAllow(exit.link);
  let served = 0;
  for (let bit = 1; bit < 1 << VEHICLE_CLASSES.length; bit <<= 1) {
    if (!(wanted & ~served & bit)) continue;
    for (const pair of pairs) served |= from.lanes[pair[0]].allow & exit.link.lanes[pair[1]].allow;
    if (served & bit) continue;
    const nearest = (link: Link, lane: number): number =>
      lanesFrom(0, link.lanes.length)
        .filter((i) => link.lanes[i].allow & bit)
        .sort((a, b) => Math.abs(a - lane) - Math.abs(b - lane))[0];
    pairs.push([nearest(from, pairs[0][0]), nearest(exit.link, pairs[0][1])]);
  }
}

/**
 * The lanes of `to` that each of several roads feeds where they flow together, given from the kerb
 * outward: side by side as far as there is room.
 */
export function confluenceLanes(feeders: readonly Link[], to: Link): number[][] {
  const room = to.lanes.length;
  let next = 0;
  return feeders.map((feeder, i) => {
    const count = Math.min(feeder.lanes.length, room);
    const first = i === feeders.length - 1 ? room - count : Math.min(next, room - count);
    next = first + count;
    return lanesFrom(first, count);
  });
}

export function allLanes(link: Link): number[] {
  return lanesFrom(0, link.lanes.length);
}

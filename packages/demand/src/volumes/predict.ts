// Volumes for junctions that nobody counted, by proportional fitting to what enters from and leaves for the neighbours.
import { groupBy, type Network } from '@cellway/network';
import { turnsFrom } from '../turning.ts';
import { type CountedApproach, type CountedTurn, totalPerH } from './blocks.ts';

const ROUNDS = 40;
/** Per lane of the road turned into. */
const USUAL_WEIGHTS = { straight: 8, left: 1, right: 1, 'u-turn': 0 };
const QUIET_LANE_PER_H = 100;

/** What a lane can be expected to turn with no count to say so. The rest of a difference joins or leaves in mid-block. */
const MOST_TURNING_PER_H = { held: 120, other: 300 };

const isPredicted = ({ volume }: CountedTurn): boolean => volume.predicted === true;

function scaleTo(turns: readonly CountedTurn[], perHour: number): void {
  const factor = perHour / totalPerH(turns);
  if (Number.isFinite(factor)) for (const turn of turns) turn.perHour *= factor;
}

/** The lower quartile per lane of the counted roads that come in from outside: what goes uncounted is minor. */
function sideRoadPerLaneH(approaches: readonly CountedApproach[]): number {
  const counted = approaches
    .filter(({ feeders, turns }) => feeders.length === 0 && !turns.some(isPredicted) && totalPerH(turns) > 0)
    .map(({ link, turns }) => totalPerH(turns) / link.lanes.length)
    .sort((a, b) => a - b);
  return counted[Math.floor(counted.length / 4)] ?? QUIET_LANE_PER_H;
}

function startGuess(network: Network, { link, turns }: CountedApproach, perLaneH: number): void {
  const connectors = turnsFrom(network, link.id);
  for (const turn of turns) {
    const [exit] = turn.onward;
    const way = connectors.find(({ toLink }) => toLink === exit.id)?.turn ?? 'left';
    turn.perHour = exit.id === link.reverse ? 0 : USUAL_WEIGHTS[way] * exit.lanes.length;
  }
  scaleTo(turns, perLaneH * link.lanes.length);
}

/** Traffic that is sent along an approach with no way straight on has to turn, so that has no limit. */
function mostPerH({ graph }: Network, { approach, onward }: CountedTurn): number {
  const { connectors, conflicts } = graph.getNodeAttributes(approach.link.to);
  const all = connectors.filter(({ fromLink }) => fromLink === approach.link.id);
  const own = all.filter(({ toLink }) => toLink === onward[0].id);
  const isSent = approach.feeders.length > 0;
  if (isSent && (own[0]?.turn === 'straight' || !all.some(({ turn }) => turn === 'straight')))
    return Infinity;
  const yields = conflicts.some((one) => one.yields !== 'none' && own.includes(connectors[one[one.yields]]));
  if (own[0]?.turn === 'straight' && !yields) return Infinity;
  const lanes = Math.max(new Set(own.map(({ fromLane }) => fromLane)).size, 1);
  return lanes * MOST_TURNING_PER_H[yields && own[0].signal === undefined ? 'held' : 'other'];
}

export function predictVolumes(network: Network, approaches: readonly CountedApproach[]): void {
  const unknown = approaches.filter(({ turns }) => turns.every(isPredicted));
  const perLaneH = sideRoadPerLaneH(approaches);
  for (const approach of unknown) startGuess(network, approach, perLaneH);
  const byNext = groupBy(
    unknown.flatMap(({ turns }) => turns),
    ({ next }) => (next && !unknown.includes(next) ? [next] : []),
  );
  const limits = new Map(
    unknown.flatMap(({ turns }) => turns.map((turn) => [turn, mostPerH(network, turn)])),
  );
  for (let round = 0; round < ROUNDS; round++) {
    // Between two uncounted junctions each gives way by half, so that a count tells in both directions.
    for (const { turns, feeders } of unknown.filter((approach) => approach.feeders.length > 0)) {
      if (feeders.every(isPredicted)) scaleTo(feeders, (totalPerH(feeders) + totalPerH(turns)) / 2);
      scaleTo(turns, totalPerH(feeders));
    }
    for (const [next, turns] of byNext) scaleTo(turns, totalPerH(next.turns));
    for (const [turn, limitPerH] of limits) turn.perHour = Math.min(turn.perHour, limitPerH);
  }
  for (const { turns } of unknown) for (const turn of turns) turn.perHour = Math.round(turn.perHour);
}

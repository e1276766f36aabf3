import { type Notices, round } from '@cellway/base';
import { groupBy, type Link, type Network, uncutId } from '@cellway/network';
import type { Demand, Flow, Journey } from '../demand.ts';
import { type CountedApproach, type CountedTurn, layVolumes, linksBefore, totalPerH } from './blocks.ts';
import { predictVolumes } from './predict.ts';
import { type Stream, streamsOf } from './streams.ts';
import { relativeRates, type TurningVolumes, type TurnVolume } from './volumes.ts';

/** How the ids of the flows and mixes that are made from volumes begin. */
export const COUNTED_PREFIX = 'counted/';

/** Along a block's longest link. Those who leave do so first, which makes room for those who join. */
const LEAVES_AT = 0.25;
const JOINS_AT = 0.3;

export interface CountedDemand extends Pick<Demand, 'flows' | 'mixes'> {
  /** With the predicted ones filled in. */
  volumes: TurnVolume[];
}

function longestAt(links: readonly Link[]): number {
  return links.reduce((best, link, i) => (link.lengthM > links[best].lengthM ? i : best), 0);
}

function entryOf(network: Network, approach: CountedApproach, all: readonly CountedApproach[]): Journey {
  const block = approach.feeders[0]?.onward;
  const links = block ? block.slice(longestAt(block)) : linksBefore(network, approach.link, all);
  const journey = { from: links[0].id, to: approach.link.id, route: links.map(({ id }) => id) };
  const joins = block && totalPerH(approach.feeders) > 0;
  return joins ? { ...journey, departPositionM: round(JOINS_AT * links[0].lengthM, 1) } : journey;
}

function journeyOf(entry: Journey, turns: readonly CountedTurn[]): Journey {
  const route = [...entry.route!];
  for (const { inside, onward } of turns) for (const link of [...inside, ...onward]) route.push(link.id);
  const { next, onward } = turns.at(-1)!;
  if (!next) return { ...entry, to: route.at(-1)!, route };
  const at = longestAt(onward);
  route.length -= onward.length - 1 - at;
  return { ...entry, to: onward[at].id, route, arrivalPositionM: round(LEAVES_AT * onward[at].lengthM, 1) };
}

function journeysOf(entry: Journey, streams: readonly Stream[]): Flow['journeys'] {
  const alike = groupBy(streams, ({ turns }) => [turns.map(({ onward }) => onward[0].id).join('\n')]);
  return Array.from(alike.values(), (same) => ({
    journey: journeyOf(entry, same[0].turns),
    weight: same.reduce((sum, { perHour }) => sum + perHour, 0),
  }));
}

function typeFor(heavyShare: number, mixes: Demand['mixes']): string {
  const percent = round(100 * heavyShare, 1);
  if (percent === 0) return 'car';
  const id = `${COUNTED_PREFIX}${percent}`;
  mixes[id] = { car: 100 - percent, lorry: percent };
  return id;
}

/**
 * Flows with whole routes that meet every volume. Where neighbouring counts differ, vehicles join or leave in
 * mid-block. A vehicle's type and the time of its peak are those of the first turn that it makes.
 */
export function countedDemand(network: Network, turning: TurningVolumes, notices: Notices): CountedDemand {
  const { beginS, endS } = turning;
  const approaches = layVolumes(network, turning.volumes, notices);
  predictVolumes(network, approaches);
  const byFirstTurn = groupBy(streamsOf(approaches), ({ turns }) => [turns[0]]);
  const [flows, mixes]: [Flow[], Demand['mixes']] = [[], {}];
  const laid = new Map<TurnVolume, number>();
  const names = new Set<string>();
  for (const approach of approaches) {
    const entry = entryOf(network, approach, approaches);
    for (const turn of approach.turns) {
      const { volume } = turn;
      laid.set(volume, turn.perHour);
      const journeys = journeysOf(entry, byFirstTurn.get(turn) ?? []);
      const meanPerH = journeys.reduce((sum, { weight }) => sum + weight, 0);
      if (meanPerH === 0) continue;
      const type = typeFor(volume.heavyShare ?? 0, mixes);
      // An id seeds a flow's draws, so it is the same however the links are cut, and differs for two turns on one link.
      let name = `${COUNTED_PREFIX}${uncutId(volume.from)}/${uncutId(volume.to)}`;
      while (names.has(name)) name += '/on';
      names.add(name);
      relativeRates(volume).forEach((rate, part, { length }) =>
        flows.push({
          id: `${name}/${part + 1}`,
          type,
          beginS: beginS + (part * (endS - beginS)) / length,
          endS: beginS + ((part + 1) * (endS - beginS)) / length,
          perHour: rate * meanPerH,
          arrivals: 'poisson',
          journeys,
        }),
      );
    }
  }
  const volumes = turning.volumes.map((one) =>
    one.predicted ? { ...one, perHour: laid.get(one) ?? 0 } : one,
  );
  return { flows, mixes, volumes };
}

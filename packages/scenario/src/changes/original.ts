import { round } from '@cellway/base';
import { copyNetwork, type Link, type Network, piecesOf } from '@cellway/network';
import type { Undo } from './change.ts';

function freeSpeedAt(speedLimitMs: number, now: Link): number | undefined {
  return now.freeSpeedMs && round((now.freeSpeedMs * speedLimitMs) / now.speedLimitMs, 6);
}

/** The network before its changes. What was fitted to a link since, such as its free speed, is kept. */
export function networkBefore(changed: Network, undo: Undo): Network {
  const network = copyNetwork(undo.network ?? changed);
  if (undo.network) {
    network.graph.forEachEdge((id, link) => {
      const [now = link] = piecesOf(changed, id);
      link.freeSpeedMs = freeSpeedAt(link.speedLimitMs, now);
      link.slowdownProbability = now.slowdownProbability;
    });
    return network;
  }
  for (const { id, lanes, shape, speedLimitMs } of Object.values(undo.links)) {
    const link = network.graph.getEdgeAttributes(id);
    Object.assign(link, { lanes, shape, speedLimitMs, freeSpeedMs: freeSpeedAt(speedLimitMs, link) });
  }
  for (const junction of Object.values(undo.junctions))
    network.graph.replaceNodeAttributes(junction.id, junction);
  return network;
}

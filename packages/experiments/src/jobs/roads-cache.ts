import { type Model, Roads } from '@cellway/engine';
import { InputError } from '@cellway/base';
import { copyNetwork, type Network } from '@cellway/network';
import { LRUCache } from 'lru-cache';
import type { LinkChange } from './job.ts';

const VARIANTS_PER_NETWORK = 3;
const prepared = new WeakMap<Network, LRUCache<string, Roads>>();

function withLinks(network: Network, links: Record<string, LinkChange>): Network {
  const copy = copyNetwork(network);
  for (const [id, change] of Object.entries(links)) {
    if (!copy.graph.hasEdge(id))
      throw new InputError(`the link "${id}" is to be changed, but the network has none of that id`);
    copy.graph.replaceEdgeAttributes(id, { ...copy.graph.getEdgeAttributes(id), ...change });
  }
  return copy;
}

/** The network made ready to run, once for all the jobs that share it. */
export function roadsFor(network: Network, model: Model, links?: Record<string, LinkChange>): Roads {
  const variants = prepared.get(network) ?? new LRUCache<string, Roads>({ max: VARIANTS_PER_NETWORK });
  prepared.set(network, variants);
  const key = JSON.stringify([model, links]);
  const roads = variants.get(key) ?? new Roads(links ? withLinks(network, links) : network, model);
  variants.set(key, roads);
  return roads;
}

import { hash32, hashText } from '@cellway/base';
import type { Junction, Link } from '@cellway/network';
import type { Roads } from '../roads/roads.ts';
import type { Setup } from '../setup.ts';

/** Each part of a run that a checkpoint depends on, hashed apart, so that a refusal can say which differs. */
export type Fingerprint = Record<
  'network' | 'seed' | 'demand' | 'signals' | 'model' | 'detectors' | 'changes',
  number
>;

/** Many trips share the objects under these keys. */
const SHARED = new Set(['journey', 'origin', 'destination']);

/** Keys count in no order and empty ones not at all. Whatever is added to a scenario later is hashed unasked. */
function createHasher(): (value: unknown) => number {
  const [known, bits] = [new Map<object, number>(), new DataView(new ArrayBuffer(8))];
  const hash = (value: unknown): number => {
    if (typeof value === 'number') {
      bits.setFloat64(0, value + 0, true);
      return hash32(bits.getInt32(0, true) + hash32(bits.getInt32(4, true)));
    }
    if (typeof value !== 'object' || value === null) return hashText(String(value));
    if (Array.isArray(value)) return value.reduce((sum: number, part) => hash32(sum + hash(part)), 2);
    let sum = 1;
    for (const [key, part] of Object.entries(value))
      if (part !== undefined) sum = (sum + hash32(hashText(key) ^ hashPart(key, part))) | 0;
    return sum;
  };
  const hashPart = (key: string, part: unknown): number => {
    if (!SHARED.has(key)) return hash(part);
    if (!known.has(part as object)) known.set(part as object, hash(part));
    return known.get(part as object)!;
  };
  return hash;
}

/** Names, and the course of a road between its ends, change no run. */
function hashNetwork({ compiled }: Roads, hash: (value: unknown) => number): number {
  const { links, junctions, network } = compiled;
  const ofLink = (link: Link): number =>
    hash({
      ...link,
      name: undefined,
      wayIds: undefined,
      shape: [...link.shape.slice(0, 2), ...link.shape.slice(-2)],
    });
  const ofJunction = ({ connectors, ...rest }: Junction): number =>
    hash({ ...rest, connectors: connectors.map((connector) => hash({ ...connector, shape: undefined })) });
  return hash([links.map(ofLink), junctions.map(ofJunction), network.bannedPaths, network.drivingSide]);
}

export function fingerprintOf(setup: Setup, roads: Roads, seed: number): Fingerprint {
  const hash = createHasher();
  return {
    network: hashNetwork(roads, hash),
    seed,
    demand: hash([setup.demand, setup.startS]),
    signals: hash(setup.signals),
    model: hash(setup.model),
    detectors: hash(setup.detectors),
    changes: hash(setup.restrictions),
  };
}

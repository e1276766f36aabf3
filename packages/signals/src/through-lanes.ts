import type { CompiledNetwork } from '@cellway/network';

/**
 * A link's occupancy in percent, were its traffic on the lanes that go on beyond it. An acceleration lane would
 * otherwise hide that the road is full. At 14%, cars of 5 m stand 28 to the km, the manual's density at capacity.
 */
export function throughPercent(compiled: CompiledNetwork, id: string, occupancy: number): number {
  const { links, linkIndex, firstMovement, movementTo } = compiled;
  const link = linkIndex.get(id)!;
  const { length } = links[link].lanes;
  const onward = movementTo
    .subarray(firstMovement[link], firstMovement[link + 1])
    .reduce((all, to) => all + links[to].lanes.length, 0);
  return (100 * occupancy * length) / Math.min(onward || length, length);
}

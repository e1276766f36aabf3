import { sum } from '@cellway/base';
import type { CompiledNetwork } from '@cellway/network';
import { findMovement, groupIndices } from '@cellway/network';

const SEEDS_TRIED = 40;
/** To either side of the busy signal that it grows from. More would not be legible. */
const REACH = { lengthM: 1200, signals: 4, beyondM: 200 };

/**
 * The links of the route with the most traffic through lights; none where no vehicle passed one. It follows the
 * busiest turns both ways from a busy signal.
 */
export function busiestCorridor(compiled: CompiledNetwork, passed: ArrayLike<number>): string[] {
  const { links, connectors, firstConnector, movementFrom, movementTo } = compiled;
  const hasLight = (m: number): boolean => connectors[firstConnector[m]].signal !== undefined;
  const byFlow = (a: number, b: number): number => passed[b] - passed[a];
  const sides = [
    { groups: groupIndices(movementTo, links.length), far: movementFrom },
    { groups: groupIndices(movementFrom, links.length), far: movementTo },
  ];
  const grow = (
    seed: number,
    { groups: { first, items }, far }: (typeof sides)[number],
    seen: Set<number>,
  ): number[] => {
    const chain: number[] = [];
    let [link, lengthM, sinceLightM, kept] = [far[seed], 0, 0, 0];
    while (lengthM < REACH.lengthM) {
      [lengthM, sinceLightM] = [lengthM + links[link].lengthM, sinceLightM + links[link].lengthM];
      const [next] = [...items.subarray(first[link], first[link + 1])]
        .filter((m) => passed[m] > 0 && !seen.has(far[m]) && connectors[firstConnector[m]].turn !== 'u-turn')
        .sort(byFlow);
      if (next === undefined || (hasLight(next) && chain.filter(hasLight).length === REACH.signals)) break;
      chain.push(next);
      seen.add((link = far[next]));
      if (hasLight(next)) sinceLightM = 0;
      if (sinceLightM < REACH.beyondM) kept = chain.length;
    }
    return chain.slice(0, kept);
  };
  const seeds = [...movementFrom.keys()].filter((m) => hasLight(m) && passed[m] > 0).sort(byFlow);
  const chains = seeds.slice(0, SEEDS_TRIED).map((seed) => {
    const seen = new Set([movementFrom[seed], movementTo[seed]]);
    const [before, after] = sides.map((side) => grow(seed, side, seen));
    return [...before.reverse(), seed, ...after];
  });
  const traffic = (chain: number[]): number => sum(chain.filter(hasLight).map((m) => passed[m]));
  const [best] = chains.sort((a, b) => traffic(b) - traffic(a));
  return best ? [movementFrom[best[0]], ...best.map((m) => movementTo[m])].map((link) => links[link].id) : [];
}

/** A what-if scenario may have lost a link or a turn of it. */
export function canDrive(compiled: CompiledNetwork, ids: readonly string[]): boolean {
  const links = ids.map((id) => compiled.linkIndex.get(id) ?? -1);
  return links.every((link, n) => link >= 0 && (n === 0 || findMovement(compiled, links[n - 1], link) >= 0));
}

// Follows the time lost at each junction down the queues that block its exits, to the junctions that cause it.
import { type CompiledNetwork, groupBy } from '@cellway/network';
import type { Blockage } from './spillback.ts';

/** A blocked turn that carries half of an approach's traffic, or more, holds all of it up. */
const HOLDS_ALL_SHARE = 0.5;
/** Ends the search in a queue that runs in a circle, and where little is left to follow. */
const MOST_JUNCTIONS = 24;
const LEAST_S = 0.5;

interface Onward {
  head: number;
  share: number;
}

/** Per approach: the shares of its delay that are due to the queues at other approaches. */
function onwardShares(
  compiled: CompiledNetwork,
  blockages: readonly Blockage[],
  passed: ArrayLike<number>,
): Map<number, Onward[]> {
  const { movementFrom, firstMovement } = compiled;
  const byApproach = groupBy(blockages, ({ movement }) => [movementFrom[movement]]);
  return new Map(
    Array.from(byApproach, ([link, own]) => {
      let all = 0;
      for (let m = firstMovement[link]; m < firstMovement[link + 1]; m++) all += passed[m];
      const onward = own.map(({ movement, head, share }) => ({
        head,
        share: share * (all > 0 ? Math.min(passed[movement] / all / HOLDS_ALL_SHARE, 1) : 1),
      }));
      const total = Math.max(
        onward.reduce((sum, { share }) => sum + share, 0),
        1,
      );
      return [link, onward.map(({ head, share }) => ({ head, share: share / total }))];
    }),
  );
}

/** The approaches that one approach's delay ends up at. */
function follow(link: number, delayS: number, onwardOf: Map<number, Onward[]>): Map<number, number> {
  const causes = new Map<number, number>();
  const add = (to: Map<number, number>, key: number, timeS: number): unknown =>
    to.set(key, (to.get(key) ?? 0) + timeS);
  let moving = new Map([[link, delayS]]);
  for (let hop = 0; moving.size > 0; hop++) {
    const next = new Map<number, number>();
    for (const [at, timeS] of moving) {
      const onward = hop < MOST_JUNCTIONS && timeS > LEAST_S ? (onwardOf.get(at) ?? []) : [];
      for (const { head, share } of onward) add(next, head, share * timeS);
      add(causes, at, timeS * onward.reduce((left, { share }) => left - share, 1));
    }
    moving = next;
  }
  return causes;
}

/** Per junction, by index: the time that it makes drivers lose at each junction, its own among them. */
export function traceCauses(
  compiled: CompiledNetwork,
  approachDelaysS: Map<number, number>,
  blockages: readonly Blockage[],
  passed: ArrayLike<number>,
): Map<number, Map<number, number>> {
  const { linkTo } = compiled;
  const onwardOf = onwardShares(compiled, blockages, passed);
  const caused = new Map<number, Map<number, number>>();
  for (const [link, delayS] of approachDelaysS) {
    for (const [head, timeS] of follow(link, delayS, onwardOf)) {
      const victims = caused.get(linkTo[head]) ?? new Map<number, number>();
      caused.set(linkTo[head], victims.set(linkTo[link], (victims.get(linkTo[link]) ?? 0) + timeS));
    }
  }
  return caused;
}

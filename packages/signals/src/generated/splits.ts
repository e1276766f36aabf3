// How long each green of a generated plan lasts.
import { sum } from '@cellway/base';
import { LANE_WIDTH_M, type Network } from '@cellway/network';
import { type Crossing, stateOf } from '../compose.ts';
import type { Stage } from '../signal.ts';
import { walkS } from '../timing.ts';
import { type Arm, groupsFrom } from './arms.ts';

const TWO_PHASE_CYCLE_S = 60;
const LONG_CYCLE_S = { least: 90, most: 120 };
/** A cycle is lengthened until the main greens have this share of it. */
const MAIN_SHARE = 0.6;
const SHORTEST_MAIN_S = 7;
/** A wider road is walked in two goes, with an island between. */
const WIDEST_WALK_LANES = 4;

/** A green that gets a share of the cycle, with the short ones of fixed length that follow it. */
export interface MainGreen {
  arms: Arm[];
  weight: number;
  after: Stage[];
}

export function walkAcrossS({ graph }: Network, arms: readonly Arm[]): number {
  const lanes = arms
    .flatMap(({ links }) => links)
    .map(
      ({ lanes, reverse }) => lanes.length + (reverse ? graph.getEdgeAttribute(reverse, 'lanes').length : 0),
    );
  return walkS(Math.min(Math.max(0, ...lanes), WIDEST_WALK_LANES) * LANE_WIDTH_M);
}

function cycleFor(stageCount: number, otherS: number): number {
  if (stageCount === 2) return TWO_PHASE_CYCLE_S;
  return Math.min(
    Math.max(10 * Math.round(otherS / (1 - MAIN_SHARE) / 10), LONG_CYCLE_S.least),
    LONG_CYCLE_S.most,
  );
}

/** `changeS` is the amber and all-red after each stage. */
export function timedStages(
  network: Network,
  crossing: Crossing,
  greens: readonly MainGreen[],
  changeS: number,
): Stage[] {
  const all = [...new Set(greens.flatMap(({ arms }) => arms))];
  const short = greens.flatMap(({ after }) => after);
  const stageCount = greens.length + short.length;
  const otherS = stageCount * changeS + sum(short.map(({ durationS }) => durationS));
  const sharedS = cycleFor(stageCount, otherS) - otherS;
  const totalWeight = sum(greens.map(({ weight }) => weight));
  const greatest = greens.toSorted((a, b) => b.weight - a.weight).slice(0, 2);
  return greens.flatMap((green) => {
    const { arms, weight, after } = green;
    // People walk beside the two greatest streams, across the other roads.
    const minS = greatest.includes(green)
      ? walkAcrossS(
          network,
          all.filter((arm) => !arms.includes(arm)),
        )
      : SHORTEST_MAIN_S;
    const durationS = Math.max(Math.round((sharedS * weight) / totalWeight), minS);
    return [{ state: stateOf(crossing, groupsFrom(arms)), durationS, minS }, ...after];
  });
}

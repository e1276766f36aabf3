import type { Parameters, ParameterValues } from '@cellway/lattice';

/** Stands for "no vehicle there" in a gap. */
export const OPEN_ROAD_CELLS = 1 << 20;

/**
 * What a driver sees before one sideways move, in cells and steps. The caller reuses one object, and
 * has already made sure that the place alongside is empty.
 */
export interface Surroundings {
  /** Toward the overtaking side: left in right-hand traffic. */
  outward: boolean;
  speed: number;
  vmax: number;
  /** The highest `vmax` on the road. */
  roadVmax: number;
  brakeLight: boolean;
  gap: number;
  leaderSpeed: number;
  /** The vehicle ahead in the target lane. */
  frontGap: number;
  frontSpeed: number;
  /** That vehicle's own gap. */
  frontOwnGap: number;
  /** The vehicle behind in the target lane. */
  backGap: number;
  backSpeed: number;
  /** The vehicle's 16-bit draw for this step. */
  draw: number;
}

export function createSurroundings(): Surroundings {
  return {
    outward: false,
    speed: 0,
    vmax: 0,
    roadVmax: 0,
    brakeLight: false,
    gap: 0,
    leaderSpeed: 0,
    frontGap: 0,
    frontSpeed: 0,
    frontOwnGap: 0,
    backGap: 0,
    backSpeed: 0,
    draw: 0,
  };
}

export type LaneDecision = (around: Surroundings) => boolean;

/** A rule for changing lanes to go faster. */
export interface LaneRule<P extends Parameters = Parameters> {
  id: string;
  name: string;
  source: string;
  /** The rule was rebuilt from descriptions of that paper, and may differ from it in detail. */
  reconstructed?: boolean;
  /** The rule set that it was published with. */
  model?: string;
  /** It is made for streets, which ask a driver who stands or drives freely only now and then, and one side a step. */
  isForStreets?: boolean;
  parameters: P;
  configure(values: ParameterValues<P>): LaneDecision;
  /** True if nobody changes unless `gap <= speed` and `frontGap > gap`. Streets then ask about no others. */
  needsHoldUp?(values: ParameterValues<P>): boolean;
}

export function defineLaneRule<P extends Parameters>(rule: LaneRule<P>): LaneRule<P> {
  return rule;
}

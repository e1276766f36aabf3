import { threshold } from '@cellway/base';
import { type ParameterValues, probability } from '@cellway/lattice';

/** What a driver on a two-way road sees, along its own heading, in cells and steps. */
export interface TwoWayView {
  /** In the lane of the opposing traffic. */
  passing: boolean;
  speed: number;
  vmax: number;
  /** To the next vehicle of either direction. */
  gap: number;
  leaderIsOncoming: boolean;
  /** In the other lane, where the cell alongside is empty. */
  frontGap: number;
  backGap: number;
  /** Vehicles in the next `sightCells` of the home lane. */
  vehiclesAhead: number;
  passingIsPermitted: boolean;
  draw: number;
}

export interface TwoWayDecisions {
  /** The largest gap that still changes a decision. */
  sightCells: number;
  changesLane(view: TwoWayView): boolean;
  /** @param slowdown The slow-down probability as a `threshold`. */
  nextSpeed(view: TwoWayView, slowdown: number): number;
}

/** Nobody pulls out to pass a longer platoon than this. */
const MOST_VEHICLES_AHEAD = 2;

const parameters = { pchange: probability(0.7, 'chance of pulling out when it is wanted and safe') };

/** Passing in the lane of the opposing traffic, on a road with one `stca` lane each way. */
export const simonGutowitz = {
  id: 'simon-gutowitz',
  name: 'Simon-Gutowitz',
  source: 'Simon and Gutowitz, "Cellular automaton model for bidirectional traffic", Phys. Rev. E 57 (1998)',
  reconstructed: true,
  model: 'stca',
  parameters,
  configure({ pchange }: ParameterValues<typeof parameters>, roadVmax: number): TwoWayDecisions {
    const sightCells = 2 * roadVmax + 1;
    const pullsOut = threshold(pchange);
    return {
      sightCells,
      changesLane(view) {
        const clear = view.frontGap > sightCells && view.backGap > roadVmax;
        if (view.passing) return view.gap < sightCells || clear;
        const heldUp = !view.leaderIsOncoming && view.gap < view.speed;
        const mayPass = view.passingIsPermitted && view.vehiclesAhead <= MOST_VEHICLES_AHEAD;
        return heldUp && clear && mayPass && view.draw < pullsOut;
      },
      nextSpeed({ passing, speed, vmax, gap, leaderIsOncoming, draw }, slowdown) {
        const headOn = leaderIsOncoming && gap < 2 * roadVmax;
        const safe = Math.min(speed + 1, vmax, headOn ? gap >> 1 : gap);
        return !passing && (headOn || draw < slowdown) ? Math.max(safe - 1, 0) : safe;
      },
    };
  },
};

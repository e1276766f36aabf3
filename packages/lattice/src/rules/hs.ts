import { draw, drawKey, Purpose } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { DECIMAL_SLACK, slow, topSpeed, vehicleLength } from './common.ts';

/** The smallest gap at which the optimal speed is 1, 2, … 15. */
const FIRST_GAP_CELLS = [2, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 19, 24, 37];
const FASTEST = FIRST_GAP_CELLS.length;
const FREE_GAP_CELLS = FIRST_GAP_CELLS[FASTEST - 1];
const OPTIMAL_SPEED = Array.from(
  { length: FREE_GAP_CELLS + 1 },
  (_, gap) => FIRST_GAP_CELLS.filter((first) => first <= gap).length,
);

/** Relax toward the optimal speed for the gap. */
export const hs = defineRuleSet({
  id: 'hs',
  name: 'Helbing-Schreckenberg',
  source:
    'Helbing and Schreckenberg, "Cellular automata simulating experimental properties of traffic flow", Phys. Rev. E 59 (1999)',
  parameters: {
    length: vehicleLength(2),
    vmax: topSpeed(FASTEST, FASTEST),
    p: probability(0.001, 'chance of slowing down by one'),
    tau: { default: 1.3, min: 0.5, max: 15, meaning: 'relaxation time, in steps' },
  },
  configure({ length, vmax, p, tau }) {
    const changeFor = (shortfall: number): number => Math.floor(shortfall / tau + DECIMAL_SLACK);

    function chooseSpeeds(run: VehicleRun): void {
      const { count, id, speed, gap, limit, slowdown, nextSpeed } = run;
      const key = drawKey(run.seed, run.step, Purpose.Slowdown);
      for (let i = 0; i < count; i++) {
        const wish = speed[i] + changeFor(OPTIMAL_SPEED[Math.min(gap[i], FREE_GAP_CELLS)] - speed[i]);
        nextSpeed[i] = slow(Math.max(0, Math.min(wish, gap[i], limit[i])), draw(key, id[i]), slowdown[i]);
      }
    }

    const change = Array.from({ length: 2 * FASTEST + 1 }, (_, index) => changeFor(index - FASTEST));
    return {
      cellM: 2.5,
      lengthCells: length,
      vmax,
      slowdownProbability: p,
      maxGain: changeFor(FASTEST),
      sightCells: FREE_GAP_CELLS,
      chooseSpeeds,
      kernel: { family: 'optimalSpeed', p, wish: OPTIMAL_SPEED, change },
    };
  },
});

import { drawKey, Purpose, uniform } from '@cellway/base';
import { defineRuleSet, type RingRun } from '../rule-set.ts';
import { CLASSIC_CELL_M, refuseRuns } from './common.ts';

const CONTINUOUS = 'its positions and speeds are real numbers, and roads are made of whole cells';

/** Keep to the speed from which one can still stop behind a braking leader. */
export const krauss = defineRuleSet({
  id: 'krauss',
  name: 'Krauß',
  source:
    'Krauß, Wagner and Gawron, "Metastable states in a microscopic model of traffic flow", Phys. Rev. E 55 (1997)',
  reconstructed: true,
  parameters: {
    vmax: { default: 3, min: 0.1, max: 100, meaning: 'top speed, in cells per step' },
    a: { default: 0.2, min: 0.001, max: 100, meaning: 'acceleration, in cells per step²' },
    b: { default: 0.6, min: 0.001, max: 1000, meaning: 'deceleration, in cells per step²' },
    eps: { default: 1, min: 0, max: 10, meaning: 'noise, as a multiple of the acceleration' },
  },
  notOnStreets: CONTINUOUS,
  configure({ vmax, a, b, eps }) {
    function moveRing({ count, seed, step, speed, gap, reach, move }: RingRun): void {
      const key = drawKey(seed, step, Purpose.Slowdown);
      for (let i = 0; i < count; i++) {
        const v = speed[i];
        const room = Math.min(gap[i], reach[i]);
        const leaderSpeed = reach[i] <= gap[i] ? 0 : speed[i + 1 === count ? 0 : i + 1];
        const safe = leaderSpeed + (room - leaderSpeed) / ((v + leaderSpeed) / (2 * b) + 1);
        move[i] = Math.max(0, Math.min(vmax, v + a, safe, room) - eps * a * uniform(key, i));
      }
      speed.set(move);
    }

    return {
      cellM: CLASSIC_CELL_M,
      lengthCells: 1,
      vmax,
      slowdownProbability: 0,
      continuous: true,
      chooseSpeeds: refuseRuns('krauss', CONTINUOUS),
      moveRing,
    };
  },
});

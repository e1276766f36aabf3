import { draw, drawKey, Purpose } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { CLASSIC_CELL_M, lesser, slow, topSpeed } from './common.ts';
import { LeaderChains } from './leader-chains.ts';

/** Noise comes first; then drivers brake for the gap plus a share of their leader's new speed. */
export const larraga = defineRuleSet({
  id: 'larraga',
  name: 'Anticipation',
  source:
    'Lárraga, del Río and Schadschneider, "New kind of phase separation in a CA traffic model with anticipation", J. Phys. A 37 (2004)',
  parameters: {
    vmax: topSpeed(5),
    p: probability(0.2, 'chance of slowing down by one'),
    alpha: {
      default: 0.75,
      min: 0,
      max: 1,
      meaning: "caution: 0 counts on all of the leader's move, 1 on none",
    },
  },
  reads: { leader: true },
  configure({ vmax, p, alpha }) {
    const chains = new LeaderChains(1 - alpha);

    function chooseSpeeds(run: VehicleRun): void {
      const { count, id, speed, limit, slowdown, nextSpeed } = run;
      const key = drawKey(run.seed, run.step, Purpose.Slowdown);
      for (let i = 0; i < count; i++) {
        nextSpeed[i] = slow(lesser(speed[i] + 1, limit[i]), draw(key, id[i]), slowdown[i]);
      }
      chains.settle(run);
    }

    return { cellM: CLASSIC_CELL_M, lengthCells: 1, vmax, slowdownProbability: p, maxGain: 1, chooseSpeeds };
  },
});

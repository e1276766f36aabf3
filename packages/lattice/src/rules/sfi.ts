import { draw, drawKey, Purpose } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { CLASSIC_CELL_M, slow, topSpeed } from './common.ts';

function chooseSpeeds(run: VehicleRun): void {
  const { count, id, gap, limit, slowdown, nextSpeed } = run;
  const key = drawKey(run.seed, run.step, Purpose.Slowdown);
  for (let i = 0; i < count; i++) {
    nextSpeed[i] = gap[i] >= limit[i] ? slow(limit[i], draw(key, id[i]), slowdown[i]) : gap[i];
  }
}

/** Take the whole gap at once; only those who could reach top speed dawdle. */
export const sfi = defineRuleSet({
  id: 'sfi',
  name: 'Stochastic Fukui-Ishibashi',
  source:
    'Fukui and Ishibashi, "Traffic flow in 1D cellular automaton model including cars moving with high speed", J. Phys. Soc. Jpn. 65 (1996)',
  parameters: { vmax: topSpeed(5), p: probability(0.5, 'chance of slowing down by one from top speed') },
  configure: ({ vmax, p }) => ({
    cellM: CLASSIC_CELL_M,
    lengthCells: 1,
    vmax,
    slowdownProbability: p,
    chooseSpeeds,
    kernel: { family: 'noisyAtTop', p },
  }),
});

import { draw, drawKey, Purpose } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { CLASSIC_CELL_M, least, slow, topSpeed } from './common.ts';

function chooseStcaSpeeds(run: VehicleRun): void {
  const { count, id, speed, gap, limit, slowdown, nextSpeed } = run;
  const key = drawKey(run.seed, run.step, Purpose.Slowdown);
  for (let i = 0; i < count; i++) {
    const safe = least(speed[i] + 1, limit[i], gap[i]);
    nextSpeed[i] = slow(safe, draw(key, id[i]), slowdown[i]);
  }
}

/** Speed up by one, keep to the gap, and dawdle at random. */
export const stca = defineRuleSet({
  id: 'stca',
  name: 'Nagel-Schreckenberg',
  source:
    'Nagel and Schreckenberg, "A cellular automaton model for freeway traffic", J. Phys. I France 2 (1992)',
  parameters: {
    vmax: topSpeed(5),
    p: probability(0.5, 'chance of slowing down by one'),
  },
  configure: ({ vmax, p }) => ({
    cellM: CLASSIC_CELL_M,
    lengthCells: 1,
    vmax,
    slowdownProbability: p,
    maxGain: 1,
    chooseSpeeds: chooseStcaSpeeds,
    kernel: { family: 'plain', gain: 1, p },
  }),
});

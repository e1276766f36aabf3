import { draw, drawKey, Purpose, threshold } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { CLASSIC_CELL_M, least, slow, topSpeed } from './common.ts';

/** As `stca`, but a vehicle at rest with one empty cell ahead may stay. */
export const t2Stochastic = defineRuleSet({
  id: 't2-stochastic',
  name: 'Stochastic Takayasu-Takayasu',
  source:
    'Schadschneider and Schreckenberg, "Traffic flow models with slow-to-start rules", Ann. Physik 6 (1997)',
  parameters: {
    vmax: topSpeed(1),
    p: probability(0.1, 'chance of slowing down by one'),
    pt: probability(0.5, 'chance of staying at rest behind a gap of one cell'),
  },
  configure({ vmax, p, pt }) {
    const hesitates = threshold(pt);

    function chooseSpeeds(run: VehicleRun): void {
      const { count, id, speed, gap, limit, slowdown, nextSpeed } = run;
      const key = drawKey(run.seed, run.step, Purpose.Slowdown);
      const stayKey = drawKey(run.seed, run.step, Purpose.RuleSecond);
      for (let i = 0; i < count; i++) {
        const stays = speed[i] === 0 && gap[i] === 1 && draw(stayKey, id[i]) < hesitates;
        const safe = least(speed[i] + 1, limit[i], gap[i]);
        nextSpeed[i] = stays ? 0 : slow(safe, draw(key, id[i]), slowdown[i]);
      }
    }

    return {
      cellM: CLASSIC_CELL_M,
      lengthCells: 1,
      vmax,
      slowdownProbability: p,
      maxGain: 1,
      sightCells: 2,
      chooseSpeeds,
      kernel: { family: 'hesitant', p, pStay: pt },
    };
  },
});

import { draw, drawKey, Purpose, threshold } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { below, CLASSIC_CELL_M, least, pick, slow, topSpeed } from './common.ts';

const blockedFlag = (gapCells: number): number => below(gapCells, 1);

/** A vehicle may miss its first chance to start. `memory` holds whether it was blocked a step ago. */
export const bjh = defineRuleSet({
  id: 'bjh',
  name: 'Benjamin-Johnson-Hui',
  source:
    'Benjamin, Johnson and Hui, "Cellular automata models of traffic flow along a highway containing a junction", J. Phys. A 29 (1996)',
  parameters: {
    vmax: topSpeed(5),
    p: probability(0.1, 'chance of slowing down by one'),
    ps: probability(0.5, 'chance of missing the first chance to start'),
  },
  configure({ vmax, p, ps }) {
    const hesitates = threshold(ps);

    function chooseSpeeds(run: VehicleRun): void {
      const { count, id, speed, gap, limit, slowdown, memory, nextSpeed } = run;
      const key = drawKey(run.seed, run.step, Purpose.Slowdown);
      const stayKey = drawKey(run.seed, run.step, Purpose.RuleSecond);
      for (let i = 0; i < count; i++) {
        const stays = memory[i] & below(draw(stayKey, id[i]), hesitates);
        const safe = least(speed[i] + 1, limit[i], gap[i]);
        nextSpeed[i] = pick(stays, 0, slow(safe, draw(key, id[i]), slowdown[i]));
        memory[i] = blockedFlag(gap[i]);
      }
    }

    return {
      cellM: CLASSIC_CELL_M,
      lengthCells: 1,
      vmax,
      slowdownProbability: p,
      maxGain: 1,
      startMemory: blockedFlag,
      chooseSpeeds,
    };
  },
});

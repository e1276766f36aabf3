import { draw, drawKey, Purpose, threshold } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { CLASSIC_CELL_M, DECIMAL_SLACK, slow, topSpeed } from './common.ts';

/** Speed up when the time gap is longer than the safe one, and slow down when it is shorter. */
export const toca = defineRuleSet({
  id: 'toca',
  name: 'Time-oriented',
  source:
    'Brilon and Wu, "Evaluation of cellular automata for traffic flow simulation on freeway and urban streets", in Traffic and Mobility (1999)',
  parameters: {
    vmax: topSpeed(5),
    tgap: { default: 1.2, min: 0, max: 10, meaning: 'safe time gap, in steps' },
    pacc: probability(0.9, 'chance of speeding up when the time gap is longer'),
    pdec: probability(0.9, 'chance of slowing down when the time gap is shorter'),
  },
  configure({ vmax, tgap, pacc, pdec }) {
    const speedsUp = threshold(pacc);
    const gainAbove = (speed: number): number => Math.floor(speed * tgap + DECIMAL_SLACK);
    const slowBelow = (speed: number): number => Math.ceil(speed * tgap - DECIMAL_SLACK);

    function chooseSpeeds(run: VehicleRun): void {
      const { count, id, speed, gap, limit, slowdown, nextSpeed } = run;
      const key = drawKey(run.seed, run.step, Purpose.Slowdown);
      const gainKey = drawKey(run.seed, run.step, Purpose.RuleSecond);
      for (let i = 0; i < count; i++) {
        const gains = gap[i] > gainAbove(speed[i]) && draw(gainKey, id[i]) < speedsUp;
        const safe = Math.min(gains ? speed[i] + 1 : speed[i], limit[i], gap[i]);
        nextSpeed[i] = gap[i] < slowBelow(safe) ? slow(safe, draw(key, id[i]), slowdown[i]) : safe;
      }
    }

    const speeds = Array.from({ length: vmax + 1 }, (_, speed) => speed);
    return {
      cellM: CLASSIC_CELL_M,
      lengthCells: 1,
      vmax,
      slowdownProbability: pdec,
      maxGain: 1,
      sightCells: gainAbove(vmax) + 1,
      chooseSpeeds,
      kernel: {
        family: 'timeGap',
        p: pdec,
        pGain: pacc,
        gainAbove: speeds.map(gainAbove),
        slowBelow: speeds.map(slowBelow),
      },
    };
  },
});

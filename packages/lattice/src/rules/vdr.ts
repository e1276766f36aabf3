import { draw, drawKey, Purpose, threshold } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { CLASSIC_CELL_M, least, slow, topSpeed } from './common.ts';

/** As `stca`, with a slow-down probability of its own at rest. */
export const vdr = defineRuleSet({
  id: 'vdr',
  name: 'Velocity-dependent randomisation',
  source:
    'Barlović, Santen, Schadschneider and Schreckenberg, "Metastable states in cellular automata for traffic flow", Eur. Phys. J. B 5 (1998)',
  parameters: {
    vmax: topSpeed(5),
    p: probability(0.01, 'chance of slowing down while driving'),
    p0: probability(0.5, 'chance of staying at rest'),
  },
  configure({ vmax, p, p0 }) {
    const atRest = threshold(p0);

    function chooseSpeeds(run: VehicleRun): void {
      const { count, id, speed, gap, limit, slowdown, nextSpeed } = run;
      const key = drawKey(run.seed, run.step, Purpose.Slowdown);
      for (let i = 0; i < count; i++) {
        const safe = least(speed[i] + 1, limit[i], gap[i]);
        nextSpeed[i] = slow(safe, draw(key, id[i]), speed[i] === 0 ? atRest : slowdown[i]);
      }
    }

    return {
      cellM: CLASSIC_CELL_M,
      lengthCells: 1,
      vmax,
      slowdownProbability: p,
      maxGain: 1,
      chooseSpeeds,
      kernel: { family: 'velocityDependent', p, pAtRest: p0, cruises: false },
    };
  },
});

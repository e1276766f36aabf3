import { draw, drawKey, Purpose, threshold } from '@cellway/base';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { CLASSIC_CELL_M, least, slow } from './common.ts';
import { vdr } from './vdr.ts';

/** As `vdr`, but a vehicle at top speed with room ahead does not dawdle. */
export const vdrCc = defineRuleSet({
  id: 'vdr-cc',
  name: 'Velocity-dependent randomisation with cruise control',
  source: vdr.source,
  parameters: vdr.parameters,
  configure({ vmax, p, p0 }) {
    const atRest = threshold(p0);

    function chooseSpeeds(run: VehicleRun): void {
      const { count, id, speed, gap, limit, slowdown, nextSpeed } = run;
      const key = drawKey(run.seed, run.step, Purpose.Slowdown);
      for (let i = 0; i < count; i++) {
        const cruises = speed[i] >= limit[i] && gap[i] >= limit[i];
        const safe = least(speed[i] + 1, limit[i], gap[i]);
        nextSpeed[i] = cruises ? safe : slow(safe, draw(key, id[i]), speed[i] === 0 ? atRest : slowdown[i]);
      }
    }

    return {
      cellM: CLASSIC_CELL_M,
      lengthCells: 1,
      vmax,
      slowdownProbability: p,
      maxGain: 1,
      chooseSpeeds,
      kernel: { family: 'velocityDependent', p, pAtRest: p0, cruises: true },
    };
  },
});

import { draw, drawKey, Purpose } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { CLASSIC_CELL_M, least, slow, topSpeed } from './common.ts';

function chooseSpeeds(run: VehicleRun): void {
  const { count, id, speed, gap, limit, slowdown, nextSpeed } = run;
  const key = drawKey(run.seed, run.step, Purpose.Slowdown);
  for (let i = 0; i < count; i++) {
    const cruises = speed[i] >= limit[i] && gap[i] >= limit[i];
    const safe = least(speed[i] + 1, limit[i], gap[i]);
    nextSpeed[i] = cruises ? safe : slow(safe, draw(key, id[i]), slowdown[i]);
  }
}

/** As `stca`, but a vehicle at top speed with room ahead does not dawdle. */
export const stcaCc = defineRuleSet({
  id: 'stca-cc',
  name: 'Cruise control',
  source: 'Nagel and Paczuski, "Emergent traffic jams", Phys. Rev. E 51 (1995)',
  parameters: { vmax: topSpeed(5), p: probability(0.2, 'chance of slowing down by one, unless cruising') },
  configure: ({ vmax, p }) => ({
    cellM: CLASSIC_CELL_M,
    lengthCells: 1,
    vmax,
    slowdownProbability: p,
    maxGain: 1,
    chooseSpeeds,
    kernel: { family: 'velocityDependent', p, pAtRest: p, cruises: true },
  }),
});

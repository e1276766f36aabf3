import { draw, drawKey, Purpose, threshold } from '@cellway/base';
import { probability, wholeNumber } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { below, least, lesser, notNegative, pick } from './common.ts';

/** Drivers count on their leader's move and react to its brake light, which `memory` holds. */
export const bl = defineRuleSet({
  id: 'bl',
  name: 'Brake lights',
  source:
    'Knospe, Santen, Schadschneider and Schreckenberg, "Towards a realistic microscopic description of highway traffic", J. Phys. A 33 (2000)',
  parameters: {
    length: wholeNumber(5, 1, 64, 'vehicle length, in cells'),
    vmax: wholeNumber(20, 1, 1000, 'top speed, in cells per step'),
    pd: probability(0.1, 'chance of slowing down while driving'),
    p0: probability(0.5, 'chance of staying at rest'),
    pb: probability(0.94, 'chance of slowing down behind a brake light'),
    h: wholeNumber(6, 0, 100, 'how far ahead brake lights matter, in steps'),
    gsec: wholeNumber(7, 1, 1000, "cells of the leader's move that are not counted on"),
  },
  reads: { leader: true },
  configure({ length, vmax, pd, p0, pb, h, gsec }) {
    const [atRest, whenWarned] = [threshold(p0), threshold(pb)];

    function chooseSpeeds(run: VehicleRun): void {
      const { count, id, speed, gap, limit, slowdown, memory, nextSpeed } = run;
      const { leaderSpeed, leaderGap, leaderMemory } = run;
      const key = drawKey(run.seed, run.step, Purpose.Slowdown);
      for (let i = 0; i < count; i++) {
        const v = speed[i];
        const close = below(gap[i], v * lesser(v, h));
        const warned = close & leaderMemory[i];
        const wish = pick(warned | (close & memory[i]), v, v + 1);
        const expectedMove = notNegative(lesser(leaderSpeed[i], leaderGap[i]) - gsec);
        const safe = least(wish, limit[i], gap[i] + expectedMove);
        const slips = below(
          draw(key, id[i]),
          pick(warned, whenWarned, pick(below(v, 1), atRest, slowdown[i])),
        );
        nextSpeed[i] = notNegative(safe - slips);
        memory[i] = below(safe, v) | (warned & slips);
      }
    }

    const sightCells = vmax * h;
    return {
      cellM: 1.5,
      lengthCells: length,
      vmax,
      slowdownProbability: pd,
      maxGain: 1,
      sightCells,
      hasBrakeLight: true,
      chooseSpeeds,
    };
  },
});

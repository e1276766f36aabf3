import { draw, drawKey, Purpose, threshold } from '@cellway/base';
import { probability, wholeNumber } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { below, DECIMAL_SLACK, least, lesser, notNegative, pick, topSpeed, vehicleLength } from './common.ts';

/** KKW-1: within the synchronisation distance, drivers match their leader's speed. */
export const kkw = defineRuleSet({
  id: 'kkw',
  name: 'Kerner-Klenov-Wolf',
  source:
    'Kerner, Klenov and Wolf, "Cellular automata approach to three-phase traffic theory", J. Phys. A 35 (2002)',
  parameters: {
    length: vehicleLength(15),
    vmax: topSpeed(60),
    a: wholeNumber(1, 1, 100, 'acceleration, in cells per step²'),
    b: wholeNumber(1, 1, 100, 'deceleration, in cells per step²'),
    d0: wholeNumber(60, 0, 1000, 'synchronisation distance at rest, in cells'),
    d1: { default: 2.55, min: 0, max: 20, meaning: 'growth of that distance with speed, in steps' },
    vp: wholeNumber(28, 0, 1000, 'speed from which pa2 holds, in cells per step'),
    pa1: probability(0.2, 'chance of speeding up at random below vp'),
    pa2: probability(0.052, 'chance of speeding up at random from vp on'),
    p0: probability(0.425, 'chance of staying at rest'),
    pd: probability(0.04, 'chance of slowing down while driving'),
  },
  reads: { leader: true },
  configure({ length, vmax, a, b, d0, d1, vp, pa1, pa2, p0, pd }) {
    const [atRest, surgesSlow, surgesFast] = [threshold(p0), threshold(pa1), threshold(pa2)];
    const synchronisedGap = (speed: number): number => ((d1 * speed + DECIMAL_SLACK) | 0) + d0 - length;

    function chooseSpeeds(run: VehicleRun): void {
      const { count, id, speed, gap, limit, slowdown, leaderSpeed, nextSpeed } = run;
      const key = drawKey(run.seed, run.step, Purpose.Slowdown);
      for (let i = 0; i < count; i++) {
        const v = speed[i];
        const gains = below(synchronisedGap(v), gap[i]) | below(v, leaderSpeed[i]);
        const wish = pick(gains, v + a, pick(below(leaderSpeed[i], v), v - b, v));
        const most = least(v + a, limit[i], gap[i]);
        const pastBraking = draw(key, id[i]) - pick(below(v, 1), atRest, slowdown[i]);
        const surges = below(pastBraking, pick(below(v, vp), surgesSlow, surgesFast));
        const noise = pick(below(pastBraking, 0), -b, pick(surges, a, 0));
        nextSpeed[i] = notNegative(lesser(notNegative(lesser(wish, most)) + noise, most));
      }
    }

    return {
      cellM: 0.5,
      lengthCells: length,
      vmax,
      slowdownProbability: pd,
      maxGain: a,
      sightCells: Math.max(0, synchronisedGap(vmax) + 1),
      chooseSpeeds,
    };
  },
});

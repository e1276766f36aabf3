import { draw, drawKey, InputError, Purpose, threshold, uniform } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type RingRun } from '../rule-set.ts';
import { CLASSIC_CELL_M, least, refuseRuns, slow, topSpeed } from './common.ts';
import { stca } from './stca.ts';

export const TASEP_ORDERS = ['random', 'parallel', 'left-to-right', 'right-to-left'] as const;

const ONE_AT_A_TIME = 'it moves its vehicles one at a time, and roads update in parallel';

/** The gap at this moment, after the hops made so far in the step. */
function gapNow({ count, gap, move }: RingRun, i: number): number {
  return gap[i] + move[i + 1 === count ? 0 : i + 1] - move[i];
}

function hopForward(ring: RingRun, i: number, vmax: number, drawn: number, fails: number): void {
  const room = Math.min(gapNow(ring, i), ring.reach[i] - ring.move[i]) | 0;
  const safe = least((ring.speed[i] | 0) + 1, vmax, room);
  ring.move[i] += ring.speed[i] = slow(safe, drawn, fails);
}

function hopBack(ring: RingRun, i: number, drawn: number, fails: number): void {
  if (gapNow(ring, (i === 0 ? ring.count : i) - 1) > 0 && drawn >= fails) ring.move[i]--;
}

function inRandomOrder(vmax: number, fails: number, goesBack: number): (ring: RingRun) => void {
  return (ring) => {
    const { count, seed, step } = ring;
    const pickKey = drawKey(seed, step, Purpose.Order);
    const failKey = drawKey(seed, step, Purpose.Slowdown);
    const wayKey = drawKey(seed, step, Purpose.RuleSecond);
    for (let pick = 0; pick < count; pick++) {
      const i = (uniform(pickKey, pick) * count) | 0;
      if (goesBack > 0 && draw(wayKey, pick) < goesBack) hopBack(ring, i, draw(failKey, pick), fails);
      else hopForward(ring, i, vmax, draw(failKey, pick), fails);
    }
  };
}

function inTurn(vmax: number, fails: number, leadersFirst: boolean): (ring: RingRun) => void {
  return (ring) => {
    const key = drawKey(ring.seed, ring.step, Purpose.Slowdown);
    for (let turn = 0; turn < ring.count; turn++) {
      const i = leadersFirst ? ring.count - 1 - turn : turn;
      hopForward(ring, i, vmax, draw(key, i), fails);
    }
  };
}

/** The exclusion process: the `stca` rule, applied to one vehicle at a time. */
export const tasep = defineRuleSet({
  id: 'tasep',
  name: 'Exclusion process',
  source:
    'Rajewsky, Santen, Schadschneider and Schreckenberg, "The asymmetric exclusion process: comparison of update procedures", J. Stat. Phys. 92 (1998)',
  parameters: {
    vmax: topSpeed(1),
    p: probability(0, 'chance that a hop fails'),
    order: { default: 'random', choices: TASEP_ORDERS, meaning: 'the order in which vehicles are updated' },
    gamma: probability(0, 'chance that a hop is tried backwards; 0.5 is the symmetric process'),
  },
  notOnStreets: ONE_AT_A_TIME,
  configure({ vmax, p, order, gamma }) {
    if (gamma > 0 && (order !== 'random' || vmax !== 1)) {
      throw new InputError(`tasep: gamma is ${gamma}, but must be 0 unless order is random and vmax is 1`);
    }
    if (order === 'parallel') return stca.configure({ vmax, p });
    return {
      cellM: CLASSIC_CELL_M,
      lengthCells: 1,
      vmax,
      slowdownProbability: p,
      chooseSpeeds: refuseRuns('tasep', ONE_AT_A_TIME),
      moveRing:
        order === 'random'
          ? inRandomOrder(vmax, threshold(p), threshold(gamma))
          : inTurn(vmax, threshold(p), order === 'right-to-left'),
    };
  },
});

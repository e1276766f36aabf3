import { draw, drawKey, Purpose } from '@cellway/base';
import { probability, wholeNumber } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import { CLASSIC_CELL_M, least, lesser, slow, topSpeed } from './common.ts';
import { LeaderChains } from './leader-chains.ts';

/** Far above any speed. As a vehicle's first memory it leaves the present perspective to decide. */
const FAR_CELLS = 30_000;

/** The sum of `gaps` consecutive gaps, from the vehicle's own on. */
function perspectiveCells({ gap, leader, leaderGap }: VehicleRun, entry: number, gaps: number): number {
  let cells = gap[entry];
  for (let i = entry, seen = 1; seen < gaps && i >= 0; seen++, i = leader[i]) cells += leaderGap[i];
  return Math.min(cells, FAR_CELLS);
}

/** Drivers look several vehicles ahead and are slow to speed up. `memory` holds the last perspective. */
export const nfs = defineRuleSet({
  id: 'nfs',
  name: 'Nishinari-Fukui-Schadschneider',
  source:
    'Nishinari, Fukui and Schadschneider, "A stochastic cellular automaton model for traffic flow with multiple metastable states", J. Phys. A 37 (2004)',
  reconstructed: true,
  parameters: {
    vmax: topSpeed(5),
    s: wholeNumber(2, 1, 20, 'how many gaps ahead a driver adds up'),
    p: probability(0, 'chance of slowing down by one'),
  },
  reads: { leader: true },
  configure({ vmax, s, p }) {
    const chains = new LeaderChains(1);

    function chooseSpeeds(run: VehicleRun): void {
      const { count, id, speed, limit, slowdown, memory, nextSpeed } = run;
      const key = drawKey(run.seed, run.step, Purpose.Slowdown);
      for (let i = 0; i < count; i++) {
        const perspective = perspectiveCells(run, i, s);
        const wish = least(speed[i] + 1, limit[i], lesser(memory[i], perspective));
        nextSpeed[i] = slow(wish, draw(key, id[i]), slowdown[i]);
        memory[i] = perspective;
      }
      chains.settle(run);
    }

    return {
      cellM: CLASSIC_CELL_M,
      stepS: 1.3,
      lengthCells: 1,
      vmax,
      slowdownProbability: p,
      maxGain: 1,
      // What is seen now also bounds the next step's speed.
      sightCells: vmax,
      startMemory: () => FAR_CELLS,
      chooseSpeeds,
    };
  },
});

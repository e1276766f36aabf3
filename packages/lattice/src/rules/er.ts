import { draw, drawKey, Purpose, threshold } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type RingRun } from '../rule-set.ts';
import { below, CLASSIC_CELL_M, least, pick, refuseRuns, slow, topSpeed } from './common.ts';

const SEQUENTIAL = 'it updates vehicles in turn from the largest gap on a ring, and roads have no such order';

/** All that the paper's gap-speed matrix amounts to: below this gap, no more than this speed. */
const [SHORT_GAP_CELLS, SHORT_GAP_SPEED] = [10, 4];

/** On a tie, the one in the lowest cell. */
function vehicleWithLargestGap({ count, cells, firstCell, gap }: RingRun): number {
  let best = 0;
  let bestCell = firstCell;
  for (let i = 1, cell = firstCell; i < count; i++) {
    cell += gap[i - 1] + 1;
    if (cell >= cells) cell -= cells;
    if (gap[i] > gap[best] || (gap[i] === gap[best] && cell < bestCell)) {
      best = i;
      bestCell = cell;
    }
  }
  return best;
}

/** Going upstream, each driver uses the room that its leader has just made. */
export const er = defineRuleSet({
  id: 'er',
  name: 'Emmerich-Rank',
  source:
    'Emmerich and Rank, "An improved cellular automaton model for traffic flow simulation", Physica A 234 (1997)',
  parameters: { vmax: topSpeed(5, 5), p: probability(0.35, 'chance of slowing down by one') },
  notOnStreets: SEQUENTIAL,
  configure({ vmax, p }) {
    const dawdles = threshold(p);
    const nearVmax = Math.min(vmax, SHORT_GAP_SPEED);

    function moveRing(ring: RingRun): void {
      const { count, speed, gap, reach, move } = ring;
      const key = drawKey(ring.seed, ring.step, Purpose.Slowdown);
      let leaderMove = 0;
      for (let turn = 0, i = vehicleWithLargestGap(ring); turn < count; turn++, i = (i || count) - 1) {
        const room = Math.min(gap[i] + leaderMove, reach[i]) | 0;
        const safe = least((speed[i] | 0) + 1, room, pick(below(room, SHORT_GAP_CELLS), nearVmax, vmax));
        move[i] = speed[i] = leaderMove = slow(safe, draw(key, i), dawdles);
      }
    }

    return {
      cellM: CLASSIC_CELL_M,
      lengthCells: 1,
      vmax,
      slowdownProbability: p,
      chooseSpeeds: refuseRuns('er', SEQUENTIAL),
      moveRing,
    };
  },
});

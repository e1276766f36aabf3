import { threshold } from '@cellway/base';
import { probability } from '@cellway/lattice';
import { defineLaneRule, type Surroundings } from '../lane-rule.ts';

/** The rule, given the gap behind that must be exceeded. */
export function changesWithRoomBehind({
  pchange,
  symmetric,
}: {
  pchange: number;
  symmetric: string;
}): (around: Surroundings, roomBehind: number) => boolean {
  const [changes, keepsToKerb] = [threshold(pchange), symmetric === 'false'];
  return ({ outward, speed, gap, frontGap, backGap, draw }, roomBehind) =>
    (gap < speed + 1 || (keepsToKerb && !outward)) &&
    frontGap > speed + 1 &&
    backGap > roomBehind &&
    draw < changes;
}

/** Change when held up, if the other lane is freer and nobody behind can reach the place. */
export const rickert = defineLaneRule({
  id: 'rickert',
  name: 'Rickert',
  source:
    'Rickert, Nagel, Schreckenberg and Latour, "Two lane traffic simulations using cellular automata", Physica A 231 (1996)',
  model: 'stca',
  parameters: {
    pchange: probability(1, 'chance of making a change that is wanted and safe'),
    symmetric: {
      default: 'true',
      choices: ['true', 'false'],
      meaning: 'false returns to the kerb lane unprompted',
    },
  },
  needsHoldUp: ({ symmetric }) => symmetric !== 'false',
  configure(values) {
    const decide = changesWithRoomBehind(values);
    return (around) => decide(around, around.roadVmax);
  },
});

import { threshold } from '@cellway/base';
import { probability, wholeNumber } from '@cellway/lattice';
import { defineLaneRule } from '../lane-rule.ts';

/** Pull out when hindered; return when both lanes are wide open, or now and then when merely safe. */
export const wagner = defineLaneRule({
  id: 'wagner',
  name: 'Wagner',
  source:
    'Wagner, Nagel and Wolf, "Realistic multi-lane traffic rules for cellular automata", Physica A 234 (1997)',
  reconstructed: true,
  model: 'stca',
  parameters: {
    voff: wholeNumber(8, 0, 1000, 'room beyond the top speed that a return needs, in cells'),
    pl2r: probability(0.02, 'chance of returning whenever it is safe'),
  },
  configure({ voff, pl2r }) {
    const returnsEarly = threshold(pl2r);
    return ({ outward, speed, vmax, roadVmax, gap, frontGap, backGap, backSpeed, draw }) => {
      if (outward) return gap < vmax && frontGap >= gap && backGap > backSpeed;
      if (draw < returnsEarly) return frontGap >= speed && backGap >= roadVmax;
      return gap > vmax + voff && frontGap > vmax + voff && backGap > backSpeed;
    };
  },
});

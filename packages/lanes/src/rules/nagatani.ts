import { threshold } from '@cellway/base';
import { probability } from '@cellway/lattice';
import { defineLaneRule } from '../lane-rule.ts';

/** Step aside when blocked. At `pchange` 1, whole blocks can flip lanes for ever without advancing. */
export const nagatani = defineLaneRule({
  id: 'nagatani',
  name: 'Nagatani',
  source:
    'Nagatani, "Self-organization and phase transition in traffic-flow model of a two-lane roadway", J. Phys. A 26 (1993)',
  reconstructed: true,
  model: 'ca184',
  parameters: { pchange: probability(1, 'chance of making a change that is wanted and safe') },
  configure({ pchange }) {
    const changes = threshold(pchange);
    return ({ gap, draw }) => gap === 0 && draw < changes;
  },
});

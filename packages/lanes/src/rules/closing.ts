import { defineLaneRule } from '../lane-rule.ts';
import { changesWithRoomBehind, rickert } from './rickert.ts';

/** A faster vehicle behind gets room to close in for this many steps. */
const CLOSING_STEPS = 3;

/** Rickert's rule for a fine lattice: the room behind suits the vehicle that is there, not the fastest on the road. */
export const closing = defineLaneRule({
  id: 'closing',
  name: 'Rickert, by closing speed',
  source: 'cellway, after Rickert, Nagel, Schreckenberg and Latour (1996)',
  parameters: rickert.parameters,
  isForStreets: true,
  needsHoldUp: rickert.needsHoldUp,
  configure(values) {
    const decide = changesWithRoomBehind(values);
    return (around) =>
      decide(around, around.backSpeed + CLOSING_STEPS * Math.max(around.backSpeed - around.speed, 0));
  },
});

import { threshold } from '@cellway/base';
import { defineLaneRule } from '../lane-rule.ts';
import { rickert } from './rickert.ts';

/** A driver judges a lane by the speed that it allows over so many steps. */
const JUDGED_STEPS = 10;
/** The gap that a follower settles at, in steps. */
const SETTLED_STEPS = 1.25;
/** A change must gain this share of the top speed. */
const WORTHWHILE_SHARE = 0.06;

function prospect(gap: number, leaderSpeed: number, vmax: number): number {
  return Math.min(leaderSpeed + (gap - SETTLED_STEPS * leaderSpeed) / JUDGED_STEPS, vmax);
}

/** For drivers who brake by degrees: change before catching up, and make nobody brake for it. */
export const anticipating = defineLaneRule({
  id: 'anticipating',
  name: 'Anticipating',
  source: 'cellway',
  model: 'street',
  parameters: rickert.parameters,
  isForStreets: true,
  configure({ pchange, symmetric }) {
    const [changes, keepsToKerb] = [threshold(pchange), symmetric === 'false'];
    return ({ outward, speed, vmax, gap, leaderSpeed, frontGap, frontSpeed, backGap, backSpeed, draw }) => {
      const [own, other] = [prospect(gap, leaderSpeed, vmax), prospect(frontGap, frontSpeed, vmax)];
      const wishes = other > own + WORTHWHILE_SHARE * vmax || (keepsToKerb && !outward && other === vmax);
      return (
        wishes &&
        frontGap >= speed &&
        prospect(backGap, speed, backSpeed) >= backSpeed - 1 &&
        backGap >= backSpeed &&
        draw < changes
      );
    };
  },
});

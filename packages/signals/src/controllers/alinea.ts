import { SECONDS_PER_HOUR } from '@cellway/base';
import { type ControlledJunction, defineController } from '../controller.ts';

const MOST_LINKS_TO_MERGE = 8;
/** Unused leave to go is kept for this many vehicles a lane, so that no platoon is saved up. */
const MOST_CREDIT = 2;

interface Meter {
  link: string;
  ratePerH: number;
  /** Vehicles that may still go; negative after a minimum green has let too many through. */
  credit: number;
  passed: number;
  occupancySum: number;
  readings: number;
}

/** The first link after the meter that another road also leads into. */
function linkAfterMerge({ map: { compiled }, lanes }: ControlledJunction): string {
  const { linkIndex, links, firstMovement, movementTo } = compiled;
  let link = linkIndex.get(lanes[0].turns[0].toLink)!;
  for (let hop = 0; hop < MOST_LINKS_TO_MERGE; hop++) {
    if (movementTo.filter((to) => to === link).length > 1) return links[link].id;
    if (firstMovement[link] === firstMovement[link + 1]) break;
    link = movementTo[firstMovement[link]];
  }
  throw new RangeError('no merge follows this signal; name the link to measure under "watches"');
}

function passedSoFar({ lanes }: ControlledJunction): number {
  return lanes.reduce((sum, lane) => sum + lane.passed(), 0);
}

/**
 * Papageorgiou, Hadj-Salem and Blosseville, "ALINEA: a local feedback control law for on-ramp metering"
 * (1991): each period, the rate changes by the gain times what the occupancy falls short of its target.
 */
export const alinea = defineController({
  meaning: 'meters a ramp, with one green and one red, to hold the occupancy after the merge',
  timesWalks: true,
  parameters: {
    targetPercent: { default: 14, min: 1, max: 60, meaning: 'the occupancy to hold' },
    gainPerH: { default: 70, min: 1, max: 1000, meaning: 'veh/h per percentage point' },
    periodS: { default: 60, min: 10, max: 600, meaning: 'between changes of the rate' },
    leastPerH: { default: 240, min: 60, max: 1800, meaning: 'the lowest rate, per lane' },
    mostPerH: { default: 1800, min: 60, max: 2400, meaning: 'at this rate per lane the meter stays green' },
  },
  suits: (phases) => phases.length === 2 && phases.some(({ isWalk }) => isWalk),
  start: (junction, { mostPerH }): Meter => ({
    link: junction.signal.watches ?? linkAfterMerge(junction),
    ratePerH: mostPerH * junction.lanes.length,
    credit: 0,
    passed: passedSoFar(junction),
    occupancySum: 0,
    readings: 0,
  }),
  decide(junction, meter, { targetPercent, gainPerH, periodS, leastPerH, mostPerH }) {
    const { lanes, phases } = junction;
    meter.occupancySum += junction.occupancy(meter.link);
    if (++meter.readings >= periodS) {
      const wishedPerH =
        meter.ratePerH + gainPerH * (targetPercent - (100 * meter.occupancySum) / meter.readings);
      meter.ratePerH = Math.min(Math.max(wishedPerH, leastPerH * lanes.length), mostPerH * lanes.length);
      meter.occupancySum = meter.readings = 0;
    }
    const passed = passedSoFar(junction);
    const credit = meter.credit + meter.ratePerH / SECONDS_PER_HOUR - (passed - meter.passed);
    const mostCredit = MOST_CREDIT * lanes.length;
    meter.credit = meter.ratePerH >= mostPerH * lanes.length ? mostCredit : Math.min(credit, mostCredit);
    meter.passed = passed;
    return phases.findIndex(({ isWalk }) => isWalk === meter.credit <= 0);
  },
});

import { SECONDS_PER_HOUR } from '@cellway/base';
import { type ApproachLane, type ControlledJunction, defineController } from '../controller.ts';
import { throughPercent } from '../through-lanes.ts';

const MOST_LINKS_TO_MERGE = 8;
/** Unused leave to go is kept for this many vehicles a lane, so that no platoon is saved up. */
const MOST_CREDIT = 2;
/** The queue loop covers this much of the ramp's start, and its reading is smoothed over about this long. */
const QUEUE_LOOP = { rangeM: 50, smoothS: 10 };

interface Meter {
  link: string;
  ratePerH: number;
  /** Vehicles that may still go; negative after a minimum green has let too many through. */
  credit: number;
  passed: number;
  occupancySum: number;
  readings: number;
  /** The ramp's first link and the occupancy of its start. Older checkpoints lack it. */
  entry?: { link: string; occupancy: number };
}

/** The lanes that the red holds. Any others are the main road's. */
function rampLanes({ lanes, phases }: ControlledJunction): ApproachLane[] {
  const red = phases.find(({ isWalk }) => isWalk)!;
  return lanes.filter((lane) => !red.lanes.includes(lane));
}

/** Back from the meter for as long as one link of the ramp alone leads there. */
function firstRampLink(junction: ControlledJunction): string {
  const { linkIndex, links, movementFrom, movementTo } = junction.map.compiled;
  let link = linkIndex.get(rampLanes(junction)[0].link)!;
  for (let hop = 0; hop < MOST_LINKS_TO_MERGE; hop++) {
    const before = movementFrom.filter((_, movement) => movementTo[movement] === link);
    if (before.length !== 1 || !links[before[0]].ramp) break;
    link = before[0];
  }
  return links[link].id;
}

function entryPercent(junction: ControlledJunction, meter: Meter): number {
  const entry = (meter.entry ??= { link: firstRampLink(junction), occupancy: 0 });
  entry.occupancy +=
    (junction.occupancy(entry.link, QUEUE_LOOP.rangeM) - entry.occupancy) / QUEUE_LOOP.smoothS;
  return 100 * entry.occupancy;
}

/** The first link after the meter that another road also leads into. */
function linkAfterMerge(junction: ControlledJunction): string {
  const { linkIndex, links, firstMovement, movementTo } = junction.map.compiled;
  let link = linkIndex.get(rampLanes(junction)[0].turns[0].toLink)!;
  for (let hop = 0; hop < MOST_LINKS_TO_MERGE; hop++) {
    if (movementTo.filter((to) => to === link).length > 1) return links[link].id;
    if (firstMovement[link] === firstMovement[link + 1]) break;
    link = movementTo[firstMovement[link]];
  }
  throw new RangeError('no merge follows this signal; name the link to measure under "watches"');
}

function passedSoFar(junction: ControlledJunction): number {
  return rampLanes(junction).reduce((sum, lane) => sum + lane.passed(), 0);
}

/**
 * Papageorgiou, Hadj-Salem and Blosseville, "ALINEA: a local feedback control law for on-ramp metering"
 * (1991): each period, the rate changes by the gain times what the occupancy falls short of its target.
 * A queue that reaches the start of the ramp overrides the rate, so that it does not block the street there.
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
    queuePercent: {
      default: 25,
      min: 1,
      max: 100,
      meaning: "above this occupancy of the ramp's start the meter stays green; 100 is never",
    },
  },
  suits: (phases) => phases.length === 2 && phases.some(({ isWalk }) => isWalk),
  start: (junction, { mostPerH }): Meter => ({
    link: junction.signal.watches ?? linkAfterMerge(junction),
    ratePerH: mostPerH * rampLanes(junction).length,
    credit: 0,
    passed: passedSoFar(junction),
    occupancySum: 0,
    readings: 0,
  }),
  decide(junction, meter, { targetPercent, gainPerH, periodS, leastPerH, mostPerH, queuePercent }) {
    const lanes = rampLanes(junction);
    meter.occupancySum += junction.occupancy(meter.link);
    if (++meter.readings >= periodS) {
      const percent = throughPercent(junction.map.compiled, meter.link, meter.occupancySum / meter.readings);
      const wishedPerH = meter.ratePerH + gainPerH * (targetPercent - percent);
      meter.ratePerH = Math.min(Math.max(wishedPerH, leastPerH * lanes.length), mostPerH * lanes.length);
      meter.occupancySum = meter.readings = 0;
    }
    const passed = passedSoFar(junction);
    const credit = meter.credit + meter.ratePerH / SECONDS_PER_HOUR - (passed - meter.passed);
    const mostCredit = MOST_CREDIT * lanes.length;
    const isOpen = entryPercent(junction, meter) > queuePercent || meter.ratePerH >= mostPerH * lanes.length;
    meter.credit = isOpen ? mostCredit : Math.min(credit, mostCredit);
    meter.passed = passed;
    return junction.phases.findIndex(({ isWalk }) => isWalk === meter.credit <= 0);
  },
});

import { SECONDS_PER_HOUR } from '@cellway/base';
import { type ApproachLane, type ControlledJunction, defineController } from '../controller.ts';
import { cycleS } from '../signal.ts';
import { laneFactor, nextPhase } from './calls.ts';
import { changesInOrderS, shareGreenS } from './splits.ts';

const BALANCING_ROUNDS = 8;
const SHORTEST_COUNT_S = 15;
/** Lost in every phase. Drivers win it back from the amber, where there is one. */
const START_UP_S = 2;

/** Webster, "Traffic signal settings" (1958). `flowRatio` sums the phases' critical flows over saturation flow. */
export function websterCycleS(lostS: number, flowRatio: number): number {
  return flowRatio < 1 ? (1.5 * lostS + 5) / (1 - flowRatio) : Infinity;
}

interface Counts {
  greensS: number[];
  countedAtS: number;
  /** Per lane. */
  arrived: number[];
  flowsPerS: number[];
  /** The time that the flows are a mean of. */
  weightS: number;
}

/** With those still queued, since a lane that is short of green passes less than its demand. */
function arrivals(lane: ApproachLane): number {
  return lane.passed() + lane.count();
}

function updateFlows({ lanes, timeS }: ControlledJunction, counts: Counts, windowS: number): void {
  const spanS = timeS - counts.countedAtS;
  const earlierS = Math.min(counts.weightS, Math.max(windowS - spanS, 0));
  const arrived = lanes.map(arrivals);
  counts.flowsPerS = counts.flowsPerS.map((flow, lane) =>
    Math.max((flow * earlierS + arrived[lane] - counts.arrived[lane]) / (earlierS + spanS), 0),
  );
  Object.assign(counts, { arrived, countedAtS: timeS, weightS: earlierS + spanS });
}

/** Per phase, the share of time that its busiest lane needs. A lane with several greens spreads its need. */
function criticalRatios({ lanes, phases }: ControlledJunction, laneRatios: readonly number[]): number[] {
  const factors = lanes.map((lane) => phases.map(({ state }) => laneFactor(lane, state)));
  let ratios = phases.map(({ durationS }) => durationS);
  for (let round = 0; round < BALANCING_ROUNDS; round++) {
    const offered = factors.map((row) => row.reduce((sum, factor, p) => sum + factor * ratios[p], 0));
    const need = (p: number, lane: number): number =>
      factors[lane][p] > 0 && offered[lane] > 0 ? (laneRatios[lane] * ratios[p]) / offered[lane] : 0;
    ratios = phases.map((_, p) => Math.max(0, ...lanes.map(({ index }) => need(p, index))));
  }
  return ratios;
}

export const webster = defineController({
  meaning: "sets each cycle's length and splits by Webster's formula, from the flows that it has counted",
  timesWalks: true,
  parameters: {
    saturationPerH: { default: 1750, min: 500, max: 3000, meaning: 'what a lane passes in an hour of green' },
    windowS: { default: 900, min: 60, max: 86_400, meaning: 'flows are a mean over about this long' },
    longestCycleS: { default: 120, min: 20, max: 600, meaning: 'the cycle near and beyond capacity' },
  },
  start: ({ phases, lanes, timeS }): Counts => ({
    greensS: phases.map(({ durationS }) => durationS),
    countedAtS: timeS,
    arrived: lanes.map(arrivals),
    flowsPerS: lanes.map(() => 0),
    weightS: 0,
  }),
  decide(junction, counts, { saturationPerH, windowS, longestCycleS }) {
    const { phase, phases, greenS, signal } = junction;
    if (greenS < counts.greensS[phase] || !junction.canSwitch) {
      junction.sleep(Math.max(counts.greensS[phase] - greenS, 1));
      return phase;
    }
    if (nextPhase(junction) !== 0 || junction.timeS - counts.countedAtS < SHORTEST_COUNT_S)
      return nextPhase(junction);
    updateFlows(junction, counts, windowS);
    const ratios = criticalRatios(
      junction,
      counts.flowsPerS.map((flow) => (flow * SECONDS_PER_HOUR) / saturationPerH),
    );
    const changesS = changesInOrderS(junction).reduce((a, b) => a + b);
    const lostS = changesInOrderS(junction).reduce((sum, changeS) => sum + Math.max(changeS, START_UP_S), 0);
    // A phase that runs its minimum for next to nobody is lost to the others too.
    const flowRatio = ratios.reduce((a, b) => a + b);
    const idleS = phases.reduce(
      (sum, { minS }, p) => sum + Math.max(minS - ratios[p] * cycleS(signal.plan), 0),
      0,
    );
    const lengthS = Math.min(websterCycleS(lostS + idleS, flowRatio), longestCycleS);
    counts.greensS = shareGreenS(phases, lengthS - changesS, ratios).map(Math.round);
    return 0;
  },
});

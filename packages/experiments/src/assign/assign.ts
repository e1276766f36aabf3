import { createDemand } from '@cellway/demand';
import { Roads, Simulation, summariseTrips, type TrafficSummary } from '@cellway/engine';
import { drawKey, InputError, Purpose, uniform } from '@cellway/base';
import type { Scenario } from '@cellway/scenario';
import { type Choice, choicesOf, driversOf, takeRoute } from './drivers.ts';
import { Experience } from './experience.ts';

export interface AssignOptions {
  seed?: number;
  /** The most runs; 20 unless given. */
  iterations?: number;
  /** It stops at this relative gap; 0.02 unless given. */
  gap?: number;
  onIteration?: (iteration: Iteration) => void;
}

export interface Iteration extends TrafficSummary {
  iteration: number;
  /** The time that drivers would save on their quickest routes, as a share of the time on those. */
  relativeGap: number;
  /** Drivers who took another route than in the run before. */
  rerouted: number;
}

export interface Assignment {
  /** The trips of one seed, each with its route in the run with the smallest gap. */
  scenario: Scenario;
  best: Iteration;
  converged: boolean;
  iterations: Iteration[];
}

/** A driver who could save this share of the trip has the highest chance of switching. */
const TEMPTING_SHARE = 0.2;

function relativeGap(choices: readonly Choice[]): number {
  let [savedS, bestS] = [0, 0];
  for (const choice of choices.filter((one) => one.bestS < Infinity)) {
    // A route through a closure has no time, and counts as twice the quickest.
    savedS += choice.timeS < Infinity ? choice.timeS - choice.bestS : choice.bestS;
    bestS += choice.bestS;
  }
  return bestS > 0 ? savedS / bestS : 0;
}

/** Fewer switch with each run, so that they do not all flee to the same road and back. */
function chanceToSwitch({ timeS, bestS }: Choice, iteration: number): number {
  if (timeS === Infinity) return 1;
  return Math.min((1 - bestS / timeS) / TEMPTING_SHARE, 1) / (2 + iteration / 2);
}

/** Iterates routes toward user equilibrium, where no driver has a quicker one for the same departure. */
export function assignRoutes(scenario: Scenario, options: AssignOptions = {}): Assignment {
  const { seed = 1, iterations: most = 20, gap = 0.02, onIteration } = options;
  if (!(most >= 1)) throw new InputError('an assignment needs at least one iteration');
  const roads = new Roads(scenario.network, scenario.model);
  const drivers = driversOf(
    { ...scenario, demand: { ...scenario.demand, routing: 'in-advance' } },
    roads,
    seed,
  );
  if (!drivers.some(({ movements }) => movements))
    throw new InputError(
      `${scenario.name}: no trip has a route to choose; add demand, or check that its links are joined`,
    );
  const iterations: Iteration[] = [];
  let kept: Pick<Assignment, 'scenario' | 'best'> | undefined;
  for (let iteration = 1, rerouted = 0; ; iteration++) {
    const { types, maxDepartDelayS, diversions } = scenario.demand;
    const demand = createDemand({
      types,
      maxDepartDelayS,
      diversions,
      trips: drivers.map(({ trip }) => trip),
    });
    const simulation = new Simulation({ ...scenario, demand }, { seed, roads });
    const choices = choicesOf(drivers, new Experience(simulation, scenario.durationS), roads);
    const result = {
      iteration,
      relativeGap: relativeGap(choices),
      rerouted,
      ...summariseTrips(simulation.trips()),
    };
    iterations.push(result);
    onIteration?.(result);
    if (!kept || result.relativeGap < kept.best.relativeGap)
      kept = { scenario: { ...scenario, demand }, best: result };
    if (result.relativeGap <= gap || iteration >= most)
      return { ...kept, converged: result.relativeGap <= gap, iterations };
    const key = drawKey(seed, iteration, Purpose.Route);
    const switching = choices.filter(
      (one) => one.best && uniform(key, one.driver.key) < chanceToSwitch(one, iteration),
    );
    for (const { driver, best } of switching) takeRoute(driver, best!, roads);
    rerouted = switching.length;
  }
}

import { Simulation } from '@cellway/engine';
import { StudyMeter } from '@cellway/measures';
import type { Scenario } from '@cellway/scenario';
import type { Extras, Job, JobResult, Wanted } from './job.ts';
import { linkDelaysS, Meter } from './measured.ts';
import { roadsFor } from './roads-cache.ts';
import { Tracer } from './trace.ts';

/** The job's scenario with every change made but those to links. */
export function changedScenario({ scenario, changes = {} }: Job<Wanted>): Scenario {
  const given = Object.entries(changes).filter(([part, value]) => part !== 'links' && value !== undefined);
  return { ...scenario, ...Object.fromEntries(given) };
}

function since<Totals extends object>(earlier: Totals | undefined, now: Totals): Totals {
  for (const name in earlier) {
    const [before, after] = [earlier[name], now[name]] as Float64Array[];
    after.forEach((total, i) => (after[i] = total - before[i]));
  }
  return now;
}

function warmUp(
  simulation: Simulation,
  untilS: number,
  afterStep: () => void,
): Pick<Extras, 'links' | 'movements'> {
  simulation.runFor(untilS - simulation.setup.startS, { afterStep });
  return { links: simulation.linkTotals(), movements: simulation.movementTotals() };
}

/** Does a job on the calling thread. */
export function runJob<W extends Wanted = never>(job: Job<W>): JobResult<W> {
  const { seed, wants = [], totalsFromS } = job;
  const scenario = changedScenario(job);
  const roads = roadsFor(scenario.network, scenario.model, job.changes?.links);
  const simulation = new Simulation({ ...scenario, network: roads.compiled.network }, { seed, roads });
  const meter = wants.some((name) => name === 'measures') ? new Meter(simulation) : undefined;
  const tracer = job.trace && new Tracer(simulation, job.trace);
  const studyMeter = job.study && new StudyMeter(simulation, job.study);
  const afterStep = (): void => {
    meter?.observe();
    tracer?.observe();
    studyMeter?.observe();
  };
  const endS = scenario.startS + (scenario.durationS ?? Infinity);
  const warm =
    totalsFromS === undefined ? undefined : warmUp(simulation, Math.min(totalsFromS, endS), afterStep);
  simulation.runFor(scenario.durationS, { afterStep });
  const read: { [Name in Wanted]: () => Extras[Name] } = {
    detectors: () => simulation.detectorCounts(),
    links: () => since(warm?.links, simulation.linkTotals()),
    movements: () => since(warm?.movements, simulation.movementTotals()),
    trips: () => [...simulation.trips()],
    linkDelayS: () => linkDelaysS(simulation),
    measures: () => meter!.finish(),
  };
  const { performance, digest, vehicles, trips, meanDelayS, meanBacklogWaitS } = simulation.summary();
  return {
    ...(Object.fromEntries(wants.map((name) => [name, read[name]()])) as Pick<Extras, W>),
    ...(tracer && { trace: tracer.trace }),
    ...(studyMeter && { study: studyMeter.finish() }),
    summary: { vehicles, trips, meanDelayS, meanBacklogWaitS },
    endS: simulation.timeS,
    digest,
    vehicleUpdates: performance.vehicleUpdates,
    notices: simulation.notices(),
  };
}

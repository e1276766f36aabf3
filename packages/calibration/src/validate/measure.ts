// Runs a scenario over a survey's period, and reads its simulated loops.
import { forCaller, formatClock, InputError, type Notice, optionName, SECONDS_PER_HOUR } from '@cellway/base';
import type { DetectorCount, LinkTotals, MovementTotals, TrafficSummary } from '@cellway/engine';
import { type JobResult, runAll, type Runner } from '@cellway/experiments';
import { type CompiledNetwork, compileNetwork, type Detector, findMovement, groupBy } from '@cellway/network';
import type { Scenario } from '@cellway/scenario';
import { sumOf, weightedMean } from '../counts/series.ts';
import type { Span } from '../demand/departures.ts';
import type { Traffic } from '../demand/queues.ts';
import type { Loop, Survey } from '../survey/survey.ts';

type Result = JobResult<'detectors' | 'links' | 'movements' | 'trips'>;

const LONGEST_INTERVAL_S = 900;
const SHORTEST_INTERVAL_S = 20;

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

/** Twins of the loops, whose intervals end where the counts' and the period do. A turn has none. */
export function detectorsFor({ loops, fromS, toS }: Survey, startS: number): Detector[] {
  return loops
    .filter(({ toLink }) => !toLink)
    .map(({ id, link, positionM, counts }) => {
      const edgesS = counts.map((count) => count.startS).filter((edgeS) => edgeS > fromS && edgeS < toS);
      const stepS = [fromS, toS, ...edgesS]
        .map((edgeS) => Math.round(edgeS - startS))
        .reduce(commonDivisor, LONGEST_INTERVAL_S);
      return { id, link, positionM, intervalS: Math.max(stepS, SHORTEST_INTERVAL_S) };
    });
}

function meanOf(arrays: readonly Float64Array[]): Float64Array {
  return arrays[0].map((_, i) => sumOf(arrays, (array) => array[i]) / arrays.length);
}

/** The means of several seeds' runs. */
export class Measurement implements Traffic {
  readonly links: LinkTotals;
  readonly movements: MovementTotals;
  readonly waitedS: Float64Array;
  readonly durationS: number;
  /** Over the whole of each run, its warm-up included. */
  readonly summaries: TrafficSummary[];
  readonly vehicleUpdates: number;
  readonly notices: Notice[];
  readonly compiled: CompiledNetwork;
  private readonly counts: Map<string, DetectorCount[]>;

  constructor(
    scenario: Scenario,
    results: readonly Result[],
    private readonly period: Span,
  ) {
    const mean = (read: (result: Result) => Float64Array): Float64Array => meanOf(results.map(read));
    this.compiled = compileNetwork(scenario.network);
    this.durationS = period.toS - period.fromS;
    this.links = {
      entered: mean(({ links }) => links.entered),
      left: mean(({ links }) => links.left),
      vehicleM: mean(({ links }) => links.vehicleM),
      vehicleS: mean(({ links }) => links.vehicleS),
    };
    this.movements = {
      passed: mean(({ movements }) => movements.passed),
      delayS: mean(({ movements }) => movements.delayS),
    };
    const origins = new Map(
      scenario.demand.trips.map(({ id, journey }) => [id, this.compiled.linkIndex.get(journey.from)!]),
    );
    this.waitedS = mean(({ trips = [] }) => {
      const waitedS = new Float64Array(this.compiled.links.length);
      for (const { vehicle, departDelayS } of trips)
        if (origins.has(vehicle)) waitedS[origins.get(vehicle)!] += departDelayS;
      return waitedS;
    });
    this.summaries = results.map(({ summary }) => summary);
    this.vehicleUpdates = results[0].vehicleUpdates;
    this.notices = results[0].notices;
    this.counts = groupBy(
      results.flatMap(({ detectors }) => detectors),
      ({ detector }) => [detector],
    );
  }

  /** A turn's flow is known for the whole period only. */
  flowPerH({ id, link, toLink }: Loop, span: Span = this.period): number {
    const { compiled } = this;
    if (toLink) {
      const movement = findMovement(compiled, compiled.linkIndex.get(link)!, compiled.linkIndex.get(toLink)!);
      return (this.movements.passed[movement] * SECONDS_PER_HOUR) / this.durationS;
    }
    const perH = ({ count, durationS }: DetectorCount): number => (count * SECONDS_PER_HOUR) / durationS;
    return weightedMean(this.counts.get(id) ?? [], perH, (count) => withinS(count, span)) ?? 0;
  }

  speedKmh({ id }: Loop, span: Span = this.period): number | null {
    const passed = (count: DetectorCount): number => (count.count * withinS(count, span)) / count.durationS;
    return weightedMean(this.counts.get(id) ?? [], ({ speedKmh }) => speedKmh, passed);
  }
}

function withinS({ startS, durationS }: DetectorCount, { fromS, toS }: Span): number {
  return Math.max(Math.min(startS + durationS, toS) - Math.max(startS, fromS), 0);
}

export interface MeasureOptions {
  runner: Runner;
  seeds: readonly number[];
  /** Also finds how long vehicles waited to start on each link. */
  withWaits?: boolean;
  onProgress?: (share: number) => void;
}

export async function measure(
  scenario: Scenario,
  survey: Survey,
  options: MeasureOptions,
): Promise<Measurement> {
  const { fromS, toS } = survey;
  const { startS } = scenario;
  if (startS > fromS)
    throw new InputError(
      `the scenario starts at ${formatClock(startS)}, after the period does; give a later ${forCaller('`fromS`', optionName('from'))}, or an earlier start in the scenario`,
    );
  const changes = { detectors: detectorsFor(survey, startS), durationS: toS - startS };
  const wants = (['detectors', 'links', 'movements', 'trips'] as const).slice(0, options.withWaits ? 4 : 3);
  const jobs = options.seeds.map((seed) => ({ scenario, changes, seed, wants, totalsFromS: fromS }));
  return new Measurement(scenario, await runAll(options.runner, jobs, options.onProgress), survey);
}

import type { DetectorCount, LinkTotals, MovementTotals, TrafficSummary, TripResult } from '@cellway/engine';
import type { Notice } from '@cellway/base';
import type { StudyPeriod, StudyRun } from '@cellway/measures';
import type { Link } from '@cellway/network';
import type { Scenario } from '@cellway/scenario';
import type { RunMeasures } from './measured.ts';
import type { Trace, TraceRequest } from './trace.ts';

export type LinkChange = Pick<Link, 'freeSpeedMs' | 'slowdownProbability'>;

/** Each part that is given replaces the scenario's. */
export interface JobChanges extends Partial<
  Pick<Scenario, 'signals' | 'demand' | 'model' | 'detectors' | 'restrictions' | 'startS' | 'durationS'>
> {
  /** By link id. */
  links?: Record<string, LinkChange>;
}

/** The numbers that a job returns only on request. Totals are in the order of `compileNetwork`. */
export interface Extras {
  detectors: DetectorCount[];
  links: LinkTotals;
  movements: MovementTotals;
  trips: TripResult[];
  /** Time lost on each link and in the junction after it, with the wait of those who enter the map by it. */
  linkDelayS: Float64Array;
  measures: RunMeasures;
}

export type Wanted = keyof Extras;

/** Networks and demands are known by identity, so share them between jobs and never alter one in place. */
export interface Job<W extends Wanted = never> {
  scenario: Scenario;
  changes?: JobChanges;
  seed: number;
  wants?: readonly W[];
  /** Link and movement totals begin at this time of day, so that they leave a warm-up out. */
  totalsFromS?: number;
  trace?: TraceRequest;
  /** Measures the junctions in this period, as a study does. */
  study?: StudyPeriod;
}

export type JobResult<W extends Wanted = never> = Pick<Extras, W> & {
  summary: TrafficSummary;
  /** The time of day at which the run ended. */
  endS: number;
  digest: string;
  vehicleUpdates: number;
  notices: Notice[];
  trace?: Trace;
  study?: StudyRun;
};

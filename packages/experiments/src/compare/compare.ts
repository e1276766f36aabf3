import { forCaller, InputError, type Notice, optionName, type Progress, round } from '@cellway/base';
import type { Scenario } from '@cellway/scenario';
import type { JobResult } from '../jobs/job.ts';
import { runAll, type Runner } from '../jobs/runner.ts';
import { type Estimate, estimate, mean, pairedChange } from '../statistics.ts';
import { detailsOf, type PolicyDetails } from './details.ts';
import { MEASURE_NAMES, type MeasureName, MEASURES } from './measures.ts';

export const DEFAULT_SEEDS = 10;
const DECIMALS = 4;

export interface Policy {
  name: string;
  scenario: Scenario;
}

export interface CompareOptions {
  /** 10 unless given. They run on from `firstSeed`, which is 1 unless given. */
  seeds?: number;
  firstSeed?: number;
  /** Also finds what a report needs, with one short run more for each policy. */
  details?: boolean;
  progress?: Progress;
}

export interface MeasureResult extends Estimate {
  /** From the baseline, paired by seed; null where the baseline lacks the figure. */
  change: Estimate | null;
  bySeed: number[];
}

export interface PolicyResult {
  name: string;
  meanDelayS: number;
  arrived: number;
  changeS: Estimate;
  /** Null where a run had no such figure, as with a travel time when nobody arrived. */
  measures: Record<MeasureName, MeasureResult | null>;
  /** Means over the seeds. */
  vehicles: JobResult['summary']['vehicles'];
  /** Counts are sums over the seeds. */
  notices: Notice[];
  details?: PolicyDetails;
}

/** The first policy is the baseline. */
export interface Comparison {
  seeds: number;
  firstSeed: number;
  policies: PolicyResult[];
}

type Runs = JobResult<'measures'>[];

function rounded({ mean: centre, low, high }: Estimate): Estimate {
  return {
    mean: round(centre, DECIMALS),
    low: low && round(low, DECIMALS),
    high: high && round(high, DECIMALS),
  };
}

function measureResult(name: MeasureName, baseline: Runs, runs: Runs): MeasureResult | null {
  const [before, after] = [baseline, runs].map((results) => {
    const values = results.map(MEASURES[name].of);
    return values.every((value) => value !== null) ? values : undefined;
  });
  if (!after) return null;
  const bySeed = after.map((value) => round(value, DECIMALS));
  return {
    ...rounded(estimate(after)),
    change: before ? rounded(pairedChange(before, after)) : null,
    bySeed,
  };
}

function mergedNotices(runs: Runs): Notice[] {
  const merged = new Map<string, Notice>();
  for (const notice of runs.flatMap(({ notices }) => notices)) {
    const earlier = merged.get(notice.message);
    merged.set(notice.message, earlier ? { ...earlier, count: earlier.count + notice.count } : notice);
  }
  return [...merged.values()];
}

function policyResult(name: string, baseline: Runs, runs: Runs): PolicyResult {
  const measures = Object.fromEntries(
    MEASURE_NAMES.map((measure) => [measure, measureResult(measure, baseline, runs)]),
  ) as PolicyResult['measures'];
  if (!measures.delayS?.change)
    throw new InputError(
      `${name}: a run has no trip that can be driven; add traffic, as with ${forCaller('withTrips', optionName('trips'))}, or run for longer`,
    );
  const vehicles = { ...runs[0].summary.vehicles };
  for (const state of Object.keys(vehicles) as (keyof typeof vehicles)[])
    vehicles[state] = round(mean(runs.map(({ summary }) => summary.vehicles[state])), DECIMALS);
  const { mean: meanDelayS, change: changeS } = measures.delayS;
  return {
    name,
    meanDelayS,
    arrived: vehicles.arrived,
    changeS,
    measures,
    vehicles,
    notices: mergedNotices(runs),
  };
}

/** Runs each policy on the same seeds, and sets it against the first. */
export async function compare(
  runner: Runner,
  policies: readonly Policy[],
  options: CompareOptions = {},
): Promise<Comparison> {
  const { seeds = DEFAULT_SEEDS, firstSeed = 1, progress } = options;
  if (policies.length === 0 || !Number.isInteger(seeds) || seeds < 1)
    throw new InputError('compare needs at least one policy, and a whole number of seeds from 1');
  const scenarios = policies.map(({ scenario }) => scenario);
  const jobs = scenarios.flatMap((scenario) =>
    Array.from({ length: seeds }, (_, n) => ({
      scenario,
      seed: firstSeed + n,
      wants: ['measures'] as const,
    })),
  );
  const all = await runAll(runner, jobs, (share) => progress?.('comparing', share));
  const runs = policies.map((_, p) => all.slice(p * seeds, (p + 1) * seeds));
  const results = policies.map(({ name }, p) => policyResult(name, runs[0], runs[p]));
  if (options.details)
    (await detailsOf(runner, scenarios, runs, firstSeed)).forEach(
      (details, p) => (results[p].details = details),
    );
  return { seeds, firstSeed, policies: results };
}

/**
 * Many runs of a scenario.
 *
 * - job: one run, as a pure function: this scenario, these changes, this seed, these numbers
 * - runner: does jobs, on this thread, on others or on other machines, with the same results
 * - policy: a scenario with a name, such as the same streets under another controller; the first is the baseline
 * - timing: a fixed plan's greens and offset; candidate: a timing for every signal
 */
export type { Job, JobChanges, JobResult, LinkChange, Wanted } from './jobs/job.ts';
export { runJob } from './jobs/run-job.ts';
export { inProcessRunner, runAll, type Runner } from './jobs/runner.ts';
export * from './env/index.ts';
export type { Trace, TracedLight } from './jobs/trace.ts';
export {
  compare,
  type CompareOptions,
  type Comparison,
  DEFAULT_SEEDS,
  type MeasureResult,
  type Policy,
  type PolicyResult,
} from './compare/compare.ts';
export { MEASURE_NAMES, type MeasureName, MEASURES } from './compare/measures.ts';
export { retime, type RetimeOptions, RETIMING, type Retiming } from './retime/retime.ts';
export { type Estimate, isSignificant } from './statistics.ts';
export { type SweepPoint, sweepPoints, SWEPT, type Varied } from './sweep.ts';
export { type Assignment, type AssignOptions, assignRoutes, type Iteration } from './assign/assign.ts';
export type * from './study/results.ts';
export { study, type StudyOptions } from './study/study.ts';

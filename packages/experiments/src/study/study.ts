import { InputError, type Notice, Notices, type Progress, round, sum } from '@cellway/base';
import { StudyLayout } from '@cellway/measures';
import { compileNetwork } from '@cellway/network';
import { DEFAULT_SEEDS, type Policy } from '../compare/compare.ts';
import type { JobResult } from '../jobs/job.ts';
import { runAll, type Runner } from '../jobs/runner.ts';
import { isSignificant, mean, pairedChange } from '../statistics.ts';
import { Findings, tenths } from './findings.ts';
import { plannedPerH, volumesByTurn } from './given-volumes.ts';
import { type Rows, studiedJunctions } from './junctions.ts';
import type { StudiedCase, Study } from './results.ts';
import { stage, type Staging } from './warm-up.ts';

/** With many seeds any difference is beyond chance, but less than this is no finding. */
const LEAST_WORSE_S = 1;

export interface StudyOptions {
  /** 10 unless given. They run on from `firstSeed`, which is 1 unless given. */
  seeds?: number;
  firstSeed?: number;
  progress?: Progress;
}

function noticesOf(results: readonly JobResult[]): Notice[] {
  const notices = new Notices();
  for (const { message, count, examples } of results.flatMap((result) => result.notices)) {
    notices.add(message, undefined, count);
    for (const example of examples) notices.add(message, example, 0);
  }
  const unplaced = sum(results.map((result) => result.study!.unplaced));
  if (unplaced > 0)
    notices.add(
      'vehicles in no figure, as they had not entered or chosen a route by the end',
      undefined,
      unplaced,
    );
  return notices.list();
}

function caseOf({ name, scenario }: Policy, staging: Staging, results: JobResult[]): [StudiedCase, Rows] {
  const { period, shiftS, warmUpS } = staging;
  const layout = StudyLayout.of(compileNetwork(scenario.network));
  const runs = results.map((result) => result.study!);
  const findings = new Findings(layout, runs, period, plannedPerH(staging.scenario, layout, period));
  const [fromS, toS] = [period.fromS - shiftS, period.toS - shiftS];
  const { junctions, rows } = studiedJunctions(findings, volumesByTurn(scenario, layout), fromS);
  if (junctions.length === 0)
    throw new InputError(
      `${name}: no vehicle comes to a junction in the period; give it turning counts, or flows`,
    );
  const vehicles = { ...results[0].summary.vehicles };
  for (const state of Object.keys(vehicles) as (keyof typeof vehicles)[])
    vehicles[state] = round(mean(results.map(({ summary }) => summary.vehicles[state])), 1);
  return [{ name, fromS, toS, warmUpS, vehicles, junctions, notices: noticesOf(results) }, rows];
}

function markChanges(before: Rows, after: Rows): void {
  for (const [key, { row, bySeedS }] of after) {
    const earlierS = before.get(key)?.bySeedS ?? [];
    const inBoth = (_: number, seed: number): boolean => Number.isFinite(earlierS[seed] + bySeedS[seed]);
    if (!bySeedS.some(inBoth)) continue;
    const change = pairedChange(earlierS.filter(inBoth), bySeedS.filter(inBoth));
    row.changeS = { mean: round(change.mean, 1), low: tenths(change.low), high: tenths(change.high) };
    row.worse = isSignificant(change) && change.mean >= LEAST_WORSE_S;
  }
}

/** Runs each case on the same seeds, after a warm-up, and sets each against the one before it. */
export async function study(
  runner: Runner,
  cases: readonly Policy[],
  options: StudyOptions = {},
): Promise<Study> {
  const { seeds = DEFAULT_SEEDS, firstSeed = 1, progress } = options;
  if (cases.length === 0 || !Number.isInteger(seeds) || seeds < 1)
    throw new InputError('a study needs at least one case, and a whole number of seeds from 1');
  const stagings = cases.map(({ name, scenario }) => stage({ ...scenario, name }));
  const jobs = stagings.flatMap(({ scenario, period }) =>
    Array.from({ length: seeds }, (_, n) => ({ scenario, seed: firstSeed + n, study: period })),
  );
  const results = await runAll(runner, jobs, (share) => progress?.('studying', share));
  const found = cases.map((one, i) => caseOf(one, stagings[i], results.slice(i * seeds, (i + 1) * seeds)));
  found.slice(1).forEach(([, rows], i) => markChanges(found[i][1], rows));
  return { seeds, firstSeed, cases: found.map(([studied]) => studied) };
}

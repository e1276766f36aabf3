import {
  forCaller,
  InputError,
  type Notice,
  Notices,
  optionName,
  type Progress,
  Purpose,
  SECONDS_PER_HOUR,
  uniformStream,
} from '@cellway/base';
import { compileNetwork, groupBy, junctionsOf } from '@cellway/network';
import type { Scenario } from '@cellway/scenario';
import { compare, type Comparison } from '../compare/compare.ts';
import { crossingAt, DUAL_RING, FIXED, phasesOf, type Signal } from '@cellway/signals';
import type { Runner } from '../jobs/runner.ts';
import { isSignificant } from '../statistics.ts';
import { withDemandFactor } from '../sweep.ts';
import { Budget } from './budget.ts';
import { RingDial } from './ring-dial.ts';
import { Search } from './search.ts';
import { type Dial, PlanDial } from './timing.ts';
import { Traffic } from './traffic.ts';
import { Trials } from './trials.ts';

export const RETIMING = { runs: 600, leastRuns: 12, margin: 0.1, longestCycleS: 120 };
const CHECK_SEEDS = { least: 4, most: 10, share: 0.04 };

export interface RetimeOptions {
  /** All runs, the check's included. A search bounded by these is reproducible. */
  runs?: number;
  /** Wall time, in place of `runs`. */
  budgetS?: number;
  seed?: number;
  /** The search sees this share more traffic than the scenario has, so that its plans stand a busier day. */
  margin?: number;
  shortestCycleS?: number;
  longestCycleS?: number;
  /** The check also finds what a report needs. */
  details?: boolean;
  progress?: Progress;
}

export interface Retiming {
  /** With the new plans if they passed the check, and otherwise as it was. */
  scenario: Scenario;
  isImproved: boolean;
  /** The existing plans and the best that the search found, on seeds that it never saw and with no margin. */
  check: Comparison;
  runs: number;
  notices: Notice[];
}

/** Those on fixed plans or rings, or all where there is none such. */
function signalsToRetime({ signals, name }: Scenario, notices: Notices): Signal[] {
  const isFixed = ({ controller = FIXED, rings }: Signal): boolean =>
    controller === FIXED || (controller === DUAL_RING && !!rings);
  const switching = signals.filter(({ plan, rings }) => (rings?.phases ?? phasesOf(plan)).length > 1);
  if (switching.length === 0)
    throw new InputError(`${name} has no signal with two phases or more, so there is nothing to retime`);
  const chosen = new Set(switching.some(isFixed) ? switching.filter(isFixed) : switching);
  for (const signal of signals) {
    if (isFixed(signal)) {
      if (!chosen.has(signal)) notices.add('signals left as they are, as they have one phase', signal.id);
    } else if (chosen.has(signal))
      notices.add('signals tried on fixed plans, against their own controllers', signal.id);
    else notices.add('signals left to their own controllers', signal.id);
  }
  return [...chosen];
}

function dialsOf(
  scenario: Scenario,
  { shortestCycleS: shortestS, longestCycleS: longestS }: RetimeOptions,
  notices: Notices,
): Dial[] {
  if ((shortestS ?? 0) > (longestS ?? Infinity))
    throw new InputError('the shortest cycle is above the longest; swap them');
  const limits = { shortestS, longestS, usualLongestS: RETIMING.longestCycleS };
  const junctions = groupBy(junctionsOf(scenario.network), ({ connectors }) => [
    ...new Set(connectors.map(({ signal }) => signal)),
  ]);
  return signalsToRetime(scenario, notices).map((signal) => {
    const { id, rings } = signal;
    const dial = rings
      ? new RingDial(signal, crossingAt(junctions.get(id) ?? [], id), scenario.startS, limits)
      : new PlanDial(signal, limits);
    if (dial.range.shortestS > (longestS ?? Infinity) || dial.range.longestS < (shortestS ?? 0))
      notices.add('signals whose phases allow no cycle in the range asked for', signal.id);
    return dial;
  });
}

async function observeTraffic(
  scenario: Scenario,
  dials: readonly Dial[],
  budget: Budget,
  seed: number,
): Promise<Traffic> {
  const [result] = await budget.run('flows', [{ scenario, seed, wants: ['links', 'movements'] }]);
  if (result.summary.meanDelayS === null)
    throw new InputError(
      `${scenario.name} has no traffic to time its signals for; add some, as with ${forCaller('withTrips', optionName('trips'))}`,
    );
  return new Traffic(
    compileNetwork(scenario.network),
    dials,
    result,
    (result.endS - scenario.startS) / SECONDS_PER_HOUR,
  );
}

/** Searches the cycles, greens and offsets of fixed plans and of rings, and keeps the result only if fresh seeds confirm it. */
export async function retime(
  runner: Runner,
  scenario: Scenario,
  options: RetimeOptions = {},
): Promise<Retiming> {
  const { runs = RETIMING.runs, budgetS, seed = 1, margin = RETIMING.margin, details, progress } = options;
  const notices = new Notices();
  const dials = dialsOf(scenario, options, notices);
  const budget = new Budget(runner, budgetS === undefined ? { runs } : { durationS: budgetS }, progress);
  const checkSeeds = (): number =>
    Math.min(
      Math.max(Math.floor(CHECK_SEEDS.share * (budget.runs + budget.runsLeft)), CHECK_SEEDS.least),
      CHECK_SEEDS.most,
    );
  // The check has the first seeds, as `compare` would, and the search those after them.
  const searchSeed = seed + CHECK_SEEDS.most;
  const traffic = await observeTraffic(scenario, dials, budget, searchSeed);
  const trials = new Trials(withDemandFactor(scenario, 1 + margin), dials, traffic, budget, searchSeed + 1);
  const best = await new Search(trials, () => 2 * checkSeeds(), uniformStream(seed, Purpose.Signal)).best();
  const retimed = { ...scenario, signals: trials.signalsOf(best) };
  const policies = [
    { name: 'existing', scenario },
    { name: 'retimed', scenario: retimed },
  ];
  const check = await compare(runner, policies, { seeds: checkSeeds(), firstSeed: seed, details, progress });
  const { changeS } = check.policies[1];
  const isImproved = isSignificant(changeS) && changeS.mean < 0;
  return {
    scenario: isImproved ? retimed : scenario,
    isImproved,
    check,
    runs: budget.runs + 2 * check.seeds,
    notices: notices.list(),
  };
}

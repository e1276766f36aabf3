// The search, in stages: scan cycles, tune each signal alone, put neighbours in step, then tune all together.
import { sum } from '@cellway/base';
import { evolve } from './evolve.ts';
import { fitOffsets, shareCycle } from './offsets.ts';
import { fitSwaps } from './swaps.ts';
import { bestByGroup, type Candidate, indexOfLeast, type Trials } from './trials.ts';

/** In the order in which a short budget tries them. */
const SCAN_CYCLES_S = [60, 40, 90, 50, 75, 30, 120, 150];
const LEAST_SCANNED = 3;
/** Of the search's runs. Tuning together takes what is left. */
const SHARES = { scan: 0.15, alone: 0.3, offsets: 0.25, swaps: 0.1, choice: 0.05 };
const SPREADS = { alone: 0.2, together: 0.15 };
const OFFSET_RUNS = { least: 12, most: 48 };
/** Common cycles to try, against the mean of those that a group's signals would choose alone. */
const CYCLE_FACTORS = [1.1, 1.4, 0.9];
const MOST_SEEDS_TO_CHOOSE = 8;

function connectedGroups(neighbours: readonly number[][]): number[][] {
  const [groups, seen] = [[] as number[][], new Set<number>()];
  for (const first of neighbours.keys()) {
    if (seen.has(first)) continue;
    const group = new Set([first]);
    for (const i of group) for (const j of neighbours[i]) group.add(j);
    for (const i of group) seen.add(i);
    groups.push([...group]);
  }
  return groups;
}

export class Search {
  private readonly neighbours: number[][];
  private readonly groups: number[][];
  private readonly existing: Candidate;
  private readonly firstRun: number;
  /** Per signal, its least delay in the scan. */
  private weights: number[] = [];

  constructor(
    private readonly trials: Trials,
    /** The runs that must be left when it ends. */
    private readonly reserve: () => number,
    private readonly random: () => number,
  ) {
    this.neighbours = trials.traffic.neighbours();
    this.groups = connectedGroups(this.neighbours);
    this.existing = trials.dials.map(({ existing }) => existing);
    this.firstRun = trials.budget.runs;
  }

  async best(): Promise<Candidate> {
    const [common, scanned] = await this.scan();
    const isCoupled = this.groups.some((group) => group.length > 1);
    const alone = await this.tune(
      'greens',
      scanned,
      scanned.map(() => false),
      SPREADS.alone,
      isCoupled ? 1 - SHARES.scan - SHARES.alone : SHARES.choice + this.swapShare,
    );
    if (!isCoupled) return this.choose([this.existing, scanned, await this.swapped(alone)], this.groups);
    const chosen = await this.choose(
      [this.existing, common, alone, ...(await this.coordinated(alone))],
      this.groups,
      alone,
    );
    const holdsCycle = this.neighbours.map((others, i) =>
      others.some((j) => shareCycle(this.trials, chosen, i, j)),
    );
    const together = await this.tune(
      'greens and offsets',
      await this.swapped(chosen),
      holdsCycle,
      SPREADS.together,
      SHARES.choice,
    );
    return together === chosen ? chosen : this.choose([together, chosen], this.groups);
  }

  private get swapShare(): number {
    return this.trials.dials.some(({ swaps }) => swaps > 0) ? SHARES.swaps : 0;
  }

  private swapped(candidate: Candidate): Promise<Candidate> {
    return fitSwaps(this.trials, candidate, Math.min(this.runsFor(this.swapShare), this.spare), this.random);
  }

  private get spare(): number {
    return Math.max(this.trials.budget.runsLeft - this.reserve(), 0);
  }

  private runsFor(share: number): number {
    return Math.floor(share * (this.trials.budget.runs - this.firstRun + this.spare));
  }

  /** The best of a few plans with one cycle everywhere, and what each signal would pick from them. */
  private async scan(): Promise<[common: Candidate, own: Candidate]> {
    const { dials, traffic } = this.trials;
    const splits = [
      traffic.signals.map(({ criticalFlows }) => criticalFlows),
      this.existing.map(({ greensS }) => greensS),
    ];
    const cyclesS = SCAN_CYCLES_S.filter(
      (lengthS, n) => n === 0 || dials.some((dial) => dial.allows(lengthS)),
    );
    const plans = cyclesS.flatMap((lengthS) =>
      splits.map((weights) =>
        dials.map((dial, i) => ({ greensS: dial.share(weights[i], lengthS), offsetS: 0 })),
      ),
    );
    const candidates = [this.existing, ...plans];
    const count = Math.min(Math.max(this.spare, LEAST_SCANNED), candidates.length);
    const seeds = Math.min(Math.max(Math.floor(this.runsFor(SHARES.scan) / count), 1), 3);
    const scores = await this.trials.score('cycles', candidates.slice(0, count), seeds);
    this.weights = dials.map((_, i) => 1 + Math.min(...scores.map(({ localS }) => localS[i])));
    const singles = dials.map((_, i) => [i]);
    return [
      candidates[indexOfLeast(scores.map(({ totalS }) => totalS))],
      bestByGroup(candidates, scores, singles),
    ];
  }

  private tune(
    task: string,
    start: Candidate,
    holdsCycle: boolean[],
    spread: number,
    shareToLeave: number,
  ): Promise<Candidate> {
    const runsToLeave = (): number => this.reserve() + this.runsFor(shareToLeave);
    return evolve(this.trials, start, {
      task,
      spread,
      holdsCycle,
      runsToLeave,
      random: this.random,
    });
  }

  private async coordinated(alone: Candidate): Promise<Candidate[]> {
    const runs = this.runsFor(SHARES.offsets);
    const factors = CYCLE_FACTORS.slice(
      0,
      Math.floor(runs / (2 * OFFSET_RUNS.least)) || Number(runs >= OFFSET_RUNS.least),
    );
    const runsEach = Math.min(Math.floor(runs / factors.length), OFFSET_RUNS.most);
    const candidates: Candidate[] = [];
    for (const factor of factors) {
      if (this.spare >= runsEach)
        candidates.push(
          await fitOffsets(this.trials, this.withCommonCycles(alone, factor), runsEach, this.random),
        );
    }
    return candidates;
  }

  /** A signal that cannot run its group's cycle keeps its own. */
  private withCommonCycles(alone: Candidate, factor: number): Candidate {
    const { dials } = this.trials;
    const candidate = [...alone];
    for (const group of this.groups.filter(({ length }) => length > 1)) {
      const weightedS = sum(group.map((i) => this.weights[i] * dials[i].cycleS(alone[i])));
      const wishS = (factor * weightedS) / sum(group.map((i) => this.weights[i]));
      const lengthS = Math.round(Math.min(wishS, Math.max(...group.map((i) => dials[i].range.longestS))));
      for (const i of group.filter((member) => dials[member].allows(lengthS)))
        candidate[i] = { greensS: dials[i].share(alone[i].greensS, lengthS), offsetS: 0 };
    }
    return candidate;
  }

  /** With too few runs left to compare them, it is `otherwise`. */
  private async choose(
    candidates: Candidate[],
    groups: number[][],
    otherwise = candidates[candidates.length - 1],
  ): Promise<Candidate> {
    if (this.spare < candidates.length) return otherwise;
    const affordable = Math.floor(Math.min(this.runsFor(SHARES.choice), this.spare) / candidates.length);
    const scores = await this.trials.score(
      'choosing',
      candidates,
      Math.min(Math.max(affordable, 1), MOST_SEEDS_TO_CHOOSE),
    );
    return groups.length === 1
      ? candidates[indexOfLeast(scores.map(({ totalS }) => totalS))]
      : bestByGroup(candidates, scores, groups);
  }
}

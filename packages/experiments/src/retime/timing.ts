// A signal's timings as the few numbers that a search may change, and the limits on them.
import { clamp, modulo, sum } from '@cellway/base';
import { cycleS, type Phase, phasesOf, type Plan, type Signal, withGreens } from '@cellway/signals';

export interface Timing {
  /** Per phase. */
  greensS: number[];
  offsetS: number;
  /** Per pair of phases that may change places, whether they do. */
  swapped?: boolean[];
}

export interface CycleRange {
  shortestS: number;
  longestS: number;
}

export type CycleLimits = Partial<CycleRange> & { usualLongestS: number };

/** What a search may do to one signal. */
export interface Dial {
  readonly signal: Signal;
  /** With the groups that each serves. */
  readonly phases: readonly { state: string }[];
  readonly existing: Timing;
  readonly range: CycleRange;
  /** How many pairs of phases may change places. */
  readonly swaps: number;
  cycleS(timing: Timing): number;
  allows(lengthS: number): boolean;
  /** Greens in proportion to the weights, as far as their limits allow, for the nearest cycle that is allowed. */
  share(weights: readonly number[], lengthS: number): number[];
  /** Brings each green within its limits, and then the cycle. */
  limit(greensS: readonly number[]): number[];
  signalWith(timing: Timing): Signal;
}

/** What was asked for, within what the phases allow. Where people wait to walk, the cycle gets no longer. */
export function cycleRange(
  wanted: CycleLimits,
  presentS: number,
  hasWalk: boolean,
  lowS: number,
  highS: number,
): CycleRange {
  const longestS = Math.min(
    wanted.longestS ?? Math.max(wanted.usualLongestS, presentS, wanted.shortestS ?? 0),
    hasWalk ? presentS : Infinity,
  );
  return {
    shortestS: clamp(Math.min(wanted.shortestS ?? 0, longestS), lowS, highS),
    longestS: clamp(longestS, lowS, highS),
  };
}

/** The weights, all scaled alike and then held within their limits, so that `measure` gives the target. */
export function scaleTo(
  targetS: number,
  weights: readonly number[],
  leastS: readonly number[],
  mostS: readonly number[],
  measure: (greensS: number[]) => number,
): number[] {
  const floor = 1e-6 * Math.max(...weights, 1);
  const scaled = (factor: number): number[] =>
    weights.map((weight, i) => clamp(Math.max(weight, floor) * factor, leastS[i], mostS[i]));
  let [low, high] = [0, targetS / floor];
  for (let halvings = 0; halvings < 60; halvings++) {
    const middle = (low + high) / 2;
    if (measure(scaled(middle)) < targetS) low = middle;
    else high = middle;
  }
  return scaled(high);
}

/** What may be done to a fixed plan. Its phases, their order, ambers and all-reds always stay. */
export class PlanDial implements Dial {
  readonly swaps = 0;
  readonly phases: Phase[];
  readonly existing: Timing;
  /** The part of the cycle that is in no phase. */
  readonly intergreensS: number;
  readonly range: CycleRange;
  private readonly leastS: number[];
  private readonly mostS: number[];

  constructor(
    readonly signal: Signal,
    wanted: CycleLimits,
  ) {
    const { plan } = signal;
    const phases = (this.phases = phasesOf(plan));
    this.existing = { greensS: phases.map(({ durationS }) => durationS), offsetS: plan.offsetS };
    this.intergreensS = cycleS(plan) - sum(this.existing.greensS);
    // Nobody on foot is simulated, so their time and their wait are not the search's to trade away.
    this.leastS = phases.map(({ minS, durationS, isWalk }) =>
      isWalk ? Math.max(minS, durationS) : Math.max(Math.ceil(minS), 1),
    );
    this.mostS = phases.map(({ stage, maxS, durationS, isWalk }, i) => {
      if (isWalk) return this.leastS[i];
      return plan.stages[stage].maxS === undefined
        ? Infinity
        : Math.max(Math.floor(maxS), durationS, this.leastS[i]);
    });
    const [lowS, highS] = [this.leastS, this.mostS].map((limitsS) => this.intergreensS + sum(limitsS));
    this.range = cycleRange(
      wanted,
      cycleS(plan),
      phases.some(({ isWalk }) => isWalk),
      lowS,
      highS,
    );
  }

  cycleS({ greensS }: Timing): number {
    return this.intergreensS + sum(greensS);
  }

  allows(lengthS: number): boolean {
    return lengthS >= this.range.shortestS && lengthS <= this.range.longestS;
  }

  share(weights: readonly number[], lengthS: number): number[] {
    const greenS = clamp(lengthS, this.range.shortestS, this.range.longestS) - this.intergreensS;
    return scaleTo(greenS, weights, this.leastS, this.mostS, sum);
  }

  limit(greensS: readonly number[]): number[] {
    const limited = greensS.map((greenS, i) => clamp(greenS, this.leastS[i], this.mostS[i]));
    return this.share(limited, this.intergreensS + sum(limited));
  }

  signalWith(timing: Timing): Signal {
    return { ...this.signal, plan: this.plan(timing), controller: undefined, settings: undefined };
  }

  /** In whole seconds. Where the intergreens have a fraction, one green makes the cycle whole. */
  plan(timing: Timing): Plan {
    if (timing === this.existing) return this.signal.plan;
    const lengthS = clamp(Math.round(this.cycleS(timing)), this.range.shortestS, this.range.longestS);
    const exactS = this.share(timing.greensS, lengthS);
    const greensS = exactS.map((greenS, i) => Math.max(Math.floor(greenS + 1e-6), this.leastS[i]));
    let spareS = lengthS - this.intergreensS - sum(greensS);
    const byRemainder = [...greensS.keys()].sort((a, b) => exactS[b] - greensS[b] - (exactS[a] - greensS[a]));
    for (const i of byRemainder) {
      const addedS = Math.round(1000 * clamp(spareS, 0, Math.min(1, this.mostS[i] - greensS[i]))) / 1000;
      greensS[i] += addedS;
      spareS -= addedS;
    }
    return withGreens(this.signal.plan, greensS, modulo(Math.round(timing.offsetS), lengthS));
  }
}

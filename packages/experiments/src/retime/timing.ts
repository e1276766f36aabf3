// A fixed plan as the few numbers that a search may change, and the limits on them.
import { clamp, modulo, sum } from '@cellway/base';
import { cycleS, type Phase, phasesOf, type Plan, type Signal, withGreens } from '@cellway/signals';

export interface Timing {
  /** Per phase. */
  greensS: number[];
  offsetS: number;
}

export interface CycleRange {
  shortestS: number;
  longestS: number;
}

/** What may be done to one signal's plan. Its phases, their order, ambers and all-reds always stay. */
export class Dial {
  readonly phases: Phase[];
  readonly existing: Timing;
  /** The part of the cycle that is in no phase. */
  readonly intergreensS: number;
  readonly range: CycleRange;
  private readonly leastS: number[];
  private readonly mostS: number[];

  constructor(
    readonly signal: Signal,
    wanted: Partial<CycleRange> & { usualLongestS: number },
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
    const longestS = Math.min(
      wanted.longestS ?? Math.max(wanted.usualLongestS, cycleS(plan), wanted.shortestS ?? 0),
      phases.some(({ isWalk }) => isWalk) ? cycleS(plan) : Infinity,
    );
    const [lowS, highS] = [this.leastS, this.mostS].map((limitsS) => this.intergreensS + sum(limitsS));
    const [shortest, longest] = [Math.min(wanted.shortestS ?? 0, longestS), longestS].map((timeS) =>
      clamp(timeS, lowS, highS),
    );
    this.range = { shortestS: shortest, longestS: longest };
  }

  cycleS({ greensS }: Timing): number {
    return this.intergreensS + sum(greensS);
  }

  allows(lengthS: number): boolean {
    return lengthS >= this.range.shortestS && lengthS <= this.range.longestS;
  }

  /** Greens in proportion to the weights, as far as their limits allow, for the nearest cycle that is allowed. */
  share(weights: readonly number[], lengthS: number): number[] {
    const greenS = clamp(lengthS, this.range.shortestS, this.range.longestS) - this.intergreensS;
    const floor = 1e-6 * Math.max(...weights, 1);
    const scaled = (factor: number): number[] =>
      weights.map((weight, i) => clamp(Math.max(weight, floor) * factor, this.leastS[i], this.mostS[i]));
    let [low, high] = [0, greenS / floor];
    for (let halvings = 0; halvings < 60; halvings++) {
      const middle = (low + high) / 2;
      if (sum(scaled(middle)) < greenS) low = middle;
      else high = middle;
    }
    return scaled(high);
  }

  /** Brings each green within its limits, and then the cycle. */
  limit(greensS: readonly number[]): number[] {
    const limited = greensS.map((greenS, i) => clamp(greenS, this.leastS[i], this.mostS[i]));
    return this.share(limited, this.intergreensS + sum(limited));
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

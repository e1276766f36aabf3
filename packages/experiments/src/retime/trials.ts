import { sum } from '@cellway/base';
import type { Scenario } from '@cellway/scenario';
import type { Signal } from '@cellway/signals';
import { mean } from '../statistics.ts';
import type { Budget } from './budget.ts';
import type { Dial, Timing } from './timing.ts';
import type { Traffic } from './traffic.ts';

/** A timing for each signal that is retimed. */
export type Candidate = Timing[];

export interface Score {
  /** Of all vehicles. */
  totalS: number;
  /** Per signal, on the roads that lead to it. */
  localS: number[];
}

/** Judges candidates by simulation, each time on seeds that no earlier trial has seen. */
export class Trials {
  private readonly places: Map<string, number>;

  constructor(
    private readonly scenario: Scenario,
    readonly dials: readonly Dial[],
    readonly traffic: Traffic,
    readonly budget: Budget,
    private nextSeed: number,
  ) {
    this.places = new Map(dials.map(({ signal }, i) => [signal.id, i]));
  }

  signalsOf(candidate: Candidate): Signal[] {
    return this.scenario.signals.map((signal) => {
      const i = this.places.get(signal.id);
      return i === undefined ? signal : this.dials[i].signalWith(candidate[i]);
    });
  }

  async score(task: string, candidates: readonly Candidate[], seedCount = 1): Promise<Score[]> {
    const seeds = Array.from({ length: seedCount }, () => this.nextSeed++);
    const jobs = candidates.flatMap((candidate) => {
      const changes = { signals: this.signalsOf(candidate) };
      return seeds.map((seed) => ({
        scenario: this.scenario,
        changes,
        seed,
        wants: ['linkDelayS'] as const,
      }));
    });
    const results = await this.budget.run(task, jobs);
    return candidates.map((_, c) => {
      const own = results.slice(c * seedCount, (c + 1) * seedCount);
      return {
        totalS: mean(
          own.map(
            ({ summary: { meanDelayS, vehicles } }) =>
              (meanDelayS ?? 0) * (vehicles.demanded - vehicles.unroutable),
          ),
        ),
        localS: this.traffic.signals.map(({ catchment }) =>
          mean(
            own.map(({ linkDelayS }) =>
              sum(Array.from(catchment, ([link, share]) => share * linkDelayS[link])),
            ),
          ),
        ),
      };
    });
  }
}

export function indexOfLeast(values: readonly number[]): number {
  return values.indexOf(Math.min(...values));
}

/** Each group of signals takes its timings from the candidate under which it lost least; on a tie, the first. */
export function bestByGroup(
  candidates: readonly Candidate[],
  scores: readonly Score[],
  groups: readonly number[][],
): Candidate {
  const best = [...candidates[0]];
  for (const group of groups) {
    const winner = indexOfLeast(scores.map(({ localS }) => sum(group.map((i) => localS[i]))));
    for (const i of group) best[i] = candidates[winner][i];
  }
  return best;
}

// Lead or lag. Every run swaps some pairs of phases at all signals, and its mirror swaps the others.
import { sum } from '@cellway/base';
import { mean } from '../statistics.ts';
import type { Candidate, Trials } from './trials.ts';

/** A swap is kept if its gain is this many standard errors. */
const SURENESS = 1;
const LEAST_PAIRS = 3;

export async function fitSwaps(
  trials: Trials,
  start: Candidate,
  runs: number,
  random: () => number,
): Promise<Candidate> {
  const pairs = Math.floor(runs / 2);
  if (pairs < LEAST_PAIRS) return start;
  const drawn = Array.from({ length: pairs }, () =>
    trials.dials.map(({ swaps }) => Array.from({ length: swaps }, () => random() < 0.5)),
  );
  const samples = drawn.flatMap((all) => [all, all.map((own) => own.map((swap) => !swap))]);
  const withSwaps = (all: boolean[][]): Candidate =>
    start.map((timing, i) => (all[i].includes(true) ? { ...timing, swapped: all[i] } : timing));
  const scores = await trials.score('lead or lag', samples.map(withSwaps));
  const neighbours = trials.traffic.neighbours();
  const costS = (run: number, i: number): number =>
    sum([i, ...neighbours[i]].map((j) => scores[run].localS[j]));
  const gains = (i: number, swap: number): boolean => {
    const gainsS = drawn.map((all, n) => (all[i][swap] ? 1 : -1) * (costS(2 * n + 1, i) - costS(2 * n, i)));
    const meanS = mean(gainsS);
    const variance = sum(gainsS.map((gainS) => (gainS - meanS) * (gainS - meanS))) / (pairs - 1);
    return meanS > SURENESS * Math.sqrt(variance / pairs);
  };
  return withSwaps(drawn[0].map((own, i) => own.map((_, swap) => gains(i, swap))));
}

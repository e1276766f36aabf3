// An evolution strategy with mirrored samples. Every run varies all signals at once, and each signal is judged by the
// delay around it, so the runs needed hardly grow with the network.
import { portableExp, portableLog, sum } from '@cellway/base';
import type { Dial, Timing } from './timing.ts';
import type { Candidate, Score, Trials } from './trials.ts';

const PAIRS = { least: 4, most: 32, generations: 16 };
/** The share of a generation's step that is taken, from the first to the last. Trials stay wide, to rise above the noise. */
const TAKEN = { first: 1.2, last: 0.3 };
/** An offset's spread, as a share of the cycle, for each unit of the greens' spread. */
const OFFSET_SPREAD = 0.4;
/** How much a neighbour's delay counts. More sees side effects better, but drowns a signal's own in noise. */
const NEIGHBOUR_WEIGHT = { coordinated: 0.7, apart: 0.2 };

/** One number for each phase, then one for the whole cycle or, where that is held, for the offset. */
type Step = number[];

function normal(random: () => number): number {
  return (random() + random() + random() + random() - 2) * Math.sqrt(3);
}

function stepped(dial: Dial, from: Timing, step: Step, spread: number, holdsCycle: boolean): Timing {
  const [last, lengthS] = [step[step.length - 1] * spread, dial.cycleS(from)];
  const greensS = from.greensS.map(
    (greenS, p) => greenS * portableExp(spread * step[p] + (holdsCycle ? 0 : last / 2)),
  );
  return holdsCycle
    ? {
        ...from,
        greensS: dial.share(greensS, lengthS),
        offsetS: from.offsetS + OFFSET_SPREAD * last * lengthS,
      }
    : { ...from, greensS: dial.limit(greensS) };
}

/** The better half of the steps less the worse half, weighted by rank. Mirrored steps that tie cancel. */
function recombined(steps: readonly Step[], costs: readonly number[]): Step {
  const half = steps.length / 2;
  const weightAt = (rank: number): number => Math.max(portableLog((half + 0.5) / (rank + 1)), 0);
  const weights = costs.map((cost) => weightAt(costs.filter((other) => other < cost).length));
  return steps[0].map((_, k) => sum(steps.map((step, n) => weights[n] * step[k])) / sum(weights));
}

export interface Evolution {
  task: string;
  /** Of a green's logarithm. */
  spread: number;
  /** Per signal: it keeps its cycle, in step with its neighbours, and its offset is searched instead. */
  holdsCycle: readonly boolean[];
  /** It stops when no more than this many runs would be left. */
  runsToLeave: () => number;
  random: () => number;
}

export async function evolve(trials: Trials, start: Candidate, evolution: Evolution): Promise<Candidate> {
  const { dials, budget } = trials;
  const { task, spread, holdsCycle, runsToLeave, random } = evolution;
  const neighbours = trials.traffic.neighbours();
  const costOf = ({ localS, totalS }: Score, i: number): number => {
    if (dials.length === 1) return totalS;
    const weight = holdsCycle[i] ? NEIGHBOUR_WEIGHT.coordinated : NEIGHBOUR_WEIGHT.apart;
    return localS[i] + weight * sum(neighbours[i].map((j) => localS[j]));
  };
  let centre = start;
  for (let used = 0; ;) {
    const spare = budget.runsLeft - runsToLeave();
    const pairs = Math.min(
      Math.max(Math.floor((used + spare) / PAIRS.generations / 2), PAIRS.least),
      PAIRS.most,
    );
    if (spare < 2 * pairs) return centre;
    const taken = TAKEN.first + ((TAKEN.last - TAKEN.first) * used) / (used + spare);
    const drawn = Array.from({ length: pairs }, () =>
      dials.map(({ phases }) => [...phases, 0].map(() => normal(random))),
    );
    const steps = drawn.flatMap((all) => [all, all.map((step) => step.map((value) => -value))]);
    const move = (size: number, stepOf: (i: number) => Step): Candidate =>
      dials.map((dial, i) => stepped(dial, centre[i], stepOf(i), size, holdsCycle[i]));
    const scores = await trials.score(
      task,
      steps.map((all) => move(spread, (i) => all[i])),
    );
    centre = move(taken * spread, (i) =>
      recombined(
        steps.map((all) => all[i]),
        scores.map((score) => costOf(score, i)),
      ),
    );
    used += steps.length;
  }
}

// Offsets from a few runs with random ones. A signal's delay rises and falls once a cycle with its offset from each
// feeder, so fitting that wave for every pair gives a model that is cheap to minimise.
import { modulo, sum } from '@cellway/base';
import { mean } from '../statistics.ts';
import { type Candidate, indexOfLeast, type Trials } from './trials.ts';

const FITTING_ROUNDS = 50;
/** Holds a wave back where few runs speak for it. */
const RIDGE = 1;
const DESCENT = { starts: 12, rounds: 8, places: 36 };

/** Per signal, its offset as a share of its cycle. */
type Shares = number[];

interface Wave {
  from: number;
  to: number;
  /** Of the sine and the cosine. */
  amplitudesS: number[];
}

/** Close to a sine of one period per unit, and the same on every JavaScript engine. */
function sine(share: number): number {
  const x = 2 * modulo(share, 1) - 1;
  return 4 * x * (Math.abs(x) - 1);
}

function termOf({ from, to }: Pick<Wave, 'from' | 'to'>, part: number, shares: Shares): number {
  return sine(shares[to] - shares[from] + part / 4);
}

/** Ridge regression, one coefficient at a time. */
function fitWaves(
  to: number,
  feeders: readonly number[],
  samples: readonly Shares[],
  delaysS: readonly number[],
): Wave[] {
  const centred = (values: readonly number[]): number[] => values.map((value) => value - mean(values));
  const waves = feeders.map((from) => ({ from, to, amplitudesS: [0, 0] }));
  const columns = waves.flatMap((wave) =>
    [0, 1].map((part) => ({
      wave,
      part,
      terms: centred(samples.map((shares) => termOf(wave, part, shares))),
    })),
  );
  const residualsS = centred(delaysS);
  for (let round = 0; round < FITTING_ROUNDS; round++) {
    for (const { wave, part, terms } of columns) {
      const pull = sum(terms.map((term, n) => term * residualsS[n])) - RIDGE * wave.amplitudesS[part];
      const change = pull / (sum(terms.map((term) => term * term)) + RIDGE);
      wave.amplitudesS[part] += change;
      terms.forEach((term, n) => (residualsS[n] -= change * term));
    }
  }
  return waves;
}

function modelledS(waves: readonly Wave[], shares: Shares): number {
  let totalS = 0;
  for (const wave of waves)
    totalS += wave.amplitudesS[0] * termOf(wave, 0, shares) + wave.amplitudesS[1] * termOf(wave, 1, shares);
  return totalS;
}

/** Moves one signal at a time to its best place, from several random starts. */
function bestShares(waves: readonly Wave[], count: number, random: () => number): Shares {
  const touching = Array.from({ length: count }, (): Wave[] => []);
  for (const wave of waves) for (const end of [wave.from, wave.to]) touching[end].push(wave);
  const places = Array.from({ length: DESCENT.places }, (_, n) => n / DESCENT.places);
  const ends = Array.from({ length: DESCENT.starts }, () => {
    const shares = touching.map(random);
    for (let round = 0; round < DESCENT.rounds; round++) {
      touching.forEach((own, i) => {
        const costsS = places.map((place) => ((shares[i] = place), modelledS(own, shares)));
        shares[i] = places[indexOfLeast(costsS)];
      });
    }
    return shares;
  });
  return ends[indexOfLeast(ends.map((shares) => modelledS(waves, shares)))];
}

export function shareCycle({ dials }: Trials, candidate: Candidate, i: number, j: number): boolean {
  return Math.abs(dials[i].cycleS(candidate[i]) - dials[j].cycleS(candidate[j])) < 1e-3;
}

/** The candidate with new offsets for the neighbours that share a cycle. */
export async function fitOffsets(
  trials: Trials,
  start: Candidate,
  runs: number,
  random: () => number,
): Promise<Candidate> {
  const withShares = (shares: Shares): Candidate =>
    start.map((timing, i) => ({ ...timing, offsetS: shares[i] * trials.dials[i].cycleS(timing) }));
  const samples = Array.from({ length: runs }, () => start.map(random));
  const scores = await trials.score('offsets', samples.map(withShares));
  const waves = trials.traffic.signals.flatMap(({ feeders }, to) =>
    fitWaves(
      to,
      feeders.filter((from) => shareCycle(trials, start, from, to)),
      samples,
      scores.map(({ localS }) => localS[to]),
    ),
  );
  return withShares(bestShares(waves, start.length, random));
}

// Gaussian-process regression with a kernel that is a weighted sum of parts (Rasmussen and Williams,
// "Gaussian Processes for Machine Learning", 2006, chapters 2 and 5).
import { portableLog } from '@cellway/base';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { sumOf } from '../counts/series.ts';

/** How alike an observation is to a place, in each respect. */
export type Likeness = readonly number[];

export interface Kriging {
  /** From the place's likeness to each observation. */
  predict(likeness: (observation: number) => Likeness): number;
  /** The root mean square error at each observation when it is left out. */
  error: number;
}

const FIRST_WEIGHT = 0.15;
const SEARCH_PASSES = 3;
/** The weights are chosen on so many observations at most, as each try takes their cube. */
const MOST_SEARCHED = 160;

/** The last weight is that of noise. */
function kernel(likeness: Likeness, weights: readonly number[]): number {
  let sum = 1;
  for (let part = 0; part < likeness.length; part++) sum += likeness[part] * weights[part];
  return sum;
}

function factorise(pairs: readonly Likeness[][], weights: readonly number[]): CholeskyDecomposition {
  const entry = (a: number, b: number): number =>
    kernel(pairs[Math.min(a, b)][Math.max(a, b)], weights) + (a === b ? weights.at(-1)! : 0);
  return new CholeskyDecomposition(pairs.map((_, a) => pairs.map((_, b) => entry(a, b))));
}

/** The log of the marginal likelihood, with a mild liking for the first weights. */
function evidence(pairs: readonly Likeness[][], values: number[], weights: readonly number[]): number {
  const factors = factorise(pairs, weights);
  if (!factors.isPositiveDefinite()) return -Infinity;
  const solved = factors.solve(Matrix.columnVector(values));
  const lower = factors.lowerTriangularMatrix;
  const strayed = weights.map((weight) => portableLog(weight / FIRST_WEIGHT));
  const misfit = values.reduce(
    (sum, value, i) => sum + (value * solved.get(i, 0)) / 2 + portableLog(lower.get(i, i)),
    0,
  );
  return -misfit - sumOf(strayed, (log) => log * log) / 4;
}

function likeliestWeights(pairs: readonly Likeness[][], values: number[]): number[] {
  const stride = Math.ceil(values.length / MOST_SEARCHED);
  const thinned = <T>(items: readonly T[]): T[] => items.filter((_, i) => i % stride === 0);
  const [somePairs, someValues] = [thinned(pairs).map(thinned), thinned(values)];
  let weights = [...pairs[0][0], 0].map(() => FIRST_WEIGHT);
  let best = evidence(somePairs, someValues, weights);
  for (let turn = 0; turn < SEARCH_PASSES * weights.length; turn++) {
    const part = turn % weights.length;
    for (const factor of [2.5, 0.4]) {
      const tried = weights.with(part, weights[part] * factor);
      const found = evidence(somePairs, someValues, tried);
      if (found <= best) continue;
      [weights, best] = [tried, found];
      break;
    }
  }
  return weights;
}

/** `pairs` holds each observation's likeness to each. Gives none where they make no valid kernel. */
export function krige(pairs: readonly Likeness[][], observed: readonly number[]): Kriging | undefined {
  const mean = sumOf(observed, (value) => value) / observed.length;
  const spread =
    Math.sqrt(sumOf(observed, (value) => (value - mean) * (value - mean)) / observed.length) || 1;
  const values = observed.map((value) => (value - mean) / spread);
  const weights = likeliestWeights(pairs, values);
  const factors = factorise(pairs, weights);
  if (!factors.isPositiveDefinite()) return undefined;
  const inverse = factors.solve(Matrix.eye(values.length));
  const solved = inverse.mmul(Matrix.columnVector(values)).to1DArray();
  const leftOut = solved.map((value, i) => value / inverse.get(i, i));
  return {
    predict: (likeness) =>
      mean + spread * solved.reduce((sum, value, i) => sum + value * kernel(likeness(i), weights), 0),
    error: spread * Math.sqrt(sumOf(leftOut, (error) => error * error) / values.length),
  };
}

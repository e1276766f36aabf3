import { sum } from '@cellway/base';

// Means over seeds, with Student's intervals.

/** A mean with its 95% interval. One seed gives no interval. */
export interface Estimate {
  mean: number;
  low: number | null;
  high: number | null;
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The chance that |T| is below √degrees · tan(angle), which is a finite series for whole degrees of freedom. */
function centralChance(angle: number, degrees: number): number {
  const [isOdd, cosine] = [degrees % 2 === 1, Math.cos(angle)];
  let [series, term] = [0, isOdd ? cosine : 1];
  for (let power = Number(isOdd); power <= degrees - 2; power += 2) {
    series += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
}

/** The half-width of a 95% interval, in standard errors. */
export function studentFactor(degrees: number): number {
  let [low, high] = [0, Math.PI / 2];
  while (high - low > 1e-10) {
    const middle = (low + high) / 2;
    if (centralChance(middle, degrees) < 0.95) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * Math.tan(low);
}

export function estimate(values: readonly number[]): Estimate {
  const [centre, degrees] = [mean(values), values.length - 1];
  if (degrees < 1) return { mean: centre, low: null, high: null };
  const variance = sum(values.map((value) => (value - centre) ** 2)) / degrees;
  const reach = studentFactor(degrees) * Math.sqrt(variance / values.length);
  return { mean: centre, low: centre - reach, high: centre + reach };
}

/** Both lists are by seed, so what a seed does to both cancels. */
export function pairedChange(before: readonly number[], after: readonly number[]): Estimate {
  return estimate(after.map((value, seed) => value - before[seed]));
}

/** Whether a change's interval leaves zero out. */
export function isSignificant({ low, high }: Estimate): boolean {
  return low !== null && high !== null && (low > 0 || high < 0);
}

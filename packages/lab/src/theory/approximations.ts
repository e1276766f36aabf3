import { InputError } from '@cellway/base';
import { configureRule, type Settings } from '@cellway/lattice';
import { requireShare, requireWhole } from '../traffic.ts';
import { clusterFlow } from './cluster.ts';
import { carMeanFieldFlow, paradisiacalFlow, siteMeanFieldFlow } from './mean-field.ts';

const MEAN_FIELDS = { site: siteMeanFieldFlow, paradisiacal: paradisiacalFlow, car: carMeanFieldFlow };

/** Beyond this the iterations take minutes. */
export const MOST_THEORY_VMAX = 10;

export interface ApproximationOptions {
  /** A mean field, or the size of a cluster. */
  method: keyof typeof MEAN_FIELDS | number;
  /** Of `stca`. */
  settings?: Settings;
  densities: readonly number[];
}

/** The flows that an approximation gives for `stca`. */
export function approximateFlows({ method, settings, densities }: ApproximationOptions): number[] {
  const { vmax, slowdownProbability: p } = configureRule('stca', settings);
  requireWhole('vmax, for the theory,', vmax, 1, MOST_THEORY_VMAX);
  for (const density of densities) requireShare('density', density);
  if (typeof method === 'number') return densities.map(clusterFlow(method, vmax, p));
  if (!Object.hasOwn(MEAN_FIELDS, method)) {
    throw new InputError(
      `there is no method "${method}"; choose ${Object.keys(MEAN_FIELDS).join(', ')} or a cluster size`,
    );
  }
  return densities.map((density) => MEAN_FIELDS[method](density, vmax, p));
}

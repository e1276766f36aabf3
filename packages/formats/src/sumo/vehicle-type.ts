// One `vType` of a motor vehicle, with SUMO's defaults filled in.
import type { VehicleType } from '@cellway/demand';
import type { Attributes } from '../xml/read-xml.ts';
import { amountOf, badValue, parseNumber, positiveOf, textOf } from './attributes.ts';
import type { TypeDefaults } from './classes.ts';
import type { SumoConfig } from './read-config.ts';

export type TypeOptions = Pick<SumoConfig, 'speedDeviation' | 'emergencyBraking'>;

/** Stands for the upper bound that `normc` leaves out. */
const GREATEST_SPEED_FACTOR = 100;

/** `1.1`, `norm(1.1,0.1)` or `normc(1.1,0.1,0.2,2)`. */
function speedFactorOf(text: string): { mean: number; deviation?: number; range?: [number, number] } {
  const [first, ...rest] = /^normc?\((.*)\)$/.exec(text.trim())?.[1].split(',') ?? [text];
  const mean = positiveOf({ speedFactor: first.trim() }, 'speedFactor');
  const numbers = rest.map((word) => parseNumber('speedFactor', word.trim()));
  const [deviation, least, greatest = GREATEST_SPEED_FACTOR] = numbers as (number | undefined)[];
  if (deviation !== undefined && deviation < 0)
    throw badValue('speedFactor', text, 'a deviation of 0 or more');
  if (least === undefined) return { mean, deviation };
  if (least > greatest || greatest <= 0)
    throw badValue('speedFactor', text, 'the lower bound, then a greater one');
  return { mean, deviation, range: [Math.max(least, 0), greatest] };
}

function ratesOf(
  attributes: Attributes,
  defaults: TypeDefaults,
  { emergencyBraking }: TypeOptions,
): Partial<VehicleType> {
  const brakingMs2 = positiveOf(attributes, 'decel', defaults.brakingMs2);
  const usualMs2 =
    emergencyBraking === 'decel' ? brakingMs2 : (emergencyBraking ?? defaults.emergencyBrakingMs2);
  return {
    accelerationMs2: positiveOf(attributes, 'accel', defaults.accelerationMs2),
    brakingMs2,
    emergencyBrakingMs2: Math.max(positiveOf(attributes, 'emergencyDecel', usualMs2), brakingMs2),
    timeGapS: amountOf(attributes, 'tau', defaults.timeGapS),
    imperfection: Math.min(amountOf(attributes, 'sigma', defaults.imperfection) ?? 0, 1),
  };
}

export function vehicleTypeOf(
  attributes: Attributes,
  defaults: TypeDefaults,
  options: TypeOptions,
): VehicleType {
  const { mean, deviation, range } = speedFactorOf(attributes.speedFactor ?? '1');
  const maxSpeedMs = positiveOf(attributes, 'maxSpeed', defaults.maxSpeedMs);
  return {
    id: textOf(attributes, 'id'),
    vehicleClass: defaults.vehicleClass,
    lengthM: positiveOf(attributes, 'length', defaults.lengthM),
    standstillGapM: amountOf(attributes, 'minGap', defaults.standstillGapM),
    maxSpeedMs: Math.min(maxSpeedMs, positiveOf(attributes, 'desiredMaxSpeed', maxSpeedMs)),
    speedFactor: mean,
    speedDeviation: amountOf(
      attributes,
      'speedDev',
      deviation ?? options.speedDeviation ?? defaults.speedDeviation,
    ),
    ...(range && { speedFactorRange: range }),
    ...ratesOf(attributes, defaults, options),
  };
}

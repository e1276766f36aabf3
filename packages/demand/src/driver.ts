// What a driver draws once: a speed factor, and the places where the trip begins and ends.
import { clamp, drawKey, hash32, Purpose, uniform } from '@cellway/base';
import type { Journey } from './demand.ts';
import type { VehicleType } from './vehicle-types.ts';

/** Each is one stream of the driver's key. */
const enum Trait {
  Speed,
  Lane = 3,
  Departure,
  Arrival,
  SpeedAgain,
}

const SLOWEST_FACTOR = 1 / 8;
const MOST_DRAWS = 200;

/** Keys a driver's draws in every step of a run. */
export function driverId(key: number, seed: number): number {
  return hash32(key ^ drawKey(seed, 1, Purpose.Driver)) >>> 1;
}

/** Near enough to normal, and never beyond three deviations. */
function deviate(id: number, stream: number): number {
  return 2 * (uniform(id, stream) + uniform(id, stream + 1) + uniform(id, stream + 2) - 1.5);
}

export function speedFactorOf(type: VehicleType, journey: Journey, id: number): number {
  if (journey.speedFactor !== undefined) return journey.speedFactor;
  const { speedFactor: mean, speedDeviation, speedFactorRange: [least, most] = [-Infinity, Infinity] } = type;
  let factor = mean + deviate(id, Trait.Speed) * speedDeviation;
  for (let i = 0; (factor < least || factor > most) && i < MOST_DRAWS; i++)
    factor = mean + deviate(id, Trait.SpeedAgain + 3 * i) * speedDeviation;
  return Math.max(clamp(factor, least, most), SLOWEST_FACTOR);
}

/** The lane that a driver tries first, of so many. */
export function firstLaneTried({ departLane = 'best' }: Journey, lanes: number, id: number): number {
  if (typeof departLane === 'number') return Math.min(departLane, lanes - 1);
  return departLane === 'first' ? 0 : Math.floor(uniform(id, Trait.Lane) * lanes);
}

/** Where a trip asks to begin or end, on a link of so many cells. It may lie beyond either end. */
export function cellOf(
  end: 'departure' | 'arrival',
  positionM: number | 'random',
  id: number,
  { cells, cellM }: { cells: number; cellM: number },
): number {
  if (positionM === 'random')
    return Math.ceil(uniform(id, end === 'arrival' ? Trait.Arrival : Trait.Departure) * cells);
  return Math.round(positionM / cellM) + (positionM < 0 ? cells : 0);
}

/** A trip that ends behind its start on one link has to go round the block. */
export function endsBehindStart(
  { from, to, departPositionM, arrivalPositionM }: Journey,
  lengthM: number,
): boolean {
  if (from !== to || typeof departPositionM !== 'number' || typeof arrivalPositionM !== 'number')
    return false;
  const alongM = (positionM: number): number => (positionM < 0 ? lengthM + positionM : positionM);
  return alongM(arrivalPositionM) < alongM(departPositionM);
}

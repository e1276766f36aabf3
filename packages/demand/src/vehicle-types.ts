import { CAR_RATES, type Rates } from '@cellway/lattice';
import type { VehicleClass } from '@cellway/network';

export interface VehicleType {
  id: string;
  /** Decides which lanes and turns it may use. */
  vehicleClass: VehicleClass;
  /** The body alone. */
  lengthM: number;
  standstillGapM: number;
  maxSpeedMs: number;
  /** Each driver's free speed is the limit times a factor, drawn once with this mean and deviation. */
  speedFactor: number;
  speedDeviation: number;
  /** The least and the greatest factor: a draw outside them is made again. */
  speedFactorRange?: [number, number];
  /** From rest. This and the next three are those of its class unless given. */
  accelerationMs2?: number;
  /** What its driver does by choice. */
  brakingMs2?: number;
  /** The most that it can do. */
  emergencyBrakingMs2?: number;
  /** What its driver keeps to the leader, beyond the standstill gap. */
  timeGapS?: number;
  /** SUMO's `sigma`, from 0 to 1. As there, its drivers stay below their free speed by half of that times their acceleration. */
  imperfection?: number;
}

/** Shares by type id; they need not add up to 1. */
export type Mix = Record<string, number>;

function standardType(
  id: VehicleClass,
  lengthM: number,
  maxSpeedMs: number,
  speedDeviation: number,
): VehicleType {
  return { id, vehicleClass: id, lengthM, standstillGapM: 2.5, maxSpeedMs, speedFactor: 1, speedDeviation };
}

/** Always there, unless a demand has a type of the same id. */
export const STANDARD_TYPES: Record<VehicleClass, VehicleType> = {
  car: standardType('car', 5, 50, 0.1),
  van: standardType('van', 6.5, 36, 0.1),
  lorry: standardType('lorry', 12.5, 25, 0.05),
  bus: standardType('bus', 12.5, 25, 0.05),
  emergency: standardType('emergency', 6.5, 45, 0.1),
};

/** The mix called `town`, which generated trips use. */
export const TOWN_MIX: Mix = { car: 0.89, van: 0.08, lorry: 0.02, bus: 0.01 };

const HEAVY_RATES = { ...CAR_RATES, brakingMs2: 4, emergencyBrakingMs2: 7 };

/** They are SUMO's for the like classes, so that a scenario means the same in both. */
const CLASS_RATES: Record<VehicleClass, Rates> = {
  car: CAR_RATES,
  van: CAR_RATES,
  emergency: CAR_RATES,
  lorry: { ...HEAVY_RATES, accelerationMs2: 1.3 },
  bus: { ...HEAVY_RATES, accelerationMs2: 1.2 },
};

/** A type's own, and those of its class for the rest. */
export function ratesOf(type: VehicleType): Rates {
  const usual = CLASS_RATES[type.vehicleClass];
  return {
    accelerationMs2: type.accelerationMs2 ?? usual.accelerationMs2,
    brakingMs2: type.brakingMs2 ?? usual.brakingMs2,
    emergencyBrakingMs2: type.emergencyBrakingMs2 ?? usual.emergencyBrakingMs2,
    timeGapS: type.timeGapS ?? usual.timeGapS,
  };
}

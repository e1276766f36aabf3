import { InputError, type Scale } from '@cellway/base';

/** A vehicle as pictures and detectors see it. The object is reused, so copy what must last. */
export interface VehicleSight {
  id: number;
  /** 0 is the kerb lane. */
  lane: number;
  /** The rear cell. */
  cell: number;
  lengthCells: number;
  /** The cells covered in the last step; negative against the direction of the cells. */
  speed: number;
}

/** A ring or an open road, which a caller drives one step at a time. */
export interface Traffic {
  readonly cells: number;
  readonly lanes: number;
  readonly isRing: boolean;
  readonly vmax: number;
  readonly scale: Scale;
  /** The steps made so far. */
  readonly steps: number;
  step(): void;
  forEachVehicle(visit: (vehicle: VehicleSight) => void): void;
}

/** A light just before a cell, across all lanes. The caller switches it between steps. */
export interface Light {
  cell: number;
  red: boolean;
}

export const MOST_CELLS = 100_000_000;
export const MOST_VEHICLES = 10_000_000;

export function requireWhole(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new InputError(`${name} is ${value}, but must be a whole number from ${min} to ${max}`);
}

export function requireShare(name: string, value: number): number {
  if (value >= 0 && value <= 1) return value;
  throw new InputError(`${name} is ${value}, but must be a number from 0 to 1`);
}

/** The remainder from 0 up, for negative values too. */
export function wrap(cell: number, cells: number): number {
  const rest = cell % cells;
  return rest < 0 ? rest + cells : rest;
}

/** Writes each vehicle's speed into the cells of one lane that it covers, and NaN into the others. */
export function paintSpeeds(traffic: Traffic, lane: number, speeds: Float32Array): void {
  speeds.fill(NaN);
  traffic.forEachVehicle((vehicle) => {
    if (vehicle.lane !== lane) return;
    const rear = Math.floor(vehicle.cell);
    for (let cell = rear; cell < rear + vehicle.lengthCells; cell++) {
      if (cell < traffic.cells || traffic.isRing) speeds[cell % traffic.cells] = Math.abs(vehicle.speed);
    }
  });
}

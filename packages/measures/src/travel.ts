// What the whole network does: distance, time and fuel.
import { KMH_PER_MS, SECONDS_PER_HOUR } from '@cellway/base';
import type { Simulation } from '@cellway/engine';
import { VEHICLE_CLASSES } from '@cellway/network';
import { burnsDiesel, DIESEL, fuelGPerS, PETROL } from './fuel.ts';

export interface Travel {
  vehicleKm: number;
  vehicleHours: number;
  /** Null where nobody drove. */
  speedKmh: number | null;
  /** Estimates, from each step's speed and acceleration and the vehicle's class. */
  fuelL: number;
  co2Kg: number;
  arrived: number;
}

/** A point of the network's fundamental diagram. */
export interface NetworkInterval extends Travel {
  startS: number;
  durationS: number;
  /** Means over the interval and all lanes. */
  driving: number;
  densityPerLaneKm: number;
  flowPerLaneH: number;
  /** Outside the map at the interval's end. */
  waiting: number;
}

/** Whole numbers, so that no order of adding changes them. */
export interface Sums {
  distanceMm: number;
  timeMs: number;
  arrived: number;
  /** Petrol; diesel is absent from what version 1 saved. */
  fuelMg: number;
  dieselMg?: number;
}

export interface SavedTravel {
  sums: Sums;
}

export function travelBetween(from: Sums, to: Sums): Travel {
  const [distanceM, timeS] = [(to.distanceMm - from.distanceMm) / 1000, (to.timeMs - from.timeMs) / 1000];
  const petrolL = (to.fuelMg - from.fuelMg) / 1000 / PETROL.gPerL;
  const dieselL = ((to.dieselMg ?? 0) - (from.dieselMg ?? 0)) / 1000 / DIESEL.gPerL;
  return {
    vehicleKm: distanceM / 1000,
    vehicleHours: timeS / SECONDS_PER_HOUR,
    speedKmh: timeS > 0 ? (KMH_PER_MS * distanceM) / timeS : null,
    fuelL: petrolL + dieselL,
    co2Kg: (petrolL * PETROL.co2GPerL + dieselL * DIESEL.co2GPerL) / 1000,
    arrived: to.arrived - from.arrived,
  };
}

export class TravelMeter {
  private readonly readFuelMg: () => number[];
  /** What was burnt before a checkpoint, less what this meter had counted by then. */
  private carried = { fuelMg: 0, dieselMg: 0 };

  constructor(private readonly simulation: Simulation) {
    this.readFuelMg = simulation.meter((...motion) => 1000 * fuelGPerS(...motion));
  }

  /** Since the start. */
  read(): Sums {
    const { vehicleM, vehicleS, arrived } = this.simulation.travelTotals();
    const burnt = { ...this.carried };
    this.readFuelMg().forEach(
      (massMg, i) => (burnt[burnsDiesel(VEHICLE_CLASSES[i]) ? 'dieselMg' : 'fuelMg'] += massMg),
    );
    return {
      distanceMm: Math.round(1000 * vehicleM),
      timeMs: Math.round(1000 * vehicleS),
      arrived,
      ...burnt,
    };
  }

  restore({ sums }: SavedTravel): void {
    const [now, { fuelMg, dieselMg }] = [this.read(), this.carried];
    this.carried = {
      fuelMg: fuelMg + sums.fuelMg - now.fuelMg,
      dieselMg: dieselMg + (sums.dieselMg ?? 0) - now.dieselMg!,
    };
  }
}

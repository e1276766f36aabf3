// What the whole network does: distance, time and fuel, from each vehicle's progress between samples.
import type { Frame, Simulation } from '@cellway/engine';
import { KMH_PER_MS, SECONDS_PER_HOUR } from '@cellway/base';
import { CO2_G_PER_L, fuelGPerS, PETROL_G_PER_L } from './fuel.ts';

/** Queues and speeds are sampled this often. */
export const SAMPLE_S = 4;

export interface Travel {
  vehicleKm: number;
  vehicleHours: number;
  /** Null where nobody drove. */
  speedKmh: number | null;
  /** Estimates, with every vehicle taken for a compact petrol car. */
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
  fuelMg: number;
  arrived: number;
}

export interface SavedTravel {
  sums: Sums;
  due: number;
  unseen: number[];
  /** Per vehicle on the road: its trip, and the time, distance and mean speed of its last sample. */
  driving: [number, number, number, number][];
}

const NO_TRAVEL: Readonly<Sums> = { distanceMm: 0, timeMs: 0, fuelMg: 0, arrived: 0 };

export function travelBetween(from: Sums, to: Sums): Travel {
  const [distanceM, timeS] = [(to.distanceMm - from.distanceMm) / 1000, (to.timeMs - from.timeMs) / 1000];
  const fuelL = (to.fuelMg - from.fuelMg) / 1000 / PETROL_G_PER_L;
  return {
    vehicleKm: distanceM / 1000,
    vehicleHours: timeS / SECONDS_PER_HOUR,
    speedKmh: timeS > 0 ? (KMH_PER_MS * distanceM) / timeS : null,
    fuelL,
    co2Kg: (fuelL * CO2_G_PER_L) / 1000,
    arrived: to.arrived - from.arrived,
  };
}

const enum Last {
  /** 0 until the vehicle has been seen. */
  TimeS,
  DrivenM,
  SpeedMs,
  Size,
}

export class TravelMeter {
  sums: Sums = { ...NO_TRAVEL };
  private readonly last: Float64Array;
  private driving = new Int32Array(0);
  /** Trips that are due, but were never seen on the road. */
  private unseen: number[] = [];
  private due = 0;

  constructor(private readonly simulation: Simulation) {
    this.last = new Float64Array(simulation.timetable.departures.length * Last.Size);
  }

  sample(frame: Frame): void {
    const { last, simulation } = this;
    const nowS = simulation.timeS;
    for (let i = 0; i < frame.count; i++) this.advance(frame.trip[i], nowS, frame.drivenM[i]);
    for (const trip of this.driving) if (last[trip * Last.Size + Last.TimeS] < nowS) this.settle(trip);
    this.driving = frame.trip.slice(0, frame.count);
  }

  /** Straight after a sample: adds the trips too short for any to see, and counts those that wait to enter. */
  catchUp(): number {
    const { simulation, last } = this;
    const { departures } = simulation.timetable;
    while (this.due < departures.length && departures[this.due].departS < simulation.timeS)
      this.unseen.push(this.due++);
    this.unseen = this.unseen.filter((trip) => {
      if (last[trip * Last.Size + Last.TimeS] > 0) return false;
      if (simulation.trip(trip).state === 'waiting') return true;
      this.settle(trip);
      return false;
    });
    return this.unseen.length;
  }

  save(): SavedTravel {
    const { last } = this;
    const driving = Array.from(this.driving.toSorted(), (trip): [number, number, number, number] => {
      const at = trip * Last.Size;
      return [trip, last[at + Last.TimeS], last[at + Last.DrivenM], last[at + Last.SpeedMs]];
    });
    const { departures } = this.simulation.timetable;
    const unseen = [...this.unseen];
    let { due } = this;
    while (due < departures.length && departures[due].departS < this.simulation.timeS) unseen.push(due++);
    return {
      sums: { ...this.sums },
      due,
      unseen: unseen.filter((trip) => last[trip * Last.Size + Last.TimeS] === 0),
      driving,
    };
  }

  restore({ sums, due, unseen, driving }: SavedTravel): void {
    [this.sums, this.due, this.unseen] = [{ ...sums }, due, [...unseen]];
    this.driving = Int32Array.from(driving, ([trip]) => trip);
    this.last.fill(0);
    for (const [trip, ...values] of driving) this.last.set(values, trip * Last.Size);
  }

  private settle(trip: number): void {
    const { departS, durationS, routeM, state } = this.simulation.trip(trip);
    if (departS !== null) this.advance(trip, departS + durationS, routeM);
    if (state === 'arrived') this.sums.arrived++;
  }

  /** Speeds are means between samples, which smooths the lattice's jumps before fuel is worked out. */
  private advance(trip: number, timeS: number, drivenM: number): void {
    const { last, sums } = this;
    const at = trip * Last.Size;
    const isNew = last[at + Last.TimeS] === 0;
    const durationS = timeS - (isNew ? this.simulation.trip(trip).departS! : last[at + Last.TimeS]);
    if (durationS <= 0) return;
    const distanceM = drivenM - last[at + Last.DrivenM];
    const speedMs = Math.max(distanceM, 0) / durationS;
    const accelerationMs2 = isNew ? 0 : (speedMs - last[at + Last.SpeedMs]) / Math.max(durationS, SAMPLE_S);
    sums.distanceMm += Math.round(1000 * distanceM);
    sums.timeMs += Math.round(1000 * durationS);
    sums.fuelMg += Math.round(1000 * durationS * fuelGPerS(speedMs, accelerationMs2));
    last[at + Last.TimeS] = timeS;
    last[at + Last.DrivenM] = drivenM;
    last[at + Last.SpeedMs] = speedMs;
  }
}

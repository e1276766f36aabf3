// What acts on the vehicles of a running simulation, between its steps.
import { cellsPerStep, InputError } from '@cellway/base';
import { type Departure, departureOf, type Journey } from '@cellway/demand';
import { checkLinks } from '../routes/journeys.ts';
import { ROUTE_LATER } from '../routes/legs.ts';
import type { Run } from '../run.ts';
import type { Redirection } from '../setup.ts';
import { OPEN, Trip, Veh, VehFlag } from '../state/records.ts';
import { timeNowS } from '../state/world-state.ts';

/** A vehicle to add. It needs `from` and `to`, or a whole `route`. */
export interface NewVehicle extends Partial<Journey> {
  /** `added.0`, `added.1` and so on unless given. */
  id?: string;
  /** Of a type or a mix; `car` unless given. */
  type?: string;
}

function slotOf({ book }: Run, command: string, id: string): number {
  const slot = book.slotOf(id);
  if (slot !== undefined) return slot;
  throw new InputError(
    `${command}: no vehicle "${id}" waits or drives; it may have arrived, or not be due yet`,
  );
}

function vehicleOf(run: Run, command: string, id: string): number {
  const v = run.world.trips[slotOf(run, command, id) * Trip.Size + Trip.Vehicle];
  if (v === 0)
    throw new InputError(`${command}: "${id}" still waits to enter; try again once it has departed`);
  return v;
}

function departureFor(
  run: Run,
  { id = `added.${run.book.added.size}`, type = 'car', ...rest }: NewVehicle,
): Departure {
  const { route, from = route?.[0], to = route?.at(-1) } = rest;
  if (from === undefined || to === undefined)
    throw new InputError('addVehicle: give `from` and `to`, or a `route`');
  if (route && (route[0] !== from || route.at(-1) !== to))
    throw new InputError(
      `addVehicle: the route of "${id}" must run from ${from} to ${to}; give the route alone`,
    );
  if (run.book.slotOf(id) !== undefined)
    throw new InputError(`addVehicle: "${id}" already waits or drives; choose another id`);
  const journey = structuredClone({ ...rest, from, to });
  checkLinks(run.roads.compiled, journey, `addVehicle: "${id}"`);
  return departureOf({ id, type, journey, departS: timeNowS(run.world) }, run.planner.feed.picker);
}

export function addVehicle(run: Run, vehicle: NewVehicle, onlyIfRoom: boolean): string | undefined {
  const departure = departureFor(run, vehicle);
  if (!onlyIfRoom) run.dispatcher.enqueue(departure, ROUTE_LATER);
  else if (!run.dispatcher.squeezeIn(departure)) return undefined;
  run.book.markAdded();
  return departure.id;
}

export function removeVehicle(run: Run, id: string): void {
  const slot = slotOf(run, 'removeVehicle', id);
  const v = run.world.trips[slot * Trip.Size + Trip.Vehicle];
  if (v !== 0) run.sinks.remove(v);
  else run.dispatcher.withdraw(slot);
  run.incidents.counts.takenOff++;
}

export function slowVehicle(run: Run, id: string, speedMs = Infinity): void {
  if (!(speedMs >= 0))
    throw new InputError(`slowVehicle: the speed is ${speedMs}; give 0 or more, or none to end the cap`);
  const { world } = run;
  const v = vehicleOf(run, 'slowVehicle', id);
  world.vehicles[v + Veh.Flags] &= ~VehFlag.Slowed;
  if (speedMs === Infinity) return;
  world.vehicles[v + Veh.Flags] |= VehFlag.Slowed;
  const cap = Math.min(Math.floor(cellsPerStep(speedMs, world) + 1e-9), OPEN);
  world.trips[world.vehicles[v + Veh.Slot] * Trip.Size + Trip.SpeedCap] = speedMs > 0 ? Math.max(cap, 1) : 0;
}

export function rerouteVehicle(run: Run, id: string, redirection: Redirection): boolean {
  return run.navigator.redirect(vehicleOf(run, 'rerouteVehicle', id), redirection, `rerouteVehicle: "${id}"`);
}

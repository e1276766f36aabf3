// A run's whole state, apart from the run.
import type { DetectorCount } from '../between-steps/detectors.ts';
import { enlist } from '../between-steps/fleet.ts';
import type { Incidents } from '../between-steps/incidents.ts';
import type { RestrictionsState } from '../between-steps/restrictions.ts';
import type { Run } from '../run.ts';
import { Tally, Veh } from '../state/records.ts';
import type { World } from '../state/world.ts';
import { clearRegions } from '../threads/partition.ts';

export interface Snapshot {
  plain: {
    fixedRouteEntries: number;
    /** Records refer to vehicles by their place in memory, which counts from here. */
    firstVehicle: number;
    lights: unknown;
    incidents: Incidents;
    detectorCounts: DetectorCount[];
    restrictions: RestrictionsState;
  };
  arrays: Record<string, Uint8Array>;
}

type Numbers = Int32Array | Uint8Array | Float64Array;

/** By the names that a checkpoint gives them. */
function arraysOf({ world, sources, detectors, navigator }: Run): Record<string, Numbers> {
  const vehicles = world.vehicles.subarray(world.firstVehicle);
  const { tally, segments, junctions, trips, routes, loops, choices, aspects, sinceS } = world;
  const { speedsMs, movementS } = navigator.times;
  const ofWorld = { tally, segments, junctions, vehicles, trips, routes, loops, choices, aspects, sinceS };
  return {
    ...ofWorld,
    queues: sources.queues,
    busy: sources.busy,
    intervalSince: detectors.since,
    speedsMs,
    movementS,
  };
}

function bytesOf({ buffer, byteOffset, byteLength }: Numbers): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function vehiclesEnd({ firstVehicle, tally }: World): number {
  return firstVehicle + tally[Tally.UsedVehicles] * Veh.Size;
}

export function takeSnapshot(run: Run): Snapshot {
  const { world, pool } = run;
  run.compactRoutes();
  const used = {
    ...arraysOf(run),
    segments: clearRegions(world.segments.slice()),
    vehicles: world.vehicles.subarray(world.firstVehicle, vehiclesEnd(world)),
    routes: world.routes.subarray(0, pool.used),
  };
  const plain = {
    fixedRouteEntries: pool.used - pool.passingLegs,
    firstVehicle: world.firstVehicle,
    lights: run.lights.save(),
    incidents: run.incidents,
    detectorCounts: run.detectors.counts,
    restrictions: run.restrictions.save(),
  };
  return {
    plain: structuredClone(plain),
    arrays: Object.fromEntries(
      Object.entries(used).map(([name, numbers]) => [name, bytesOf(numbers).slice()]),
    ),
  };
}

/** Into a run of the same scenario and seed that has not stepped. */
export function restoreSnapshot(run: Run, { plain, arrays }: Snapshot): void {
  const { world } = run;
  if (plain.firstVehicle !== world.firstVehicle)
    throw new RangeError('the checkpoint is laid out otherwise than this run');
  const own = structuredClone(plain);
  for (const [name, numbers] of Object.entries(arraysOf(run))) bytesOf(numbers).set(arrays[name]);
  run.pool.used = arrays.routes.length / Int32Array.BYTES_PER_ELEMENT;
  run.lights.restore(own.lights);
  Object.assign(run.incidents, own.incidents);
  run.detectors.counts = own.detectorCounts;
  run.restrictions.restore(own.restrictions);
  run.sources.recount();
  world.garage.findFree();
  for (let v = world.firstVehicle; v < vehiclesEnd(world); v += Veh.Size) {
    if (world.vehicles[v + Veh.Segment] >= 0) enlist(world, run.world.regions, v);
  }
}

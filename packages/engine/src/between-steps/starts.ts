// How each trip begins and ends, in the kernel's terms.
import { cellsPerStep, drawKey, hash32, Purpose, uniform } from '@cellway/base';
import type { Departure, Journey, VehicleType } from '@cellway/demand';
import type { Roads } from '../roads/roads.ts';
import { linkNumber } from '../routes/journeys.ts';
import { BEST_LANE, FINE, Kind, OPEN, Seg, Start } from '../state/records.ts';
import type { WorldState } from '../state/world.ts';

/** A driver's draws, each from one stream of its key. */
const enum Trait {
  Speed,
  Lane = 3,
  Departure,
  Arrival,
}

/** Near enough to normal, and never beyond three deviations. */
function speedFactor({ speedFactor: mean, speedDeviation }: VehicleType, id: number): number {
  const sum = uniform(id, Trait.Speed) + uniform(id, Trait.Speed + 1) + uniform(id, Trait.Speed + 2);
  return Math.max(Math.round(FINE * (mean + 2 * (sum - 1.5) * speedDeviation)), FINE / 8);
}

function cellAt(world: WorldState, link: number, positionM: number | 'random', share: number): number {
  if (positionM === 0) return 0;
  const cells = world.segments[(world.firstLane[link] << Seg.Shift) + Seg.Cells];
  if (positionM === 'random') return Math.ceil(share * cells);
  return Math.max(Math.min(Math.round(positionM / world.cellM) + (positionM < 0 ? cells : 0), OPEN), -OPEN);
}

function laneToTry(
  { firstLane }: WorldState,
  { departLane = 'best' }: Journey,
  link: number,
  id: number,
): number {
  const count = firstLane[link + 1] - firstLane[link];
  if (typeof departLane === 'number') return Math.min(departLane, count - 1);
  if (departLane === 'first') return 0;
  return Math.floor(uniform(id, Trait.Lane) * count) | (departLane === 'best' ? BEST_LANE : 0);
}

/** `halt` is the trip's first, or -1. */
export function planStart(
  { compiled }: Roads,
  world: WorldState,
  trip: number,
  { id: name, key, journey, type }: Departure,
  vehicleType: VehicleType,
  halt: number,
): void {
  const { starts } = world;
  const { departPositionM = 0, departSpeedMs = 'max', arrivalPositionM } = journey;
  const at = trip * Start.Size;
  const id = hash32(key ^ drawKey(world.seed, 1, Purpose.Driver)) >>> 1;
  const link = linkNumber(compiled, journey.from, name);
  starts[at + Start.Id] = id;
  starts[at + Start.Type] = type * Kind.Size;
  starts[at + Start.SpeedFactor] = speedFactor(vehicleType, id);
  starts[at + Start.Link] = link;
  starts[at + Start.Cell] = cellAt(world, link, departPositionM, uniform(id, Trait.Departure));
  starts[at + Start.Lane] = laneToTry(world, journey, link, id);
  starts[at + Start.Speed] =
    departSpeedMs === 'max' ? OPEN : Math.min(Math.round(cellsPerStep(departSpeedMs, world)), OPEN);
  starts[at + Start.Halt] = halt;
  starts[at + Start.Arrival] = OPEN;
  if (arrivalPositionM === undefined) return;
  const goal = linkNumber(compiled, journey.route?.at(-1) ?? journey.to, name);
  starts[at + Start.Arrival] = cellAt(world, goal, arrivalPositionM, uniform(id, Trait.Arrival));
}

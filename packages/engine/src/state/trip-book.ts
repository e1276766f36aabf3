// The trips of a run. One that waits or drives has a slot in the kernel's memory; each has a line in the ledger.
import { cellsPerStep, clamp, InputError } from '@cellway/base';
import {
  cellOf,
  type Departure,
  driverId,
  firstLaneTried,
  speedFactorOf,
  type VehicleType,
} from '@cellway/demand';
import type { Roads } from '../roads/roads.ts';
import { linkNumber } from '../routes/journeys.ts';
import { movementOf } from '../routes/legs.ts';
import { HaltTable } from './halt-table.ts';
import { Booked, Ledger } from './ledger.ts';
import { BEST_LANE, Drive, FINE, Kind, LAST_LINK, OPEN, Seg, Start, Tally, Trip } from './records.ts';
import type { WorldState } from './world-state.ts';

/** What the ledger takes over from a slot. */
const OF_AN_ENDED_TRIP = [
  [Booked.State, Trip.State],
  [Booked.DepartStep, Trip.DepartStep],
  [Booked.EndStep, Trip.EndStep],
  [Booked.FreeTime, Trip.FreeTime],
  [Booked.Distance, Trip.Distance],
  [Booked.Standstills, Trip.Standstills],
] as const;

export class TripBook {
  readonly ledger = new Ledger();
  /** By slot. */
  readonly departures: (Departure | undefined)[] = [];
  /** The numbers of the trips that commands have added. */
  readonly added = new Set<number>();
  /** When the last of those was due. */
  lastAddedS = -Infinity;
  /** Of the trips that have ended: how many in each state, and the steps and cells that they drove. */
  readonly ended = { byState: [0, 0, 0, 0, 0], steps: 0, cells: 0 };
  private readonly freeSlots: number[] = [];
  private readonly halts: HaltTable;
  /** Kept from the first time that a vehicle is asked for by its id. */
  private slotById?: Map<string, number>;

  constructor(
    private readonly roads: Roads,
    private readonly world: WorldState,
    readonly types: readonly VehicleType[],
  ) {
    this.halts = new HaltTable(roads, world);
  }

  /** Fills a slot with a trip that is to be the next in the ledger. `book` makes it so, and `discard` does not. */
  prepare(departure: Departure, route: number): number {
    const { trips } = this.world;
    const slot = this.freeSlots.at(-1) ?? this.departures.length;
    if (slot === trips.length / Trip.Size)
      throw new InputError(
        `${departure.id}: ${slot} vehicles already wait or drive; add more once some have arrived`,
      );
    this.planStart(slot, departure, this.firstLinkOf(departure, route));
    trips.fill(0, slot * Trip.Size, (slot + 1) * Trip.Size);
    trips[slot * Trip.Size + Trip.Route] = route;
    trips[slot * Trip.Size + Trip.DepartStep] = -1;
    this.freeSlots.pop();
    this.departures[slot] = departure;
    return slot;
  }

  book(slot: number): number {
    const departure = this.departures[slot]!;
    const trip = this.ledger.add(departure, this.world.starts[slot * Start.Size + Start.Link]);
    this.ledger.set(trip, Booked.Slot, slot);
    const { tally, kinds, starts } = this.world;
    tally[Tally.LongestCells] = Math.max(
      tally[Tally.LongestCells],
      kinds[departure.type * Kind.Size + Kind.Length],
    );
    tally[Tally.HighestFactor] = Math.max(
      tally[Tally.HighestFactor],
      starts[slot * Start.Size + Start.SpeedFactor],
    );
    const braking = kinds[departure.type * Kind.Size + Kind.Drive] & Drive.Mask;
    tally[Tally.WeakestBraking] = Math.min(tally[Tally.WeakestBraking], braking);
    this.slotById?.set(departure.id, slot);
    return trip;
  }

  /** Marks the last trip in the ledger as one that a command has added. */
  markAdded(): void {
    this.added.add(this.ledger.count - 1);
    this.lastAddedS = this.ledger.get(this.ledger.count - 1, Booked.PlannedS);
  }

  discard(slot: number): void {
    this.departures[slot] = undefined;
    this.freeSlots.push(slot);
  }

  /** Moves a trip that has ended into the ledger, and frees its slot. */
  close(slot: number): void {
    const trip = this.numberOf(slot);
    for (const [field, from] of OF_AN_ENDED_TRIP)
      this.ledger.set(trip, field, this.world.trips[slot * Trip.Size + from]);
    this.ledger.close(trip);
    this.countEnded(trip);
    this.slotById?.delete(this.departures[slot]!.id);
    this.discard(slot);
  }

  private countEnded(trip: number): void {
    const { ledger, ended } = this;
    const departStep = ledger.get(trip, Booked.DepartStep);
    ended.byState[ledger.get(trip, Booked.State)]++;
    ended.steps += departStep < 0 ? 0 : ledger.get(trip, Booked.EndStep) - departStep;
    ended.cells += ledger.get(trip, Booked.Distance);
  }

  numberOf(slot: number): number {
    return this.world.starts[slot * Start.Size + Start.Number];
  }

  /** A trip's vehicle, or 0. */
  vehicleOf(trip: number): number {
    const slot = this.ledger.get(trip, Booked.Slot);
    return slot < 0 ? 0 : this.world.trips[slot * Trip.Size + Trip.Vehicle];
  }

  /** Of a trip that waits or drives. */
  slotOf(id: string): number | undefined {
    this.slotById ??= new Map(
      this.departures.flatMap((departure, slot) => (departure ? [[departure.id, slot]] : [])),
    );
    return this.slotById.get(id);
  }

  classOf({ type }: Departure): number {
    return this.world.kinds[type * Kind.Size + Kind.ClassBit];
  }

  /** A route has it at hand, which spares looking its name up among all. */
  private firstLinkOf({ id, journey }: Departure, route: number): number {
    const { compiled } = this.roads;
    const movement = route < 0 ? LAST_LINK : movementOf(this.world.routes[route]);
    return movement === LAST_LINK ? linkNumber(compiled, journey.from, id) : compiled.movementFrom[movement];
  }

  private planStart(slot: number, departure: Departure, link: number): void {
    const { world } = this;
    const { id: name, key, journey, type, departS } = departure;
    const { departPositionM = 0, departSpeedMs = 'max', departLane = 'best', arrivalPositionM } = journey;
    const id = driverId(key, world.seed);
    const lanes = world.firstLane[link + 1] - world.firstLane[link];
    const [starts, at] = [world.starts, slot * Start.Size];
    starts[at + Start.Number] = this.ledger.count;
    starts[at + Start.LateStep] = Math.ceil((departS - world.startS) / world.stepS - 1e-9) + 1;
    starts[at + Start.Id] = id;
    starts[at + Start.Type] = type * Kind.Size;
    starts[at + Start.SpeedFactor] = Math.round(FINE * speedFactorOf(this.types[type], journey, id));
    starts[at + Start.Link] = link;
    starts[at + Start.Cell] = this.cellOn(link, 'departure', departPositionM, id);
    starts[at + Start.Lane] = firstLaneTried(journey, lanes, id) | (departLane === 'best' ? BEST_LANE : 0);
    starts[at + Start.Speed] =
      departSpeedMs === 'max' ? OPEN : Math.min(Math.round(cellsPerStep(departSpeedMs, world)), OPEN);
    starts[at + Start.Halt] = this.halts.firstOf(journey, this.classOf(departure), name);
    starts[at + Start.Arrival] = OPEN;
    if (arrivalPositionM === undefined) return;
    const goal = linkNumber(this.roads.compiled, journey.route?.at(-1) ?? journey.to, name);
    starts[at + Start.Arrival] = this.cellOn(goal, 'arrival', arrivalPositionM, id);
  }

  private cellOn(
    link: number,
    end: 'departure' | 'arrival',
    positionM: number | 'random',
    id: number,
  ): number {
    const { segments, firstLane, cellM } = this.world;
    const cells = segments[(firstLane[link] << Seg.Shift) + Seg.Cells];
    return clamp(cellOf(end, positionM, id, { cells, cellM }), -OPEN, OPEN);
  }
}

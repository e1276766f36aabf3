// Trips for a map that has no demand: streets send and attract trips by their length, roads that leave
// the map by their size, and near places are likelier than far ones.
import {
  type ClassMask,
  type CompiledNetwork,
  type Link,
  linksOf,
  type Network,
  type RoadClass,
  type TurnGraph,
} from '@cellway/network';
import type { Journey } from './demand.ts';
import { Lottery } from './lottery.ts';
import { Reach } from './reach.ts';

/** Trips per metre of street, against a residential one. Nobody lives on a motorway. */
const FRONTAGE: Record<RoadClass, number> = {
  motorway: 0,
  trunk: 0.2,
  primary: 1.2,
  secondary: 1.2,
  tertiary: 1.2,
  unclassified: 0.5,
  residential: 1,
  living_street: 0.7,
  service: 0.3,
};

/** A lane that leaves the map stands for this many metres of residential street. */
const BEYOND_MAP_M: Record<RoadClass, number> = {
  motorway: 10_000,
  trunk: 7000,
  primary: 4500,
  secondary: 3000,
  tertiary: 1500,
  unclassified: 400,
  residential: 200,
  living_street: 50,
  service: 20,
};

/** Beyond this, a place's pull falls with the cube of its distance. */
const NEAR_M = 3000;
/** Much shorter trips are walked. */
const WALKED_M = 400;
/** Of the traffic that comes in on a motorway, this share leaves on one, however far off. */
const THROUGH_SHARE = 0.6;
const CANDIDATES = 16;
const MOST_DRAWS = 200;

/** Vehicle-km per lane-km in an hour: busy on main roads, but flowing. */
const BUSY_FLOW_PER_H = 40;
const LONGEST_MEAN_TRIP_M = 7000;

/** A link's weight as a place to start or end a trip. */
export function frontageM(link: Link): number {
  return link.ramp || link.roundabout ? 0 : FRONTAGE[link.roadClass] * link.lengthM;
}

function pull(apartM: number, passesThrough: boolean): number {
  const far = passesThrough ? 1 : 1 + apartM / NEAR_M;
  return (apartM * apartM + 1) / (apartM * apartM + WALKED_M * WALKED_M) / (far * far * far);
}

export class Gravity {
  private readonly reach = new Map<ClassMask, Reach>();
  readonly isEntry: Uint8Array;
  readonly isExit: Uint8Array;
  private readonly origins: Lottery;
  private readonly destinations: Lottery;
  private readonly motorwayExits: Lottery;
  /** Per link, x and y. */
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;

  constructor(
    readonly compiled: CompiledNetwork,
    private readonly graph: TurnGraph,
  ) {
    const { links, junctions, linkFrom, linkTo, firstMovement, movementTo } = compiled;
    const isFed = new Uint8Array(links.length);
    for (const link of movementTo) isFed[link] = 1;
    this.isEntry = isFed.map((fed, i) => Number(!fed || junctions[linkFrom[i]].boundary === true));
    this.isExit = isFed.map((_, i) =>
      Number(firstMovement[i] === firstMovement[i + 1] || junctions[linkTo[i]].boundary === true),
    );
    const weight = (link: Link, isGate: number): number =>
      isGate ? (BEYOND_MAP_M[link.roadClass] * link.lanes.length) / (link.ramp ? 4 : 1) : frontageM(link);
    [this.origins, this.destinations] = [this.isEntry, this.isExit].map(
      (gates) => new Lottery(links.map((link, i) => weight(link, gates[i]) + 1e-6)),
    );
    this.motorwayExits = new Lottery(
      links.map((link, i) =>
        this.isExit[i] && link.roadClass === 'motorway' && !link.ramp ? link.lanes.length : 0,
      ),
    );
    this.starts = new Float64Array(2 * links.length).map((_, i) => links[i >> 1].shape[0][i & 1]);
    this.ends = this.starts.map((_, i) => links[i >> 1].shape.at(-1)![i & 1]);
  }

  /** A journey that this class can drive; none where the map has no two links that are joined. */
  draw(vehicleClass: ClassMask, random: () => number): Journey | undefined {
    const { links } = this.compiled;
    for (let i = 0; i < MOST_DRAWS; i++) {
      const from = this.origins.draw(random());
      const to = this.drawDestination(from, random);
      // Only as a last resort does a trip stay on one road.
      const staysPut = to === from || links[from].reverse === links[to].id;
      if (staysPut && i < MOST_DRAWS / 2) continue;
      if (!this.joins(from, to, vehicleClass)) continue;
      const drivesIn = this.isEntry[from] || to === from;
      return {
        from: links[from].id,
        to: links[to].id,
        departPositionM: drivesIn ? undefined : 'random',
        departSpeedMs: drivesIn ? 'max' : 0,
        arrivalPositionM: this.isExit[to] ? undefined : 'random',
      };
    }
    return undefined;
  }

  joins(from: number, to: number, vehicleClass: ClassMask): boolean {
    let reach = this.reach.get(vehicleClass);
    if (!reach) this.reach.set(vehicleClass, (reach = new Reach(this.compiled, this.graph, vehicleClass)));
    return (this.compiled.linkAllow[from] & vehicleClass) !== 0 && reach.leads(from, to);
  }

  private drawDestination(from: number, random: () => number): number {
    const { starts, ends } = this;
    const passesThrough =
      this.isEntry[from] && this.compiled.links[from].roadClass === 'motorway' && random() < THROUGH_SHARE;
    const goals = passesThrough && this.motorwayExits.total > 0 ? this.motorwayExits : this.destinations;
    let chosen = from;
    let total = 0;
    for (let i = 0; i < CANDIDATES; i++) {
      const candidate = goals.draw(random());
      const eastM = ends[2 * candidate] - starts[2 * from];
      const northM = ends[2 * candidate + 1] - starts[2 * from + 1];
      const weight = pull(Math.sqrt(eastM * eastM + northM * northM), goals === this.motorwayExits);
      total += weight;
      if (random() * total < weight) chosen = candidate;
    }
    return chosen;
  }
}

/** Trips in an hour that make a map busy, but let it flow. */
export function busyTripsPerHour(network: Network): number {
  const links = linksOf(network);
  const laneM = links.reduce((sum, link) => sum + link.lengthM * link.lanes.length, 0);
  const [widthM, heightM] = [0, 1].map((axis) => {
    const ends = Float64Array.from(
      links.flatMap(({ shape }) => [shape[0][axis], shape.at(-1)![axis]]),
    ).sort();
    return ends[Math.floor(0.98 * ends.length)] - ends[Math.floor(0.02 * ends.length)];
  });
  const tripM = Math.min(Math.max(0.4 * (widthM + heightM), 100), LONGEST_MEAN_TRIP_M);
  return Math.max(10, 10 * Math.round((BUSY_FLOW_PER_H * laneM) / tripM / 10));
}

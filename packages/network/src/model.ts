import { MultiDirectedGraph } from 'graphology';
import type { Point } from './geometry.ts';
import type { Projection } from './projection.ts';

export const VEHICLE_CLASSES = ['car', 'van', 'lorry', 'bus', 'emergency'] as const;
export type VehicleClass = (typeof VEHICLE_CLASSES)[number];

/** A set of vehicle classes, one bit each in the order of `VEHICLE_CLASSES`. */
export type ClassMask = number;
export const ALL_CLASSES: ClassMask = (1 << VEHICLE_CLASSES.length) - 1;

export function classMask(...classes: VehicleClass[]): ClassMask {
  return classes.reduce((mask, name) => mask | (1 << VEHICLE_CLASSES.indexOf(name)), 0);
}

export function classesOf(mask: ClassMask): VehicleClass[] {
  return VEHICLE_CLASSES.filter((_, bit) => mask & (1 << bit));
}

/** From the most important to the least. */
export const ROAD_CLASSES = [
  'motorway',
  'trunk',
  'primary',
  'secondary',
  'tertiary',
  'unclassified',
  'residential',
  'living_street',
  'service',
] as const;
export type RoadClass = (typeof ROAD_CLASSES)[number];

export const TURNS = ['straight', 'left', 'right', 'u-turn'] as const;
export type Turn = (typeof TURNS)[number];
export type DrivingSide = 'left' | 'right';

export const LANE_WIDTH_M = 3.2;
/** A route packs a lane's index into four bits. */
export const MOST_LANES = 16;

export interface Lane {
  allow: ClassMask;
  /** Painted arrows; none means unmarked. */
  arrows?: Turn[];
  /** Where it differs from the link's. */
  speedLimitMs?: number;
}

export interface Link {
  id: string;
  from: string;
  to: string;
  /** From junction edge to stop line. Stored, since an imported length may differ from the drawing. */
  lengthM: number;
  speedLimitMs: number;
  /** Lane 0 lies at the kerb, on either driving side. */
  lanes: Lane[];
  /** The middle of its lanes. */
  shape: Point[];
  roadClass: RoadClass;
  name?: string;
  /** The OpenStreetMap ways that it follows. */
  wayIds?: number[];
  /** The same road's link in the other direction. */
  reverse?: string;
  /** A slip road. */
  ramp?: boolean;
  /** Part of a roundabout's ring. */
  roundabout?: boolean;
  /** One lane serves both directions; it is simulated as a lane each way. */
  narrow?: boolean;
  /** Classes that may start or end a trip here, but not drive through. */
  localOnly?: ClassMask;
  /** The sign at its end. */
  sign?: 'stop' | 'give-way';
  /** In place of the model's, as calibration fits it. */
  slowdownProbability?: number;
  /** The mean speed of unhindered drivers, where it is not the limit. */
  freeSpeedMs?: number;
}

/** A path through a junction from one lane to another. */
export interface Connector {
  id: string;
  fromLink: string;
  fromLane: number;
  toLink: string;
  toLane: number;
  lengthM: number;
  speedLimitMs: number;
  shape: Point[];
  turn: Turn;
  allow: ClassMask;
  /** Drivers halt at the line first. */
  stop?: boolean;
  /** The signal that controls it, and its letter in that signal's states. */
  signal?: string;
  group?: number;
  /** A turn that may enter and then give way inside the junction does so this far along. */
  waitAtM?: number;
  /** Driven only while the lanes of its movement's other connectors are closed. */
  spare?: boolean;
}

/** Two connectors of one junction that cross or merge. */
export interface Conflict {
  /** Indices into the junction's connectors. */
  first: number;
  second: number;
  /** The stretch of each that the other's vehicles sweep, in metres from its start. */
  firstM: [from: number, to: number];
  secondM: [from: number, to: number];
  /** Both end in one lane. */
  merge: boolean;
  /** Who gives way; with `none` they take turns. At a signal it decides between equal aspects. */
  yields: 'first' | 'second' | 'none';
}

export const CONTROLS = [
  'priority',
  'priority-to-right',
  'all-way-stop',
  'roundabout',
  'zip',
  'signal',
] as const;
export type Control = (typeof CONTROLS)[number];

export interface Junction {
  id: string;
  x: number;
  y: number;
  control: Control;
  connectors: Connector[];
  conflicts: Conflict[];
  /** The road goes on beyond the map here. */
  boundary?: boolean;
}

/** Three or more links that these classes may not drive in a row. */
export interface BannedPath {
  links: string[];
  classes: ClassMask;
}

export interface Moment {
  /** `2006-10-03`. */
  date?: string;
  /** From that day's midnight. */
  timeS: number;
}

/** Coordinates are metres, x east and y north. */
export interface Network {
  graph: MultiDirectedGraph<Junction, Link>;
  drivingSide: DrivingSide;
  /** Absent where the network has no place on Earth. */
  projection?: Projection;
  bannedPaths: BannedPath[];
  /** The law allows the turn to the kerb side at a red light, so new signal plans do. */
  turnOnRed?: boolean;
  /** Whom to credit for the map. */
  attribution?: string;
  /** Where the map has rules that change with the time: when they were taken as they stood. */
  judgedAt?: Moment;
}

export function createNetwork(drivingSide: DrivingSide, projection?: Projection): Network {
  return { graph: new MultiDirectedGraph<Junction, Link>(), drivingSide, projection, bannedPaths: [] };
}

/** A copy with every key, in one order. Code that walks a city's links is far quicker if all have one layout. */
export function uniformLink(link: Link): Link {
  return {
    id: link.id,
    from: link.from,
    to: link.to,
    lengthM: link.lengthM,
    speedLimitMs: link.speedLimitMs,
    lanes: link.lanes,
    shape: link.shape,
    roadClass: link.roadClass,
    name: link.name,
    wayIds: link.wayIds,
    reverse: link.reverse,
    ramp: link.ramp,
    roundabout: link.roundabout,
    narrow: link.narrow,
    localOnly: link.localOnly,
    sign: link.sign,
    slowdownProbability: link.slowdownProbability,
    freeSpeedMs: link.freeSpeedMs,
  } satisfies Record<keyof Link, unknown>;
}

export function addJunction(network: Network, junction: Junction): void {
  network.graph.addNode(junction.id, junction);
}

export function addLink(network: Network, link: Link): void {
  network.graph.addEdgeWithKey(link.id, link.from, link.to, link);
}

export function linksOf(network: Network): Link[] {
  return network.graph.mapEdges((_, link) => link);
}

export function junctionsOf(network: Network): Junction[] {
  return network.graph.mapNodes((_, junction) => junction);
}

export const byLinkId = (a: Link, b: Link): number => (a.id < b.id ? -1 : 1);

export function linksInto(network: Network, junctionId: string): Link[] {
  return network.graph.mapInEdges(junctionId, (_, link) => link).sort(byLinkId);
}

export function linksOutOf(network: Network, junctionId: string): Link[] {
  return network.graph.mapOutEdges(junctionId, (_, link) => link).sort(byLinkId);
}

export function linkAllow(link: Pick<Link, 'lanes'>): ClassMask {
  return link.lanes.reduce((mask, lane) => mask | lane.allow, 0);
}

/** The turn that crosses oncoming traffic. */
export function outwardTurn(side: DrivingSide): Turn {
  return side === 'right' ? 'left' : 'right';
}

/** A copy whose junctions and links may be replaced or given new values; the arrays inside are shared. */
export function copyNetwork(network: Network): Network {
  return { ...network, graph: network.graph.copy(), bannedPaths: [...network.bannedPaths] };
}

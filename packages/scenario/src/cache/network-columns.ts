// A network in columns. Each reader mirrors the writer above it, and makes its own lists: V8 learns per place in
// the code which objects last, and then spares them the young generation.
import {
  addJunction,
  addLink,
  type Conflict,
  type Connector,
  createNetwork,
  type Junction,
  junctionsOf,
  type Lane,
  type Link,
  linksOf,
  type Network,
  type Point,
  uniformLink,
} from '@cellway/network';
import type { ColumnReader, ColumnWriter } from './columns.ts';

/** Which of a connector's optional numbers follow. */
const enum Has {
  Group = 1,
  WaitAt = 2,
}

/** Undefined, which costs no text, unless one of the values is given. */
function unlessEmpty<T extends object>(values: T): T | undefined {
  for (const key in values) if (values[key] !== undefined) return values;
  return undefined;
}

function writeFlag(out: ColumnWriter, flag: boolean | undefined): void {
  out.integer(flag === undefined ? -1 : Number(flag));
}

function readFlag(from: ColumnReader): boolean | undefined {
  const value = from.integer();
  return value < 0 ? undefined : value === 1;
}

function writePair(out: ColumnWriter, pair: Point): void {
  out.double(pair[0]);
  out.double(pair[1]);
}

function readShape(from: ColumnReader): Point[] {
  const shape = new Array<Point>(from.count());
  for (let i = 0; i < shape.length; i++) shape[i] = [from.double(), from.double()];
  return shape;
}

function writeLane(out: ColumnWriter, { allow, ...rare }: Lane): void {
  out.integer(allow);
  out.json(unlessEmpty(rare));
}

function readLanes(from: ColumnReader): Lane[] {
  const lanes = new Array<Lane>(from.count());
  for (let i = 0; i < lanes.length; i++) {
    const allow = from.integer();
    const rare = from.json<Partial<Lane>>();
    lanes[i] = { allow, arrows: rare?.arrows, speedLimitMs: rare?.speedLimitMs };
  }
  return lanes;
}

function readWayIds(from: ColumnReader): number[] | undefined {
  if (!readFlag(from)) return undefined;
  const ids = new Array<number>(from.count());
  for (let i = 0; i < ids.length; i++) ids[i] = from.double();
  return ids;
}

function writeLink(out: ColumnWriter, link: Link): void {
  const { id, from, to, lengthM, speedLimitMs, lanes, shape, roadClass, name, wayIds, reverse, ...rare } =
    link;
  for (const text of [id, from, to, roadClass, name, reverse]) out.text(text);
  out.double(lengthM);
  out.double(speedLimitMs);
  out.list(lanes, writeLane);
  out.list(shape, writePair);
  writeFlag(out, wayIds !== undefined);
  if (wayIds) out.list(wayIds, (_, wayId) => out.double(wayId));
  out.json(unlessEmpty(rare));
}

function readLink(from: ColumnReader): Link {
  const link = uniformLink({
    id: from.text(),
    from: from.text(),
    to: from.text(),
    roadClass: from.text() as Link['roadClass'],
    name: from.optionalText(),
    reverse: from.optionalText(),
    lengthM: from.double(),
    speedLimitMs: from.double(),
    lanes: readLanes(from),
    shape: readShape(from),
    wayIds: readWayIds(from),
  });
  const rare = from.json<Partial<Link>>();
  return rare ? Object.assign(link, rare) : link;
}

function writeConnector(out: ColumnWriter, connector: Connector): void {
  const { group, waitAtM } = connector;
  out.integer((group === undefined ? 0 : Has.Group) | (waitAtM === undefined ? 0 : Has.WaitAt));
  out.text(connector.id);
  out.text(connector.fromLink);
  out.integer(connector.fromLane);
  out.text(connector.toLink);
  out.integer(connector.toLane);
  out.double(connector.lengthM);
  out.double(connector.speedLimitMs);
  out.list(connector.shape, writePair);
  out.text(connector.turn);
  out.integer(connector.allow);
  writeFlag(out, connector.stop);
  out.text(connector.signal);
  if (group !== undefined) out.double(group);
  if (waitAtM !== undefined) out.double(waitAtM);
}

function readConnectors(from: ColumnReader): Connector[] {
  const connectors = new Array<Connector>(from.count());
  for (let i = 0; i < connectors.length; i++) {
    const has = from.integer();
    connectors[i] = {
      id: from.text(),
      fromLink: from.text(),
      fromLane: from.integer(),
      toLink: from.text(),
      toLane: from.integer(),
      lengthM: from.double(),
      speedLimitMs: from.double(),
      shape: readShape(from),
      turn: from.text() as Connector['turn'],
      allow: from.integer(),
      stop: readFlag(from),
      signal: from.optionalText(),
      group: has & Has.Group ? from.double() : undefined,
      waitAtM: has & Has.WaitAt ? from.double() : undefined,
    };
  }
  return connectors;
}

function writeConflict(out: ColumnWriter, conflict: Conflict): void {
  out.integer(conflict.first);
  out.integer(conflict.second);
  writePair(out, conflict.firstM);
  writePair(out, conflict.secondM);
  writeFlag(out, conflict.merge);
  out.text(conflict.yields);
}

function readConflicts(from: ColumnReader): Conflict[] {
  const conflicts = new Array<Conflict>(from.count());
  for (let i = 0; i < conflicts.length; i++) {
    conflicts[i] = {
      first: from.integer(),
      second: from.integer(),
      firstM: [from.double(), from.double()],
      secondM: [from.double(), from.double()],
      merge: readFlag(from)!,
      yields: from.text() as Conflict['yields'],
    };
  }
  return conflicts;
}

function writeJunction(out: ColumnWriter, junction: Junction): void {
  out.text(junction.id);
  out.double(junction.x);
  out.double(junction.y);
  out.text(junction.control);
  writeFlag(out, junction.boundary);
  out.list(junction.connectors, writeConnector);
  out.list(junction.conflicts, writeConflict);
}

function readJunction(from: ColumnReader): Junction {
  return {
    id: from.text(),
    x: from.double(),
    y: from.double(),
    control: from.text() as Junction['control'],
    boundary: readFlag(from),
    connectors: readConnectors(from),
    conflicts: readConflicts(from),
  };
}

export function writeNetworkColumns(out: ColumnWriter, network: Network): void {
  out.json({ ...network, graph: undefined });
  out.list(junctionsOf(network), writeJunction);
  out.list(linksOf(network), writeLink);
}

export function readNetworkColumns(from: ColumnReader): Network {
  const { drivingSide, projection, turnOnRed, judgedAt, attribution, bannedPaths } = from.json<Network>()!;
  const network = {
    ...createNetwork(drivingSide, projection),
    ...(turnOnRed && { turnOnRed }),
    ...(judgedAt && { judgedAt }),
    attribution,
    bannedPaths,
  };
  for (let left = from.count(); left > 0; left--) addJunction(network, readJunction(from));
  for (let left = from.count(); left > 0; left--) addLink(network, readLink(from));
  return network;
}

import { round } from '@cellway/base';
import {
  ALL_CLASSES,
  classesOf,
  type Conflict,
  type Connector,
  createProjector,
  type Junction,
  junctionsOf,
  type Link,
  linksOf,
  type LonLat,
  type Network,
  type Point,
} from '@cellway/network';
import { type JunctionFeature, type LinkFeature, NETWORK_VERSION, YIELDERS } from './network-schema.ts';

const centimetres = (lengthM: number): number => round(100 * lengthM, 0);

/** To about a centimetre. */
function placer(network: Network): (point: Point) => LonLat {
  const { toLonLat } = createProjector(network.projection);
  return (point) => {
    const place = toLonLat(point);
    return [round(place[0], 7), round(place[1], 7)];
  };
}

function linkProperties(link: Link): LinkFeature['properties'] {
  const { id, from, to, lengthM, speedLimitMs, lanes, roadClass, name, wayIds, reverse } = link;
  const { ramp, roundabout, narrow, sign, slowdownProbability, freeSpeedMs } = link;
  const isPlain = lanes.every(
    (lane) => lane.allow === ALL_CLASSES && !lane.arrows && lane.speedLimitMs === undefined,
  );
  const laneDetails = isPlain
    ? undefined
    : lanes.map((lane) => ({
        ...lane,
        allow: lane.allow === ALL_CLASSES ? undefined : classesOf(lane.allow),
      }));
  return {
    id,
    name,
    from,
    to,
    lengthM,
    speedLimitMs,
    lanes: lanes.length,
    laneDetails,
    roadClass,
    wayIds,
    reverse,
    ramp,
    roundabout,
    narrow,
    localOnly: link.localOnly ? classesOf(link.localOnly) : undefined,
    sign,
    slowdownProbability,
    freeSpeedMs,
  };
}

type ConnectorRow = JunctionFeature['properties']['connectors'][number];

function connectorRow(c: Connector, { x, y }: Junction): ConnectorRow {
  const shape: number[] = [];
  for (const point of c.shape) shape.push(centimetres(point[0] - x), centimetres(point[1] - y));
  const row: ConnectorRow = [
    c.id,
    c.fromLink,
    c.fromLane,
    c.toLink,
    c.toLane,
    c.lengthM,
    c.speedLimitMs,
    c.turn,
    shape,
  ];
  const { stop, signal, group, waitAtM } = c;
  const allow = c.allow === ALL_CLASSES ? undefined : c.allow;
  if ((allow ?? stop ?? signal ?? group ?? waitAtM) !== undefined)
    row[9] = { allow, stop, signal, group, waitAtM };
  return row;
}

function conflictValues(conflicts: readonly Conflict[]): number[] {
  const values: number[] = [];
  for (const { first, second, firstM, secondM, merge, yields } of conflicts) {
    values.push(first, second, centimetres(firstM[0]), centimetres(firstM[1]));
    values.push(centimetres(secondM[0]), centimetres(secondM[1]), Number(merge), YIELDERS.indexOf(yields));
  }
  return values;
}

function junctionProperties(junction: Junction): JunctionFeature['properties'] {
  const { id, control, boundary } = junction;
  const connectors = junction.connectors.map((connector) => connectorRow(connector, junction));
  return { id, control, boundary, connectors, conflicts: conflictValues(junction.conflicts) };
}

function featureText(properties: object, type: string, coordinates: LonLat | LonLat[]): string {
  return JSON.stringify({ type: 'Feature', properties, geometry: { type, coordinates } });
}

/** A feature to a line, so that a change shows as a small difference. */
function featureCollection(features: readonly string[], head: object): string {
  const opening = JSON.stringify({ type: 'FeatureCollection', ...head }).slice(0, -1);
  return `${opening},"features":[\n${features.join(',\n')}\n]}\n`;
}

export function writeNetwork(network: Network): string {
  const place = placer(network);
  const { drivingSide, projection, turnOnRed, judgedAt, attribution } = network;
  const bannedPaths = network.bannedPaths.map(({ links, classes }) => ({
    links,
    classes: classesOf(classes),
  }));
  const links = linksOf(network).map((link) =>
    featureText(linkProperties(link), 'LineString', link.shape.map(place)),
  );
  const junctions = junctionsOf(network).map((junction) =>
    featureText(junctionProperties(junction), 'Point', place([junction.x, junction.y])),
  );
  const cellway = {
    version: NETWORK_VERSION,
    drivingSide,
    projection,
    turnOnRed,
    judgedAt,
    attribution,
    bannedPaths,
  };
  return featureCollection([...links, ...junctions], { cellway });
}

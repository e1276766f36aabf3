import { round } from '@cellway/base';
import {
  createProjector,
  junctionsOf,
  laneShape,
  type Link,
  linksOf,
  type Network,
  type Point,
  ROAD_CLASSES,
} from '@cellway/network';
import type { Signal } from '@cellway/signals';
import type { NetIds } from './ids.ts';
import { JunctionWriter } from './junction.ts';
import { laneElement } from './lanes.ts';
import { programElement } from './programs.ts';
import { element, shapeText, xmlFile } from './xml.ts';

/** The format of SUMO 1.9 to 1.15, which later versions read too. */
const NET_VERSION = '1.9';

function cornersOf(points: readonly Point[]): Point[] {
  return [Math.min, Math.max].map((pick) =>
    points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])], points[0] ?? [0, 0]),
  );
}

/** SUMO has no flat map around an origin; an equidistant cylindrical one with the same scales is the same map. */
function flatProjection(network: Network, [lon, lat]: Point): string {
  const [eastM, northM] = createProjector(network.projection).toMetres([lon + 1, lat + 1]);
  const degree = Math.PI / 180;
  const trueLat = round(Math.acos(Math.min(eastM / northM, 1)) / degree, 8);
  return `+proj=eqc +lat_ts=${trueLat} +lat_0=${lat} +lon_0=${lon} +R=${round(northM / degree, 3)} +units=m +no_defs`;
}

function locationElement(network: Network): string {
  const { projection } = network;
  const corners = cornersOf(linksOf(network).flatMap((link) => link.shape));
  const places = projection ? corners.map(createProjector(projection).toLonLat) : corners;
  return element('location', {
    netOffset: shapeText([projection && 'offsetM' in projection ? projection.offsetM : [0, 0]]),
    convBoundary: corners
      .flat()
      .map((metres) => round(metres, 2))
      .join(','),
    origBoundary: places
      .flat()
      .map((value) => round(value, 6))
      .join(','),
    projParameter: !projection
      ? '!'
      : 'proj' in projection
        ? projection.proj
        : flatProjection(network, projection.origin),
  });
}

function typeOf(link: Link): string {
  return `highway.${link.roadClass}${link.ramp ? '_link' : ''}`;
}

function edgeElement(link: Link, network: Network, ids: NetIds): string {
  const id = ids.links.of(link.id);
  const lanes = link.lanes.map(({ allow, speedLimitMs }, lane) =>
    laneElement(id, lane, {
      allow,
      speedMs: speedLimitMs ?? link.freeSpeedMs ?? link.speedLimitMs,
      lengthM: link.lengthM,
      shape: laneShape(link, lane, network.drivingSide),
    }),
  );
  const values = {
    id,
    from: ids.junctions.of(link.from),
    to: ids.junctions.of(link.to),
    name: link.name,
    priority: ROAD_CLASSES.length - ROAD_CLASSES.indexOf(link.roadClass),
    type: typeOf(link),
    spreadType: 'center',
    shape: shapeText(link.shape),
  };
  return element('edge', values, lanes);
}

function roundaboutElements(network: Network, ids: NetIds): string[] {
  const unplaced = new Set(linksOf(network).filter((link) => link.roundabout));
  const elements: string[] = [];
  for (const first of unplaced) {
    const ring = [first];
    unplaced.delete(first);
    for (const link of ring) {
      network.graph.forEachOutEdge(link.to, (_, next) => void (unplaced.delete(next) && ring.push(next)));
    }
    const nodes = ring.map((link) => ids.junctions.of(link.from)).join(' ');
    elements.push(
      element('roundabout', { nodes, edges: ring.map((link) => ids.links.of(link.id)).join(' ') }),
    );
  }
  return elements;
}

/** A finished .net.xml, with its elements in the order that SUMO loads them in. */
export function writeNet(network: Network, signals: readonly Signal[], ids: NetIds): string {
  const signalById = new Map(signals.map((signal) => [signal.id, signal]));
  const junctions = junctionsOf(network)
    .filter(({ id }) => network.graph.degree(id) > 0)
    .map((junction) => new JunctionWriter(network, junction, ids, signalById));
  return xmlFile(
    'net',
    { version: NET_VERSION, lefthand: network.drivingSide === 'left' ? 'true' : undefined },
    [
      locationElement(network),
      ...junctions.flatMap((junction) => junction.internalEdges()),
      ...linksOf(network).map((link) => edgeElement(link, network, ids)),
      ...signals.map((signal) => programElement(signal, ids.signals.of(signal.id), '0')),
      ...junctions.map((junction) => junction.junction()),
      ...junctions.flatMap((junction) => junction.waitingPlaces()),
      ...junctions.flatMap((junction) => junction.connections()),
      ...junctions.flatMap((junction) => junction.internalConnections()),
      ...roundaboutElements(network, ids),
    ],
  );
}

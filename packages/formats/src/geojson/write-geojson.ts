// A network as GeoJSON layers (RFC 7946), one kind of geometry to a file, as GIS programs like them.
import { KMH_PER_MS, round } from '@cellway/base';
import {
  classesOf,
  createProjector,
  type Detector,
  junctionName,
  junctionsOf,
  type Link,
  linkAllow,
  linksOf,
  type Network,
  type Point,
  pointAlong,
  shapeLengthM,
} from '@cellway/network';
import { cycleS, type Signal } from '@cellway/signals';

export type FeatureProperties = Record<string, string | number | boolean | null>;

interface Feature {
  /** One point, or a line, in the network's metres. */
  shape: readonly Point[];
  properties: FeatureProperties;
}

/** About a centimetre. */
const DEGREE_DECIMALS = 7;

const kmh = (speedMs: number): number => round(KMH_PER_MS * speedMs, 1);

function collection(network: Network, features: readonly Feature[]): string {
  const { toLonLat } = createProjector(network.projection);
  const lines = features.map(({ shape, properties }) => {
    const places = shape.map((point) => toLonLat(point).map((degrees) => round(degrees, DEGREE_DECIMALS)));
    const geometry =
      places.length === 1
        ? { type: 'Point', coordinates: places[0] }
        : { type: 'LineString', coordinates: places };
    return JSON.stringify({ type: 'Feature', properties, geometry });
  });
  const credit = network.attribution ? `"attribution":${JSON.stringify(network.attribution)},` : '';
  return `{"type":"FeatureCollection",${credit}"features":[\n${lines.join(',\n')}\n]}\n`;
}

/** `resultsOf` adds to each link's properties; its index is that of `linksOf`. */
export function linksGeoJson(
  network: Network,
  resultsOf?: (link: Link, index: number) => FeatureProperties,
): string {
  const features = linksOf(network).map((link, index) => ({
    shape: link.shape,
    properties: {
      link: link.id,
      name: link.name ?? null,
      from: link.from,
      to: link.to,
      road_class: link.roadClass,
      lanes: link.lanes.length,
      length_m: link.lengthM,
      speed_limit_kmh: kmh(link.speedLimitMs),
      allow: classesOf(linkAllow(link)).join(' '),
      ways: link.wayIds?.join(' ') ?? null,
      ...resultsOf?.(link, index),
    },
  }));
  return collection(network, features);
}

export function junctionsGeoJson(network: Network, signals: readonly Signal[]): string {
  const cycles = new Map(signals.map(({ id, plan }) => [id, cycleS(plan)]));
  const features = junctionsOf(network).map(({ id, x, y, control, connectors, boundary }): Feature => {
    const signal = connectors.find((connector) => connector.signal !== undefined)?.signal;
    const properties = {
      junction: id,
      name: junctionName(network, id),
      control,
      signal: signal ?? null,
      cycle_s: signal === undefined ? null : (cycles.get(signal) ?? null),
      boundary: Boolean(boundary),
    };
    return { shape: [[x, y]], properties };
  });
  return collection(network, features);
}

export function connectorsGeoJson(network: Network): string {
  const features = junctionsOf(network).flatMap(({ id, connectors }) =>
    connectors.map((connector) => ({
      shape: connector.shape,
      properties: {
        connector: connector.id,
        junction: id,
        from_link: connector.fromLink,
        from_lane: connector.fromLane,
        to_link: connector.toLink,
        to_lane: connector.toLane,
        turn: connector.turn,
        length_m: connector.lengthM,
        signal: connector.signal ?? null,
        group: connector.group ?? null,
      },
    })),
  );
  return collection(network, features);
}

export function detectorsGeoJson(network: Network, detectors: readonly Detector[]): string {
  const features = detectors.map(({ id, link, positionM, lanes }) => {
    const { shape, lengthM } = network.graph.getEdgeAttributes(link);
    return {
      shape: [pointAlong(shape, (shapeLengthM(shape) * positionM) / lengthM)],
      properties: { detector: id, link, position_m: positionM, lane_indices: lanes?.join(' ') ?? null },
    };
  });
  return collection(network, features);
}

import type { Files } from '@cellway/formats';
import { InputError } from '@cellway/base';
import {
  addJunction,
  addLink,
  ALL_CLASSES,
  classMask,
  type Conflict,
  type Connector,
  createNetwork,
  createProjector,
  type Junction,
  type Link,
  type Network,
  type Point,
  type Projector,
  uniformLink,
} from '@cellway/network';
import * as z from 'zod';
import { checked, checkVersion, readSource } from './documents.ts';
import type { Source } from './source.ts';
import {
  CONFLICT_VALUES,
  type JunctionFeature,
  junctionFeature,
  type LinkFeature,
  linkFeature,
  NETWORK_VERSION,
  networkHead,
  YIELDERS,
} from './network-schema.ts';

function linkOf({ properties, geometry }: LinkFeature, { toMetres }: Projector): Link {
  const { lanes: count, laneDetails } = properties;
  const lanes = Array.from({ length: count }, (_, i) => {
    const { allow, arrows, speedLimitMs } = laneDetails?.[i] ?? {};
    return { allow: allow ? classMask(...allow) : ALL_CLASSES, arrows, speedLimitMs };
  });
  const localOnly = properties.localOnly && classMask(...properties.localOnly);
  return uniformLink({ ...properties, lanes, localOnly, shape: geometry.coordinates.map(toMetres) });
}

function conflictsOf(values: number[]): Conflict[] {
  const conflicts: Conflict[] = [];
  for (let i = 0; i < values.length; i += CONFLICT_VALUES) {
    conflicts.push({
      first: values[i],
      second: values[i + 1],
      firstM: [values[i + 2] / 100, values[i + 3] / 100],
      secondM: [values[i + 4] / 100, values[i + 5] / 100],
      merge: values[i + 6] === 1,
      yields: YIELDERS[values[i + 7]],
    });
  }
  return conflicts;
}

function junctionOf({ properties, geometry }: JunctionFeature, { toMetres }: Projector): Junction {
  const [x, y] = toMetres(geometry.coordinates);
  const connectors = properties.connectors.map((row): Connector => {
    const [id, fromLink, fromLane, toLink, toLane, lengthM, speedLimitMs, turn, offsetsCm, extras] = row;
    const shape: Point[] = [];
    for (let i = 1; i < offsetsCm.length; i += 2)
      shape.push([x + offsetsCm[i - 1] / 100, y + offsetsCm[i] / 100]);
    const { allow = ALL_CLASSES, stop, signal, group, waitAtM } = extras ?? {};
    return {
      id,
      fromLink,
      fromLane,
      toLink,
      toLane,
      lengthM,
      speedLimitMs,
      shape,
      turn,
      allow,
      stop,
      signal,
      group,
      waitAtM,
    };
  });
  const { id, control, boundary, conflicts } = properties;
  return { id, x, y, control, boundary, connectors, conflicts: conflictsOf(conflicts) };
}

function faultOf({ graph }: Network, { id, connectors, conflicts }: Junction): string | undefined {
  const hasLane = (linkId: string, end: 'from' | 'to', lane: number): boolean => {
    const link = graph.hasEdge(linkId) ? graph.getEdgeAttributes(linkId) : undefined;
    return link?.[end] === id && lane < link.lanes.length;
  };
  const loose = connectors.find(
    (c) =>
      !hasLane(c.fromLink, 'to', c.fromLane) || !hasLane(c.toLink, 'from', c.toLane) || c.shape.length < 2,
  );
  if (loose) return `its connector ${loose.id} joins lanes that are not there`;
  const isSound = ({ first, second, yields }: Conflict): boolean =>
    first !== second && !!connectors[first] && !!connectors[second] && !!yields;
  return conflicts.every(isSound) ? undefined : 'a conflict of it names a connector that is not there';
}

function featuresOf<T>(
  source: Source,
  features: z.output<typeof networkHead>['features'],
  type: string,
  schema: z.ZodType<T>,
): T[] {
  const compiled = z.compile(schema);
  const found: T[] = [];
  features.forEach((value, i) => {
    if (value?.geometry?.type !== type) return;
    const errorAt: Source['errorAt'] = (path, problem) => source.errorAt(['features', i, ...path], problem);
    found.push(checked({ value, errorAt }, compiled));
  });
  return found;
}

export function readNetwork(files: Files, file: string): Network {
  const source = readSource(files, file);
  checkVersion(
    source,
    (source.value as { cellway?: { version?: unknown } } | null)?.cellway?.version,
    NETWORK_VERSION,
  );
  const { cellway, features } = checked(source, networkHead);
  const network = createNetwork(cellway.drivingSide, cellway.projection);
  if (cellway.turnOnRed) network.turnOnRed = true;
  network.attribution = cellway.attribution;
  if (cellway.judgedAt) network.judgedAt = cellway.judgedAt;
  network.bannedPaths = cellway.bannedPaths.map(({ links, classes }) => ({
    links,
    classes: classMask(...classes),
  }));
  const projector = createProjector(cellway.projection);
  const damaged = (what: string, fault: string): InputError =>
    new InputError(
      `${file}: ${what}: ${fault}; import the map again, and alter lanes and turns under "changes" in the scenario`,
    );
  const junctions = featuresOf(source, features, 'Point', junctionFeature).map((feature) =>
    junctionOf(feature, projector),
  );
  const links = featuresOf(source, features, 'LineString', linkFeature).map((feature) =>
    linkOf(feature, projector),
  );
  if (junctions.length + links.length < features.length || links.length === 0)
    throw damaged('features', 'they must be links as lines and junctions as points');
  for (const junction of junctions) {
    if (network.graph.hasNode(junction.id)) throw damaged(`junction ${junction.id}`, 'it is there twice');
    addJunction(network, junction);
  }
  for (const link of links) {
    if (network.graph.hasEdge(link.id)) throw damaged(`link ${link.id}`, 'it is there twice');
    if (!network.graph.hasNode(link.from) || !network.graph.hasNode(link.to))
      throw damaged(`link ${link.id}`, 'a junction at its end is missing');
    addLink(network, link);
  }
  for (const link of links)
    if (link.reverse !== undefined && !network.graph.hasEdge(link.reverse)) link.reverse = undefined;
  for (const junction of junctions) {
    const fault = faultOf(network, junction);
    if (fault) throw damaged(`junction ${junction.id}`, fault);
  }
  return network;
}

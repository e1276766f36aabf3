// Finds the links and junctions that people name by id, street name or coordinate.
import { nameKey, quoted, quotedList } from '@cellway/formats';
import { InputError } from '@cellway/base';
import {
  bearingDeg,
  createProjector,
  distanceM,
  groupBy,
  type Junction,
  junctionsOf,
  type Link,
  linksOf,
  nearestOnShape,
  type Network,
  piecesOf,
  type Point,
} from '@cellway/network';
import { didYouMean } from './file/documents.ts';

export interface Coordinate {
  lon: number;
  lat: number;
  /** The way that traffic heads there, in degrees clockwise from north; both ways unless given. */
  bearing?: number;
}

/** A link's id, a street's name or a coordinate; or several of them. */
export type RoadName = string | Coordinate | (string | Coordinate)[];

/** A junction's id, a coordinate, or the names of streets that meet there. */
export type JunctionName = string | Coordinate | string[];

/** A coordinate farther from any road is a mistake. */
const FARTHEST_M = 100;
const WIDEST_BEARING_DEG = 60;

const streetsByNetwork = new WeakMap<Network, Map<string, string[]>>();

/** After links have been added to the network or taken from it. */
export function forgetStreets(network: Network): void {
  streetsByNetwork.delete(network);
}

function linksNamed(network: Network, name: string): Link[] {
  const { graph } = network;
  const pieces = piecesOf(network, name);
  if (pieces.length > 0) return pieces;
  let streets = streetsByNetwork.get(network);
  if (!streets) {
    streets = groupBy(graph.edges(), (id) => [nameKey(graph.getEdgeAttribute(id, 'name') ?? '')]);
    streets.delete('');
    streetsByNetwork.set(network, streets);
  }
  const ids = streets.get(nameKey(name));
  if (ids) return ids.map((id) => graph.getEdgeAttributes(id));
  const known = new Set(linksOf(network).flatMap((link) => [link.name ?? link.id, link.id]));
  throw new InputError(
    `the network has no link or street ${quoted(name)}; ${didYouMean(name, [...known], 'look it up in the network file')}`,
  );
}

function tooFar({ lon, lat, bearing }: Coordinate, what: string): InputError {
  const heading = bearing === undefined ? '' : ` that heads toward ${bearing}°`;
  return new InputError(
    `there is no ${what}${heading} within ${FARTHEST_M} m of longitude ${lon}, latitude ${lat}; check that the two are not swapped`,
  );
}

function pointOf(network: Network, { lon, lat }: Coordinate): Point {
  return createProjector(network.projection).toMetres([lon, lat]);
}

function linksAt(network: Network, place: Coordinate): Link[] {
  const point = pointOf(network, place);
  let [nearest, nearestM]: [Link | undefined, number] = [undefined, FARTHEST_M];
  for (const link of linksOf(network)) {
    const { offM, heading } = nearestOnShape(link.shape, point);
    if (!(offM < nearestM)) continue;
    const offDeg = Math.abs(((bearingDeg(heading) - (place.bearing ?? 0) + 540) % 360) - 180);
    if (place.bearing === undefined || offDeg <= WIDEST_BEARING_DEG) [nearest, nearestM] = [link, offM];
  }
  if (!nearest) throw tooFar(place, 'road');
  const bothWays = place.bearing === undefined && nearest.reverse !== undefined;
  return bothWays ? [nearest, network.graph.getEdgeAttributes(nearest.reverse)] : [nearest];
}

export function findLinks(network: Network, road: RoadName): Link[] {
  const links = [road]
    .flat()
    .flatMap((one) => (typeof one === 'string' ? linksNamed(network, one) : linksAt(network, one)));
  return [...new Set(links)];
}

function junctionOfStreets(network: Network, streets: string[]): Junction {
  const [first = [], ...others] = streets.map((street) =>
    linksNamed(network, street).flatMap((link) => [link.from, link.to]),
  );
  const ids = [...new Set(first)].filter((id) => others.every((ends) => ends.includes(id)));
  if (ids.length === 1) return network.graph.getNodeAttributes(ids[0]);
  const names = streets.map(quoted).join(' and ');
  throw new InputError(
    ids.length === 0
      ? `${names} do not meet; name streets that do, or give a coordinate`
      : `${names} meet more than once; choose from the junctions ${ids.slice(0, 12).join(', ')}`,
  );
}

export function findJunction(network: Network, name: JunctionName): Junction {
  if (Array.isArray(name)) return junctionOfStreets(network, name);
  if (typeof name === 'string') {
    if (network.graph.hasNode(name)) return network.graph.getNodeAttributes(name);
    throw new InputError(
      `the network has no junction ${quoted(name)}; give its id, a coordinate, or a list of two streets`,
    );
  }
  const point = pointOf(network, name);
  const offM = ({ x, y, connectors }: Junction): number =>
    connectors.length > 0 ? distanceM([x, y], point) : Infinity;
  const nearest = junctionsOf(network).reduce((best, other) => (offM(other) < offM(best) ? other : best));
  if (!(offM(nearest) < FARTHEST_M)) throw tooFar({ ...name, bearing: undefined }, 'junction');
  return nearest;
}

/** The one link that a name means. */
export function findLink(network: Network, name: string | Coordinate): Link {
  const links = findLinks(network, name);
  // A link that has been cut is entered by its first piece.
  if (links.length === 1 || (typeof name === 'string' && links[0] === piecesOf(network, name)[0]))
    return links[0];
  const ids = quotedList(
    links.map((link) => link.id),
    6,
  );
  throw new InputError(
    typeof name === 'string'
      ? `${quoted(name)} has ${links.length} links (${ids}); give the id of one, or a coordinate with a bearing`
      : `the road there runs both ways (${ids}); add a bearing, in degrees from north`,
  );
}

import { InputError, type Notices, type Progress } from '@cellway/base';
import {
  buildNetwork,
  type DrivingSide,
  type Moment,
  type Network,
  ROAD_CLASSES,
  shapeLengthM,
  type StreetMap,
} from '@cellway/network';
import { type Files, headOf, unpackedChunks } from '../files.ts';
import { applyBarriers } from './barriers.ts';
import { isWithin } from './clip.ts';
import { findControls } from './controls.ts';
import { countryAt } from './countries.ts';
import { describePieces } from './describe.ts';
import { type Bounds, OsmData } from './osm-data.ts';
import { readOsmXml } from './read-osm-xml.ts';
import { readOverpass } from './read-overpass.ts';
import { readPbf } from './read-pbf.ts';
import { findBans } from './restrictions.ts';
import { buildRoadGraph, type RoadGraph, type RoadNode } from './road-graph.ts';
import { findRoads, middleOf, type RoadFilter } from './roads.ts';
import { StreetTracer, type Traced } from './streets.ts';
import { Conditions } from './tags/conditions.ts';

export interface OsmOptions extends RoadFilter {
  /** In place of the country's. */
  drivingSide?: DrivingSide;
  /** The moment at which rules that change with the time are judged; 00:00 on a weekday unless given. */
  at?: Moment;
}

const TASK = 'importing the map';
/** A dead end within this share of the map's width from its edge is taken to go on. */
const EDGE_SHARE = 0.02;
/** Less than this between a junction and a barrier is only the street's mouth. */
const SHORTEST_BEFORE_BARRIER_M = 25;

/** By the first bytes, whatever the file is called. */
function readData(files: Files, path: string): OsmData {
  const head = headOf(files, path);
  if (head.length === 0) throw new InputError(`${path}: the file is empty; fetch or save it again`);
  const text = String.fromCharCode(...head.subarray(0, 256)).replace(/[\0\s\xef\xbb\xbf\xfe\xff]/g, '');
  const read = text.includes('OSMHeader')
    ? readPbf
    : text[0] === '<'
      ? readOsmXml
      : text[0] === '{'
        ? readOverpass
        : undefined;
  if (!read)
    throw new InputError(
      `${path}: this is no OpenStreetMap file; give .osm, .osm.gz, .osm.pbf or Overpass JSON`,
    );
  const data = new OsmData();
  read(unpackedChunks(files, path), path, data, files.unzlib);
  return data;
}

/** Tells the dead ends where a road goes on beyond the map. */
function boundaryTest(
  { nodes }: RoadGraph,
  declared: Bounds = [-180, -90, 180, 90],
): (node: RoadNode) => boolean {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { place, point } of nodes.values()) {
    if (!isWithin(place, declared)) continue;
    west = Math.min(west, point[0]);
    east = Math.max(east, point[0]);
    south = Math.min(south, point[1]);
    north = Math.max(north, point[1]);
  }
  const isInner = (value: number, low: number, high: number): boolean =>
    value >= low + EDGE_SHARE * (high - low) && value <= high - EDGE_SHARE * (high - low);
  // A main road does not simply end.
  return ({ isCut, point, arms }) =>
    isCut ||
    !isInner(point[0], west, east) ||
    !isInner(point[1], south, north) ||
    ROAD_CLASSES.indexOf(arms[0].piece.roadClass) <= ROAD_CLASSES.indexOf('secondary');
}

function withoutMouths(traced: readonly Traced[], map: StreetMap, notices: Notices): StreetMap {
  const isMouth = ({ street, nodes }: Traced): boolean =>
    Boolean(nodes[0].isBarred || nodes[nodes.length - 1].isBarred) &&
    shapeLengthM(street.shape) < SHORTEST_BEFORE_BARRIER_M;
  const mouths = new Set(traced.filter(isMouth).map(({ street }) => street.id));
  for (const id of mouths) notices.add('streets left out, as they end at a barrier within a few metres', id);
  const isGone = (link: string): boolean =>
    mouths.has(link) || (link[0] === '-' && mouths.has(link.slice(1)));
  return {
    ...map,
    streets: map.streets.filter(({ id }) => !mouths.has(id)),
    bans: map.bans.filter(({ links }) => !links.some(isGone)),
  };
}

function readStreets(
  files: Files,
  path: string,
  options: OsmOptions,
  conditions: Conditions,
  notices: Notices,
): StreetMap {
  const { bbox } = options;
  const data = readData(files, path);
  const country = countryAt(middleOf(data, bbox));
  const side = options.drivingSide ?? country.drivingSide;
  const reading = { side, conditions, notices };
  const graph = buildRoadGraph(data, findRoads(data, options, reading), bbox, notices);
  if (graph.pieces.length === 0) {
    const remedy = bbox
      ? 'check that the box is west,south,east,north'
      : 'fetch an area with streets, with their nodes';
    throw new InputError(`${path}: it has no roads for cars${bbox ? ' within the box' : ''}; ${remedy}`);
  }
  if (!country.code) notices.add('the map lies in no country, so it gets common speed limits and rules');
  const filters = applyBarriers(graph, data.ways, reading);
  const traced = new StreetTracer(
    graph,
    new Set(filters.map(({ node }) => node)),
    describePieces(graph.pieces, { side, limits: country.limits }, notices),
    findControls(graph, notices),
    boundaryTest(graph, data.bounds),
  ).trace();
  const map = {
    streets: traced.map(({ street }) => street),
    bans: findBans({ relations: data.restrictions, filters }, graph, traced, reading),
    drivingSide: side,
    projection: { origin: graph.origin },
    amongEquals: country.amongEquals,
    turnOnRed: country.turnOnRed,
    yieldsRoundBends: true,
  };
  return withoutMouths(traced, map, notices);
}

/** Reads `.osm`, `.osm.gz`, `.osm.pbf` or Overpass JSON. */
export function readOsm(
  files: Files,
  path: string,
  notices: Notices,
  options: OsmOptions = {},
  progress?: Progress,
): Network {
  progress?.(TASK, 0);
  const conditions = new Conditions(options.at ?? { timeS: 0 }, notices);
  const streets = readStreets(files, path, options, conditions, notices);
  progress?.(TASK, 0.5);
  const network = buildNetwork(streets, notices);
  progress?.(TASK, 1);
  if (network.graph.size === 0)
    throw new InputError(`${path}: its roads are too short to drive on; fetch a larger area`);
  return {
    ...network,
    ...(streets.turnOnRed && { turnOnRed: true }),
    attribution: '© OpenStreetMap contributors',
    judgedAt: conditions.judgedAt,
  };
}

import { InputError, type Notices, type Progress } from '@cellway/base';
import { buildNetwork, type DrivingSide, type Network, ROAD_CLASSES, type StreetMap } from '@cellway/network';
import { type Files, headOf, unpackedChunks } from '../files.ts';
import { findControls } from './controls.ts';
import { countryAt } from './countries.ts';
import { describePieces } from './describe.ts';
import { type Bounds, OsmData } from './osm-data.ts';
import { readOsmXml } from './read-osm-xml.ts';
import { readOverpass } from './read-overpass.ts';
import { readPbf } from './read-pbf.ts';
import { findBans } from './restrictions.ts';
import { buildRoadGraph, isWithin, type RoadFilter, type RoadGraph, type RoadNode } from './road-graph.ts';
import { StreetTracer } from './streets.ts';

export interface OsmOptions extends RoadFilter {
  /** In place of the country's. */
  drivingSide?: DrivingSide;
}

const TASK = 'importing the map';
/** A dead end within this share of the map's width from its edge is taken to go on. */
const EDGE_SHARE = 0.02;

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

function innerBounds({ nodes }: RoadGraph, declared: Bounds = [-180, -90, 180, 90]): Bounds {
  let [west, south, east, north] = [180, 90, -180, -90];
  for (const { place } of nodes.values()) {
    if (!isWithin(place, declared)) continue;
    west = Math.min(west, place[0]);
    east = Math.max(east, place[0]);
    south = Math.min(south, place[1]);
    north = Math.max(north, place[1]);
  }
  const [marginLon, marginLat] = [EDGE_SHARE * (east - west), EDGE_SHARE * (north - south)];
  return [west + marginLon, south + marginLat, east - marginLon, north - marginLat];
}

function readStreets(files: Files, path: string, options: OsmOptions, notices: Notices): StreetMap {
  const data = readData(files, path);
  const graph = buildRoadGraph(data, options, notices);
  if (graph.pieces.length === 0) {
    const remedy = options.bbox
      ? 'check that the box is west,south,east,north'
      : 'fetch an area with streets, with their nodes';
    throw new InputError(
      `${path}: it has no roads for cars${options.bbox ? ' within the box' : ''}; ${remedy}`,
    );
  }
  const country = countryAt(graph.origin);
  if (!country.code) notices.add('the map lies in no country, so it gets common speed limits and rules');
  const side = options.drivingSide ?? country.drivingSide;
  const inner = innerBounds(graph, data.bounds);
  // A main road does not simply end.
  const isBoundary = ({ isCut, place, arms }: RoadNode): boolean =>
    isCut ||
    !isWithin(place, inner) ||
    ROAD_CLASSES.indexOf(arms[0].piece.roadClass) <= ROAD_CLASSES.indexOf('secondary');
  const descriptions = describePieces(graph.pieces, { side, limits: country.limits }, notices);
  const traced = new StreetTracer(graph, descriptions, findControls(graph, notices), isBoundary).trace();
  return {
    streets: traced.map(({ street }) => street),
    bans: findBans(data.restrictions, graph, traced, notices),
    drivingSide: side,
    projection: { origin: graph.origin },
    amongEquals: country.amongEquals,
    turnOnRed: country.turnOnRed,
  };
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
  const streets = readStreets(files, path, options, notices);
  progress?.(TASK, 0.5);
  const network = buildNetwork(streets, notices);
  progress?.(TASK, 1);
  if (network.graph.size === 0)
    throw new InputError(`${path}: its roads are too short to drive on; fetch a larger area`);
  return {
    ...network,
    ...(streets.turnOnRed && { turnOnRed: true }),
    attribution: '© OpenStreetMap contributors',
  };
}

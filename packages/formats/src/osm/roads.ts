// Which of a file's ways are roads to drive on.
import type { Notices } from '@cellway/base';
import { type DrivingSide, longitudeNear, type LonLat, type RoadClass } from '@cellway/network';
import { isWithin } from './clip.ts';
import type { Bounds, OsmData, Way } from './osm-data.ts';
import { hasUnreadAccess } from './tags/access.ts';
import type { Conditions } from './tags/conditions.ts';
import { roadClassOf, type Traffic, trafficOn } from './tags/directions.ts';
import { Rules } from './tags/rules.ts';

export interface RoadFilter {
  bbox?: Bounds;
  /** Also keep service roads. */
  service?: boolean;
}

export interface Road {
  way: Way;
  roadClass: RoadClass;
  rules: Rules;
  traffic: Traffic;
}

/** What reading a way's tags depends on. */
export interface Reading {
  side: DrivingSide;
  conditions: Conditions;
  notices: Notices;
}

/** Roads of sorts. Footways, cycleways and the like need no mention. */
const MINOR_ROADS = ['service', 'track', 'construction', 'raceway', 'bus_guideway'];

function roadOf(way: Way, filter: RoadFilter, { side, conditions, notices }: Reading): Road | undefined {
  const { tags, id } = way;
  const roadClass = roadClassOf(tags);
  const leaveOut = (what: string): undefined => void notices.add(`${what} left out`, id);
  if (!roadClass || (roadClass === 'service' && !filter.service))
    return MINOR_ROADS.includes(tags.highway!) ? leaveOut('service roads, tracks and the like') : undefined;
  if (tags.area === 'yes') return leaveOut('squares drawn as areas');
  const rules = new Rules(id, tags, conditions);
  if (hasUnreadAccess(rules)) notices.add('roads with an access tag or a size limit that cannot be read', id);
  const traffic = trafficOn(rules, side);
  if (traffic.forward.allow | traffic.backward.allow) return { way, roadClass, rules, traffic };
  return leaveOut(
    traffic.flow === 'changing'
      ? 'roads whose direction changes at hours that the map does not give'
      : 'private and closed roads',
  );
}

/** By id, so that the order of the file changes nothing. */
export function findRoads({ ways }: OsmData, filter: RoadFilter, reading: Reading): Road[] {
  const roads: Road[] = [];
  ways
    .sort((a, b) => a.id - b.id)
    .forEach((way, i) => {
      const road = way.id === ways[i - 1]?.id ? undefined : roadOf(way, filter, reading);
      if (road) roads.push(road);
    });
  return roads;
}

export function meanPlace(places: readonly LonLat[]): LonLat {
  let [lon, lat] = [0, 0];
  for (const place of places) {
    lon += longitudeNear(place[0], places[0][0]);
    lat += place[1];
  }
  return [longitudeNear(lon / places.length, 0), lat / places.length];
}

/** Where the roads lie, which decides the country. It is needed before their tags can be read. */
export function middleOf(data: OsmData, box?: Bounds): LonLat {
  const places: LonLat[] = [];
  for (const { tags, nodes } of data.ways) {
    if (!roadClassOf(tags)) continue;
    const place = data.placeOf(nodes[0]) ?? data.placeOf(nodes[nodes.length - 1]);
    if (place && (!box || isWithin(place, box))) places.push(place);
  }
  return meanPlace(places.length > 0 ? places : [box ? [box[0], box[1]] : [0, 0]]);
}

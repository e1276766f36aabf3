// Zones as a GIS exports them: GeoJSON polygons or points.
import { nameKey, quoted, quotedList } from '@cellway/formats';
import { InputError } from '@cellway/base';
import {
  createProjector,
  linksOf,
  type LonLat,
  type Network,
  pointAlong,
  shapeLengthM,
} from '@cellway/network';
import { bbox, booleanPointInPolygon, centroid } from '@turf/turf';
import Flatbush from 'flatbush';
import type { MultiPolygon, Polygon } from 'geojson';
import * as z from 'zod';
import { checked } from '../file/documents.ts';
import type { Source } from '../file/source.ts';
import type { Zones } from './zones.ts';

const DEGREES = 'give longitude and latitude in degrees: export the layer in EPSG:4326';
const position = z
  .tuple(
    [z.number().min(-180, DEGREES).max(180, DEGREES), z.number().min(-90, DEGREES).max(90, DEGREES)],
    z.number().nullable(),
  )
  .transform(([lon, lat]): LonLat => [lon, lat]);
const ring = z
  .array(position)
  .min(3)
  .transform((places) => [...places, places[0]]);
const rings = z.array(ring).min(1);

const collection = z.object({
  features: z.array(
    z.object({
      id: z.union([z.string(), z.number()]).nullish(),
      properties: z.record(z.string(), z.unknown()).nullish(),
      geometry: z.discriminatedUnion('type', [
        z.object({ type: z.literal('Point'), coordinates: position }),
        z.object({ type: z.literal('Polygon'), coordinates: rings }),
        z.object({ type: z.literal('MultiPolygon'), coordinates: z.array(rings).min(1) }),
      ]),
    }),
  ),
});

type ZoneFeature = z.output<typeof collection>['features'][number];

const ID_KEYS = ['zone', 'zoneid', 'taz', 'tazid', 'id', 'no', 'code', 'name'];

function idOf({ id, properties }: ZoneFeature, property?: string): string {
  const names = Object.keys(properties ?? {});
  const keys = names.map(nameKey);
  const at = (property ? [nameKey(property)] : ID_KEYS).map((key) => keys.indexOf(key)).find((i) => i >= 0);
  const value = at === undefined ? (property ? undefined : id) : properties![names[at]];
  if (typeof value === 'number' || (typeof value === 'string' && value.trim())) return String(value).trim();
  throw new InputError(
    `it has no ${property ? quoted(property) : 'id'}; under "zoneProperty", name the one of ${quotedList(names)} that the tables use`,
  );
}

/** Gives a function that lists the links whose middles lie in an area. */
function linksByArea(network: Network): (area: Polygon | MultiPolygon) => string[] {
  const [links, { toLonLat }] = [linksOf(network), createProjector(network.projection)];
  const middles = links.map(({ shape }) => toLonLat(pointAlong(shape, shapeLengthM(shape) / 2)));
  const index = new Flatbush(links.length);
  for (const [lon, lat] of middles) index.add(lon, lat);
  index.finish();
  return (area) => {
    const [west, south, east, north] = bbox(area);
    const inside = index.search(west, south, east, north, (i) => booleanPointInPolygon(middles[i], area));
    return inside.sort((a, b) => a - b).map((i) => links[i].id);
  };
}

export function addZoneFile(zones: Zones, source: Source, idProperty?: string): void {
  const linksIn = linksByArea(zones.network);
  checked(source, collection).features.forEach((feature, i) => {
    try {
      const [id, { geometry }] = [idOf(feature, idProperty), feature];
      const links = geometry.type === 'Point' ? [] : linksIn(geometry);
      const middle = centroid(geometry).geometry.coordinates as LonLat;
      if (links.length > 0) return zones.add(zones.joined({ id, links, isArea: true }, middle));
      if (geometry.type !== 'Point')
        zones.notices.add('zones with no street in them, put on the nearest road', id);
      zones.add(zones.atPoint(id, middle));
    } catch (error) {
      throw error instanceof InputError ? source.errorAt(['features', i], error.message) : error;
    }
  });
}

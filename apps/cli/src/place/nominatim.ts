import { type Bounds, quoted } from '@cellway/formats';
import { InputError } from '@cellway/base';
import * as z from 'zod';
import { PassingFault, type Service } from './service.ts';

export interface Place {
  name: string;
  /** An outline, where the place has one and is not only a point. */
  outline?: { type: 'relation' | 'way'; id: number };
  bounds: Bounds;
  /** Other places of the same name. */
  others: string[];
}

/** Nominatim ranks continents 2, countries 4 and states 8. */
const LEAST_RANK = 5;

const degrees = z.coerce.number().min(-180).max(180);
const results = z.array(
  z.object({
    display_name: z.string(),
    osm_type: z.string().optional(),
    osm_id: z.coerce.number().int().positive().optional(),
    category: z.string().optional(),
    place_rank: z.number().optional(),
    boundingbox: z.tuple([degrees, degrees, degrees, degrees]),
  }),
);

export function searchUrl({ url }: Service, name: string): URL {
  const search = new URL(url);
  search.pathname = `${search.pathname.replace(/\/(search\/?)?$/, '')}/search`;
  for (const [key, value] of Object.entries({ q: name, format: 'jsonv2', limit: '5' }))
    search.searchParams.set(key, value);
  return search;
}

function parseResults(body: Buffer): z.output<typeof results> {
  try {
    return results.parse(JSON.parse(body.toString()));
  } catch {
    throw new PassingFault('its reply is no list of places');
  }
}

/** The best match that is a settlement or a district, and not a shop or street of that name. */
export function readPlace(body: Buffer, name: string): Place {
  const all = parseResults(body);
  const found = all.filter(({ category }) => category === 'boundary' || category === 'place');
  if (found.length === 0) {
    const fault = all.length > 0 ? `is no town or district, but ${all[0].display_name}` : 'was not found';
    throw new InputError(`${quoted(name)} ${fault}; check the spelling, or add the country after a comma`);
  }
  const [{ display_name, osm_type: type, osm_id: id, place_rank = LEAST_RANK, boundingbox }, ...others] =
    found;
  if (place_rank < LEAST_RANK)
    throw new InputError(
      `${display_name} is too large to download; name a town in it, or import an .osm.pbf extract`,
    );
  const [south, north, west, east] = boundingbox;
  return {
    name: display_name,
    outline: id && (type === 'relation' || type === 'way') ? { type, id } : undefined,
    bounds: [west, south, east, north],
    others: [...new Set(others.map((other) => other.display_name))].filter((other) => other !== display_name),
  };
}

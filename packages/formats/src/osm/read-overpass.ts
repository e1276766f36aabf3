import { InputError } from '@cellway/base';
import { JSONParser } from '@streamparser/json';
import * as z from 'zod';
import { slices } from '../files.ts';
import type { OsmData } from './osm-data.ts';

const MOST_DEPTH = 64;

const place = z.object({ lon: z.number(), lat: z.number() });
const elementSchema = z.object({
  type: z.string(),
  id: z.number(),
  lon: z.number().optional(),
  lat: z.number().optional(),
  tags: z.record(z.string(), z.coerce.string()).optional(),
  nodes: z.array(z.number()).optional(),
  geometry: z.array(place.nullable()).optional(),
  members: z.array(z.object({ type: z.string(), ref: z.number(), role: z.string().default('') })).optional(),
});

function addElement(value: unknown, index: unknown, data: OsmData): void {
  const parsed = elementSchema.safeParse(value);
  if (!parsed.success)
    throw new InputError(`element ${String(index)} is not as Overpass writes it; fetch the map again`);
  const { type, id, lon = NaN, lat = NaN, tags, nodes = [], geometry, members = [] } = parsed.data;
  if (type === 'node') data.addNode(id, lon, lat, tags);
  else if (type === 'relation' && tags) data.addRelation({ id, members, tags });
  else if (type === 'way' && tags) {
    data.addWay({ id, nodes, tags });
    geometry?.forEach((point, i) => point && data.addNode(nodes[i], point.lon, point.lat));
  }
}

export function readOverpass(chunks: Iterable<Uint8Array>, file: string, data: OsmData): void {
  const parser = new JSONParser({ paths: ['$.elements.*', '$.remark'], keepStack: false });
  let depth = 0;
  parser.onToken = ({ value, token }) => {
    // The first four tokens are the braces and brackets.
    if (token < 4) depth += value === '{' || value === '[' ? 1 : -1;
    if (depth > MOST_DEPTH)
      throw new InputError(`it nests more than ${MOST_DEPTH} deep; check where it came from`);
  };
  parser.onValue = ({ key, value }) => {
    if (key !== 'remark') return addElement(value, key, data);
    if (String(value).includes('error'))
      throw new InputError(`the download broke off (${String(value).slice(0, 120)}); fetch a smaller area`);
  };
  try {
    for (const chunk of chunks) for (const slice of slices(chunk)) parser.write(slice);
    if (!parser.isEnded) parser.end();
  } catch (error) {
    if (error instanceof InputError && error.message.startsWith(file)) throw error;
    const fault =
      error instanceof InputError ? error.message : 'the JSON is broken or cut short; fetch the map again';
    throw new InputError(`${file}: ${fault}`);
  }
}

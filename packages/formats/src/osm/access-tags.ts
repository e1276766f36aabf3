// Which ways are roads, who may use them, and in which direction.
import { ALL_CLASSES, type ClassMask, classMask, ROAD_CLASSES, type RoadClass } from '@cellway/network';
import type { Tags } from './osm-data.ts';

/** OpenStreetMap's words for the classes. */
export const CLASSES_BY_WORD = new Map<string, ClassMask>([
  ['motorcar', classMask('car', 'van')],
  ['goods', classMask('van')],
  ['hgv', classMask('lorry')],
  ['bus', classMask('bus')],
  ['psv', classMask('bus')],
  ['emergency', classMask('emergency')],
  ['motor_vehicle', ALL_CLASSES],
  ['vehicle', ALL_CLASSES],
]);

export const BUS_LANE = classMask('bus', 'emergency');
const GENERAL_KEYS = ['motorcar', 'motor_vehicle', 'vehicle', 'access'];

export function roadClassOf({ highway = '' }: Tags): RoadClass | undefined {
  const name = highway === 'road' || highway === 'busway' ? 'unclassified' : highway.replace(/_link$/, '');
  return ROAD_CLASSES.find((roadClass) => roadClass === name);
}

const BUS_KEYS = ['bus', 'psv', ...GENERAL_KEYS];
const CLOSING_VALUES = ['no', 'private', 'agricultural', 'forestry'];
const [SMALL_VEHICLES, LORRIES] = [classMask('car', 'van', 'emergency'), classMask('lorry')];

/** By the first of these keys that is given. */
function isOpen(tags: Tags, keys: readonly string[]): boolean {
  for (const key of keys) {
    const value = tags[key];
    if (value !== undefined) return !CLOSING_VALUES.includes(value);
  }
  return tags.highway !== 'busway';
}

export function allowedClasses(tags: Tags): ClassMask {
  const buses = tags.highway === 'busway' || isOpen(tags, BUS_KEYS) ? BUS_LANE : 0;
  if (!isOpen(tags, GENERAL_KEYS)) return buses;
  return SMALL_VEHICLES | buses | (isOpen(tags, ['hgv']) ? LORRIES : 0);
}

function isRing({ junction }: Tags): boolean {
  return junction === 'roundabout' || junction === 'circular';
}

/** `changing` is a road whose one direction depends on the time of day. */
export function directionOf(tags: Tags): 'forward' | 'backward' | 'both' | 'changing' {
  const oneway = tags['oneway:motor_vehicle'] ?? tags.oneway;
  if (oneway === '-1' || oneway === 'reverse') return 'backward';
  if (oneway === 'yes' || oneway === 'true' || oneway === '1') return 'forward';
  if (oneway === 'reversible') return 'changing';
  if (oneway === 'no' || oneway === 'false' || oneway === '0') return 'both';
  return isRing(tags) || tags.highway === 'motorway' ? 'forward' : 'both';
}

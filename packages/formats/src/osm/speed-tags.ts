import { KMH_PER_MS, type Notices, round } from '@cellway/base';
import type { RoadClass } from '@cellway/network';
import { KMH_PER_MPH, type Limits, limitsIn } from './countries.ts';
import type { Tags } from './osm-data.ts';

const WALKING_KMH = 7;
/** What traffic drives where there is no limit. */
const UNLIMITED_KMH = 140;
const KMH_PER_KNOT = 1.852;
/** Where the limit changes or is unknown, these say so and are no mistake. */
const NO_FIGURE = ['signals', 'variable', 'default', 'implicit', 'unknown', 'unposted', '0'];

function zoneKmh(country: string, zone: string): number | undefined {
  const limits = limitsIn(country);
  const figure = /^zone:?(\d+)$|^(\d+)$/.exec(zone);
  if (figure)
    return Number(figure[1] ?? figure[2]) * (['GB', 'UK', 'US'].includes(country) ? KMH_PER_MPH : 1);
  if (/^(urban|nsl_restricted)/.test(zone)) return limits.urban;
  if (/^(rural|nsl_single|national|trunk)/.test(zone)) return limits.rural;
  if (/^(motorway|nsl_dual|expressway)/.test(zone)) return limits.motorway;
  return zone === 'living_street' || zone === 'walk' ? WALKING_KMH : zone === 'bicycle_road' ? 30 : undefined;
}

/** Of several values, the first. */
function parseSpeedKmh(text: string): number | undefined {
  const value = text.split(/[;|]/)[0].trim().toLowerCase();
  if (value === 'walk') return WALKING_KMH;
  if (value === 'none') return UNLIMITED_KMH;
  const zone = /^([a-z]{2})(?:-\w+)?:(.+)$/.exec(value);
  const figure = /^(\d+(?:[.,]\d+)?)\s*(km\/?h|kph|kmph|mph|knots)?$/.exec(value);
  const unitKmh = figure?.[2] === 'mph' ? KMH_PER_MPH : figure?.[2] === 'knots' ? KMH_PER_KNOT : 1;
  const kmh = zone
    ? zoneKmh(zone[1].toUpperCase(), zone[2])
    : Number(figure?.[1].replace(',', '.')) * unitKmh;
  return kmh !== undefined && kmh >= 1 && kmh <= 300 ? kmh : undefined;
}

export interface Setting {
  roadClass: RoadClass;
  ramp: boolean;
  isInTown: boolean;
  limits: Limits;
}

function defaultKmh({ roadClass, ramp, isInTown, limits }: Setting): number {
  if (roadClass === 'motorway') return ramp ? 60 : limits.motorway;
  if (roadClass === 'living_street') return 10;
  if (roadClass === 'service') return 20;
  if (roadClass === 'residential') return Math.min(limits.urban, 40);
  if (ramp) return Math.min(limits.urban, 50);
  if (roadClass === 'trunk') return isInTown ? Math.min(limits.rural, 70) : limits.rural;
  if (isInTown) return limits.urban;
  // Small country roads are driven well below the limit that the law gives them.
  return Math.min(limits.rural, roadClass === 'unclassified' ? 60 : roadClass === 'tertiary' ? 70 : 90);
}

export function speedLimitMs(
  tags: Tags,
  direction: 'forward' | 'backward',
  setting: Setting,
  notices: Notices,
): number {
  const text = tags[`maxspeed:${direction}`] ?? tags.maxspeed;
  let kmh = text === undefined ? undefined : parseSpeedKmh(text);
  if (text !== undefined && kmh === undefined && !NO_FIGURE.includes(text.trim()) && direction === 'forward')
    notices.add(`roads whose limit "${text.slice(0, 30)}" cannot be read, given the default`);
  kmh ??= parseSpeedKmh(tags['maxspeed:type'] ?? tags['zone:maxspeed'] ?? tags['source:maxspeed'] ?? '');
  if (kmh === undefined && direction === 'forward')
    notices.add('roads with no speed limit, given one by class and country');
  return round((kmh ?? defaultKmh(setting)) / KMH_PER_MS, 2);
}

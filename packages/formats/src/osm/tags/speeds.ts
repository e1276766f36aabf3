import { KMH_PER_MS, type Notices, round } from '@cellway/base';
import type { RoadClass } from '@cellway/network';
import { KMH_PER_MPH, type Limits, limitsIn } from '../countries.ts';
import type { Direction, Place, Rules } from './rules.ts';
import { CAR } from './vehicles.ts';

const WALKING_KMH = 7;
/** What traffic drives where there is no limit. */
const UNLIMITED_KMH = 140;
const URBAN_MOTORWAY_KMH = 80;
const KMH_PER_KNOT = 1.852;
/** Where the limit changes or is unknown, these say so and are no mistake. */
const NO_FIGURE = ['signals', 'variable', 'default', 'implicit', 'unknown', 'unposted', '0'];

/** `region` is a country's code, or that of a part of it such as `BE-BRU`. */
function zoneKmh(region: string, zone: string): number | undefined {
  const limits = limitsIn(region);
  const figure = /^(?:zone:?)?(\d+)(?: ?mph)?$/.exec(zone);
  if (figure) return Number(figure[1]) * (/^(GB|UK|US)/.test(region) ? KMH_PER_MPH : 1);
  if (/^urban_(motorway|trunk)/.test(zone)) return URBAN_MOTORWAY_KMH;
  if (/^(urban|nsl_restricted)/.test(zone)) return limits.urban;
  if (/^(rural|nsl_single|nsl$|national)/.test(zone)) return limits.rural;
  if (/^(trunk|motorroad|expressway)/.test(zone)) return limits.trunk;
  if (/^(motorway|nsl_dual|express)/.test(zone)) return limits.motorway;
  if (/^(living_street|pedestrian_zone)$/.test(zone)) return limits.livingStreet ?? WALKING_KMH;
  return zone === 'walk' ? WALKING_KMH : /^(bicycle_road|cyclestreet|school)$/.test(zone) ? 30 : undefined;
}

/** Of several values, the first. */
function parseSpeedKmh(text: string): number | undefined {
  const value = text.split(/[;|]/)[0].trim().toLowerCase();
  if (value === 'walk') return WALKING_KMH;
  if (value === 'none') return UNLIMITED_KMH;
  const zone = /^([a-z]{2}(?:-\w+)?):(.+)$/.exec(value);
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

const inMs = (kmh: number): number => round(kmh / KMH_PER_MS, 2);

/** The limit for cars that a `maxspeed` tag gives a direction or a lane. */
export function signedLimitMs(rules: Rules, place: Place): number | undefined {
  const text = rules.find('maxspeed', { vehicle: CAR }, place)?.value;
  const kmh = text === undefined ? undefined : parseSpeedKmh(text);
  return kmh && inMs(kmh);
}

/** Guesses are reported only if `notices` is given, so that a road counts once. */
export function speedLimitMs(
  rules: Rules,
  direction: Direction,
  setting: Setting,
  notices?: Notices,
): number {
  const { tags } = rules;
  if (rules.all.some(({ topic, mode }) => topic === 'maxspeed' && !CAR.modes.includes(mode)))
    notices?.add('speed limits for lorries or buses left out, as all get that for cars', rules.id);
  const signedMs = signedLimitMs(rules, { direction });
  if (signedMs !== undefined) return signedMs;
  const text = rules.find('maxspeed', { vehicle: CAR }, { direction })?.value;
  if (text !== undefined && !NO_FIGURE.includes(text))
    notices?.add(`roads whose limit "${text.slice(0, 30)}" cannot be read, given the default`);
  const zone =
    tags['maxspeed:type'] ?? tags['zone:maxspeed'] ?? tags['source:maxspeed'] ?? tags['zone:traffic'];
  const kmh = zone === undefined ? undefined : parseSpeedKmh(zone);
  if (kmh === undefined) notices?.add('roads with no speed limit, given one by class and country');
  return inMs(kmh ?? defaultKmh(setting));
}

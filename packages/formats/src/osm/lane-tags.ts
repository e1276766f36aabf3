import type { Notices } from '@cellway/base';
import {
  type ClassMask,
  type DrivingSide,
  type Lane,
  MOST_LANES,
  type RoadClass,
  type Turn,
} from '@cellway/network';
import { BUS_LANE } from './access-tags.ts';
import type { Way } from './osm-data.ts';

export type Direction = 'forward' | 'backward';

const ARROWS = new Map<string, Turn>([
  ['through', 'straight'],
  ['reverse', 'u-turn'],
  ...['', 'slight_', 'sharp_'].flatMap((how) =>
    (['left', 'right'] as const).map((turn) => [how + turn, turn] as const),
  ),
]);

function countOf(text: string | undefined): number | undefined {
  const count = Math.floor(Number(text?.split(';')[0]));
  return count >= 1 && count <= 2 * MOST_LANES ? count : undefined;
}

function listedLanes({ tags }: Way, suffix: string): number | undefined {
  return tags[`turn:lanes${suffix}`]?.split('|').length;
}

export function oneWayLaneCount(way: Way, roadClass: RoadClass, ramp: boolean): number {
  const isMain = !ramp && (roadClass === 'motorway' || roadClass === 'trunk' || roadClass === 'primary');
  return Math.min(countOf(way.tags.lanes) ?? listedLanes(way, '') ?? (isMain ? 2 : 1), MOST_LANES);
}

export function twoWayLaneCounts(
  way: Way,
  notices: Notices,
): { forward: number; backward: number; narrow: boolean } {
  const { tags, id } = way;
  const all = countOf(tags.lanes);
  const through = all === undefined ? undefined : all - (countOf(tags['lanes:both_ways']) ?? 0);
  let [forward, backward] = [countOf(tags['lanes:forward']), countOf(tags['lanes:backward'])];
  if (through === undefined)
    [forward, backward] = [
      forward ?? listedLanes(way, ':forward'),
      backward ?? listedLanes(way, ':backward'),
    ];
  else if (forward === undefined && backward === undefined) {
    if (through > 1 && through % 2 === 1)
      notices.add('two-way roads with an odd number of lanes, given the spare one forward', id);
    [forward, backward] = [Math.ceil(through / 2), Math.floor(through / 2)];
  } else if (forward === undefined) forward = through - backward!;
  else if (backward === undefined) backward = through - forward;
  else if (forward + backward !== through)
    notices.add('roads whose lanes do not add up, given those of each direction', id);
  const bounded = (count = 1): number => Math.min(Math.max(count, 1), MOST_LANES);
  return {
    forward: bounded(forward),
    backward: bounded(backward),
    narrow: through === 1 || tags.oneway === 'alternating',
  };
}

export interface LaneSetting {
  count: number;
  allow: ClassMask;
  side: DrivingSide;
  /** Absent on a one-way road. */
  direction?: Direction;
}

/** A tag's entries from the kerb outward. The map lists them from left to right as the driver sees them. */
function perLane(
  { tags, id }: Way,
  key: string,
  { count, side, direction }: LaneSetting,
  notices: Notices,
): string[] {
  const entries = (direction ? tags[`${key}:${direction}`] : (tags[key] ?? tags[`${key}:forward`]))?.split(
    '|',
  );
  if (entries && entries.length !== count)
    notices.add(`${key} tags left out, as they list the wrong number of lanes`, id);
  if (entries?.length !== count) return [];
  return side === 'right' ? entries.reverse() : entries;
}

function busLanes(way: Way, setting: LaneSetting, notices: Notices): boolean[] {
  const listed = ['bus:lanes', 'psv:lanes'].flatMap((key) => perLane(way, key, setting, notices));
  const suffix = setting.direction ? `:${setting.direction}` : '';
  const atKerb = countOf(way.tags[`lanes:bus${suffix}`] ?? way.tags[`lanes:psv${suffix}`]) ?? 0;
  const reserved = Array.from({ length: setting.count }, (_, i) =>
    listed.length > 0 ? listed[i] === 'designated' : i < atKerb,
  );
  return reserved.every(Boolean) ? [] : reserved;
}

function arrowsOf(painted: string | undefined): Turn[] | undefined {
  if (!painted) return undefined;
  const arrows = [...new Set(painted.split(';').flatMap((word) => ARROWS.get(word.trim()) ?? []))];
  return arrows.length > 0 ? arrows : undefined;
}

export function lanesOf(way: Way, setting: LaneSetting, notices: Notices): Lane[] {
  const painted = perLane(way, 'turn:lanes', setting, notices);
  const reserved = setting.count > 1 ? busLanes(way, setting, notices) : [];
  const lanes = new Array<Lane>(setting.count);
  for (let i = 0; i < lanes.length; i++)
    lanes[i] = { allow: reserved[i] ? BUS_LANE : setting.allow, arrows: arrowsOf(painted[i]) };
  return lanes;
}

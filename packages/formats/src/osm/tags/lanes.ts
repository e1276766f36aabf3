// One direction of a way, lane by lane: who may use each, its arrows and its limit.
import type { Notices } from '@cellway/base';
import type { Carriageway, DrivingSide, Lane, Turn } from '@cellway/network';
import { type Access, whoMayPass } from './access.ts';
import type { BusLanes } from './bus-lanes.ts';
import { isBusway, usualClasses } from './directions.ts';
import { withoutCycleLanes } from './lane-counts.ts';
import type { Direction, Place, Rules } from './rules.ts';
import { signedLimitMs } from './speeds.ts';
import { BUS, CAR, EMERGENCY } from './vehicles.ts';

const ARROWS = new Map<string, Turn>([
  ['through', 'straight'],
  ['reverse', 'u-turn'],
  ...['', 'slight_', 'sharp_'].flatMap((how) =>
    (['left', 'right'] as const).map((turn) => [how + turn, turn] as const),
  ),
]);

export interface LaneSetting {
  direction: Direction;
  count: number;
  /** Of the direction as a whole. */
  access: Access;
  buses?: BusLanes;
  side: DrivingSide;
  /** It is a one-way road's own direction, which lists need not name. */
  isSole: boolean;
}

/** Lanes count from the kerb. The map lists them from left to right as the driver sees them. */
function placeOf(
  lane: number,
  rules: Rules,
  { direction, count, side, isSole }: LaneSetting,
): Required<Place> {
  return {
    direction,
    lane(entries, listed) {
      const own = entries.length === count ? entries : withoutCycleLanes(entries, rules, listed);
      return own.length === count && (listed || isSole)
        ? own[side === 'right' ? count - 1 - lane : lane]
        : undefined;
    },
  };
}

function arrowsOf(painted: string | undefined): Turn[] | undefined {
  if (!painted) return undefined;
  const arrows = [...new Set(painted.split(';').flatMap((word) => ARROWS.get(word.trim()) ?? []))];
  return arrows.length > 0 ? arrows : undefined;
}

function paint(lanes: Lane[], rules: Rules, setting: LaneSetting, notices: Notices): void {
  const { direction, isSole } = setting;
  const own = rules.tags[direction === 'forward' ? 'turn:lanes:forward' : 'turn:lanes:backward'];
  const entries = (
    own ??
    (isSole ? (rules.tags['turn:lanes'] ?? (lanes.length === 1 ? rules.tags.turn : undefined)) : undefined)
  )?.split('|');
  if (!entries) return;
  const painted = lanes.map((_, i) => placeOf(i, rules, setting).lane(entries, own ? direction : undefined));
  if (painted[0] === undefined)
    notices.add('turn:lanes tags left out, as they list the wrong number of lanes', rules.id);
  lanes.forEach((lane, i) => (lane.arrows = arrowsOf(painted[i])));
}

function noteMisfits(rules: Rules, setting: LaneSetting, notices: Notices): void {
  const { lane } = placeOf(0, rules, setting);
  const misfits = rules.all.some(({ perLane, isConditional, direction, value }) => {
    const isOwn = direction ? direction === setting.direction : setting.isSole;
    return perLane && !isConditional && isOwn && lane(value.split('|'), direction) === undefined;
  });
  if (misfits)
    notices.add('lists of access or limits left out, as they have the wrong number of lanes', rules.id);
}

function reservedLanes(rules: Rules, places: Place[], { buses, count }: LaneSetting): boolean[] {
  const listed = places.map(
    (place) => rules.find('access', { vehicle: BUS }, place, ['bus', 'psv'])?.value === 'designated',
  );
  if (listed.includes(true) || !buses) return listed;
  return places.map((_, i) => i < buses.atKerb || i >= count - buses.outermost);
}

/** Gives each lane its classes, and returns those that can drive through on none. */
function admit(lanes: Lane[], rules: Rules, places: Place[], setting: LaneSetting, notices: Notices): number {
  const { access } = setting;
  let reserved = reservedLanes(rules, places, setting);
  // A road that cars may use has a lane for them, whatever the count says.
  if (!reserved.includes(false) && access.allow & CAR.bit) {
    notices.add('bus lanes left open to all, as the road has no other lane', rules.id);
    reserved = [];
  }
  let through = 0;
  lanes.forEach((lane, i) => {
    const own = whoMayPass(rules, {
      ...places[i],
      usual: usualClasses(rules.tags),
      isReserved: reserved[i] || isBusway(rules),
    });
    lane.allow = own.allow & access.allow || EMERGENCY.bit;
    through |= lane.allow & ~own.localOnly;
  });
  return lanes.reduce((mask, { allow }) => mask | allow, 0) & ~through;
}

/** The road's limit is that of its fastest lane. */
function limit(lanes: Lane[], rules: Rules, places: Place[], roadLimitMs: () => number): number {
  const signedMs = places.map((place) => signedLimitMs(rules, place));
  const otherMs = signedMs.includes(undefined) ? roadLimitMs() : 0;
  const fastestMs = Math.max(...signedMs.map((ownMs) => ownMs ?? otherMs));
  lanes.forEach((lane, i) => {
    if ((signedMs[i] ?? otherMs) < fastestMs) lane.speedLimitMs = signedMs[i] ?? otherMs;
  });
  return fastestMs;
}

export function carriagewayOf(
  rules: Rules,
  setting: LaneSetting,
  roadLimitMs: () => number,
  notices: Notices,
): Carriageway {
  const { count, access, buses } = setting;
  const lanes = new Array<Lane>(count);
  for (let i = 0; i < count; i++) lanes[i] = { allow: access.allow, arrows: undefined };
  paint(lanes, rules, setting, notices);
  if (!buses && !rules.all.some(({ perLane }) => perLane))
    return { lanes, speedLimitMs: roadLimitMs(), localOnly: access.localOnly };
  noteMisfits(rules, setting, notices);
  const places = lanes.map((_, i) => placeOf(i, rules, setting));
  const localOnly = admit(lanes, rules, places, setting, notices);
  return { lanes, speedLimitMs: limit(lanes, rules, places, roadLimitMs), localOnly };
}

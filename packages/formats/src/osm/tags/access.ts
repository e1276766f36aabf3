// Who may pass a way, one of its lanes or a barrier, by OpenStreetMap's hierarchy of access tags.
import { ALL_CLASSES, type ClassMask } from '@cellway/network';
import { type Driver, LOCAL_PURPOSES } from './conditions.ts';
import type { Place, Rule, Rules } from './rules.ts';
import { amountOf, BUS, EMERGENCY, isParticular, MODES, type Size, VEHICLES } from './vehicles.ts';

export interface Access {
  allow: ClassMask;
  /** Those of them that may come only to start or end a trip. */
  localOnly: ClassMask;
}

export interface Passage extends Place {
  /** Who passes where no tag speaks. */
  usual: ClassMask;
  /** The lane is a bus lane, which only a tag of that lane opens to others. */
  isReserved?: boolean;
}

const OPEN = ['yes', 'designated', 'permissive', 'official', 'public', 'lane', 'opposite', 'opposite_lane'];
const LOCAL = [...LOCAL_PURPOSES, 'discouraged', 'local'];
const CLOSED = [
  'no',
  'private',
  'agricultural',
  'forestry',
  'military',
  'restricted',
  'taxi',
  'hov',
  'bicycle',
  'foot',
  'license',
  'licence',
  'employees',
  'disabled',
];
const NO_LIMIT = [
  'none',
  'no',
  'default',
  'below_default',
  'unsigned',
  'no_sign',
  'no_indications',
  'unknown',
];

const LIMITED = new Map<string, keyof Size>([
  ...['maxweight', 'maxweightrating', 'maxgcweight', 'maxgcweightrating'].map(
    (topic) => [topic, 'weight'] as const,
  ),
  ...(['axleload', 'height', 'width', 'length'] as const).map(
    (measure) => [`max${measure}`, measure] as const,
  ),
  ...(['height', 'width'] as const).map((measure) => [`max${measure}:physical`, measure] as const),
]);

/** Of a list of values, any one lets the driver in. Undefined where none is known. */
function admits(value: string, { vehicle, isLocal = false }: Driver): boolean | undefined {
  const answers = value.split(/ *[;,] */).map((word) => {
    if (OPEN.includes(word) || LOCAL.includes(word)) return isLocal || OPEN.includes(word);
    if (word !== '' && MODES.has(word)) return vehicle.modes.includes(word);
    return CLOSED.includes(word) ? false : undefined;
  });
  return answers.includes(true) || (answers.includes(false) ? false : undefined);
}

interface Ruling {
  admits: boolean;
  /** The place of its mode among the vehicle's; lower is more particular. */
  rank: number;
  mode: string;
}

function ruling(rules: Rules, driver: Driver, place: Place): Ruling | undefined {
  const { modes, isHeavy } = driver.vehicle;
  for (const [rank, mode] of modes.entries()) {
    if (isHeavy && mode === 'motor_vehicle') {
      const forCars = rules.find('access', driver, place, ['motorcar']);
      if (forCars && admits(forCars.value, driver) === false) return { admits: false, rank, mode };
    }
    const rule = rules.find('access', driver, place, [mode]);
    const answer = rule && admits(rule.value, driver);
    if (answer !== undefined) return { admits: answer, rank, mode };
  }
  return undefined;
}

/** A lane's tag overrules the road's, unless it would open the lane to a class that the road shuts out by name. */
function decidingRuling(
  rules: Rules,
  driver: Driver,
  { direction, lane, isReserved }: Passage,
): Pick<Ruling, 'admits' | 'mode'> | undefined {
  const road = ruling(rules, driver, { direction });
  const own = lane && ruling(rules, driver, { direction, lane });
  if (own) return road && !road.admits && road.rank < own.rank ? road : own;
  if (!isReserved) return road;
  return {
    admits: driver.vehicle.bit === BUS.bit && (road?.admits || !isParticular(road?.mode ?? '')),
    mode: 'bus',
  };
}

function fits(rules: Rules, driver: Driver, { direction, lane }: Passage, isExempt: boolean): boolean {
  return rules.all.every(({ topic }) => {
    const measure = LIMITED.get(topic);
    if (!measure || (isExempt && measure !== 'height')) return true;
    const rule =
      (lane && rules.find(topic, driver, { direction, lane })) ?? rules.find(topic, driver, { direction });
    return driver.vehicle.size[measure] <= ((rule && amountOf(rule.value)) ?? Infinity);
  });
}

function passes(rules: Rules, driver: Driver, passage: Passage): boolean {
  const { bit } = driver.vehicle;
  const decided = decidingRuling(rules, driver, passage);
  if (!(decided?.admits ?? passage.usual & bit)) return false;
  // Buses that are let in by name are excepted on the sign.
  return fits(rules, driver, passage, bit === BUS.bit && isParticular(decided?.mode ?? ''));
}

/** Signs do not bind emergency vehicles: they go wherever any other may, unless a tag names them. */
function passesInEmergency(rules: Rules, passage: Passage, othersPass: boolean): boolean {
  const driver = { vehicle: EMERGENCY, isLocal: true };
  const decided = ruling(rules, driver, { direction: passage.direction });
  const isNamed = decided?.mode === 'emergency';
  const isLetIn = isNamed
    ? decided.admits
    : othersPass || (decided?.admits ?? (passage.usual & EMERGENCY.bit) !== 0);
  return isLetIn && fits(rules, driver, passage, true);
}

const isAboutAccess = ({ topic }: Rule): boolean => topic === 'access' || LIMITED.has(topic);

export function whoMayPass(rules: Rules, passage: Passage): Access {
  if (passage.usual === ALL_CLASSES && !passage.isReserved && !rules.all.some(isAboutAccess))
    return { allow: ALL_CLASSES, localOnly: 0 };
  const maskOf = (isLocal: boolean): ClassMask =>
    VEHICLES.filter(
      (vehicle) => vehicle.bit !== EMERGENCY.bit && passes(rules, { vehicle, isLocal }, passage),
    ).reduce((mask, { bit }) => mask | bit, 0);
  const through = maskOf(false);
  const allow = through | maskOf(true);
  return {
    allow: allow | (passesInEmergency(rules, passage, allow !== 0) ? EMERGENCY.bit : 0),
    localOnly: allow & ~through,
  };
}

/** Whether a tag about access or size has a value that says nothing here. */
export function hasUnreadAccess({ all }: Rules): boolean {
  return all.some(({ topic, value, isConditional, perLane }) => {
    if (isConditional || perLane) return false;
    if (topic === 'access') return admits(value, { vehicle: BUS }) === undefined;
    return LIMITED.has(topic) && amountOf(value) === undefined && !NO_LIMIT.includes(value);
  });
}

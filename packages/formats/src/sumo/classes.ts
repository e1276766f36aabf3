// SUMO's vehicle classes in terms of cellway's five.
import type { VehicleType } from '@cellway/demand';
import { KMH_PER_MS } from '@cellway/base';
import {
  ALL_CLASSES,
  classesOf,
  type ClassMask,
  classMask,
  VEHICLE_CLASSES,
  type VehicleClass,
} from '@cellway/network';
import { wordsOf } from './attributes.ts';

/** The SUMO class whose permissions each class takes. */
export const SUMO_CLASS: Record<VehicleClass, string> = {
  car: 'passenger',
  van: 'delivery',
  lorry: 'truck',
  bus: 'bus',
  emergency: 'emergency',
};

/** Acceleration, braking and emergency braking. */
type RatesMs2 = readonly [number, number, number];
export type TypeDefaults = Required<Omit<VehicleType, 'id' | 'speedFactorRange'>>;

function defaults(
  vehicleClass: VehicleClass,
  lengthM: number,
  maxSpeedKmh: number,
  speedDeviation: number,
  [accelerationMs2, brakingMs2, emergencyBrakingMs2]: RatesMs2 = [2.6, 4.5, 9],
): TypeDefaults {
  const body = { vehicleClass, lengthM, standstillGapM: 2.5, maxSpeedMs: maxSpeedKmh / KMH_PER_MS };
  const rates = { accelerationMs2, brakingMs2, emergencyBrakingMs2 };
  return { ...body, ...rates, speedFactor: 1, speedDeviation, timeGapS: 1, imperfection: 0.5 };
}

/** SUMO's motor vehicles, with what a type of each has unless it says otherwise. */
export const MOTOR_CLASSES: ReadonlyMap<string, TypeDefaults> = new Map([
  ['passenger', defaults('car', 5, 200, 0.1)],
  ['private', defaults('car', 5, 200, 0.1)],
  ['vip', defaults('car', 5, 200, 0.1)],
  ['hov', defaults('car', 5, 200, 0.1)],
  ['evehicle', defaults('car', 5, 200, 0.1)],
  ['custom1', defaults('car', 5, 200, 0.1)],
  ['custom2', defaults('car', 5, 200, 0.1)],
  ['taxi', defaults('car', 5, 200, 0.05)],
  ['authority', defaults('car', 5, 200, 0)],
  ['army', defaults('car', 5, 200, 0)],
  ['motorcycle', defaults('car', 2.2, 200, 0.1, [6, 10, 10])],
  ['moped', defaults('car', 2.1, 60, 0.1, [1.1, 7, 10])],
  ['delivery', defaults('van', 6.5, 200, 0.05)],
  ['truck', defaults('lorry', 7.1, 130, 0.05, [1.3, 4, 7])],
  ['trailer', defaults('lorry', 16.5, 130, 0.05, [1.1, 4, 7])],
  ['bus', defaults('bus', 12, 100, 0, [1.2, 4, 7])],
  ['coach', defaults('bus', 14, 100, 0.05, [2, 4, 7])],
  ['emergency', defaults('emergency', 6.5, 200, 0)],
  ['ignoring', defaults('emergency', 5, 200, 0)],
]);

const OLD_NAMES = new Map([
  ['public_transport', 'bus'],
  ['public_emergency', 'emergency'],
  ['public_authority', 'authority'],
  ['public_army', 'army'],
  ['transport', 'truck'],
]);

export function currentClassName(name: string): string {
  return OLD_NAMES.get(name) ?? name;
}

/** The classes whose permissions a list of SUMO's classes decides. */
export function classesNamed(list?: string): VehicleClass[] {
  const named = new Set(wordsOf(list).map(currentClassName));
  return VEHICLE_CLASSES.filter((own) => named.has('all') || named.has(SUMO_CLASS[own]));
}

/** Mopeds share cycle tracks, and `ignoring` goes anywhere, so neither makes a lane a road. */
const ROAD_USERS = [...MOTOR_CLASSES.keys()].filter((name) => name !== 'moped' && name !== 'ignoring');

/** Reads `allow` and `disallow`. Every road lane is open to `emergency`, which stands in for `ignoring`. */
export class Permissions {
  /** By SUMO class: the classes that may drive wherever it may. */
  private readonly covering = new Map<string, ClassMask>();
  private readonly byAllow = new Map<string, ClassMask>();
  private readonly byDisallow = new Map<string, ClassMask>();

  /** Empty where no motor vehicle may drive. */
  maskOf(allow: string | undefined, disallow = ''): ClassMask {
    const [known, list] = allow ? [this.byAllow, allow] : [this.byDisallow, disallow];
    let mask = known.get(list);
    if (mask === undefined) known.set(list, (mask = this.parse(list, Boolean(allow))));
    return mask;
  }

  /** A SUMO class's own, unless that would shut it out of a lane, as `car` does a taxi out of a bus lane. */
  classFor(sumoClass: string, own: VehicleClass): VehicleClass {
    const covering = classesOf(this.covering.get(sumoClass) ?? ALL_CLASSES);
    return covering.includes(own) ? own : covering[0];
  }

  private parse(list: string, isAllowed: boolean): ClassMask {
    const named = new Set(wordsOf(list).map(currentClassName));
    const users = ROAD_USERS.filter((name) => (named.has('all') || named.has(name)) === isAllowed);
    if (users.length === 0) return 0;
    const mask = classMask('emergency', ...VEHICLE_CLASSES.filter((own) => users.includes(SUMO_CLASS[own])));
    for (const name of users) this.covering.set(name, mask & (this.covering.get(name) ?? ALL_CLASSES));
    return mask;
  }
}

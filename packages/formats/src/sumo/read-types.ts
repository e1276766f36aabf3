import type { Mix, VehicleType } from '@cellway/demand';
import { InputError, type Notices } from '@cellway/base';
import type { VehicleClass } from '@cellway/network';
import { quoted } from '../text/names.ts';
import type { Attributes } from '../xml/read-xml.ts';
import { amountOf, badValue, parseNumber, textOf, undefinedId, wordsOf } from './attributes.ts';
import { currentClassName, MOTOR_CLASSES, type Permissions } from './classes.ts';
import { type TypeOptions, vehicleTypeOf } from './vehicle-type.ts';

export const DEFAULT_TYPE = 'DEFAULT_VEHTYPE';
const BUILT_IN_CLASSES = new Map([
  [DEFAULT_TYPE, 'passenger'],
  ['DEFAULT_TAXITYPE', 'taxi'],
  ['DEFAULT_BIKETYPE', 'bicycle'],
  ['DEFAULT_PEDTYPE', 'pedestrian'],
  ['DEFAULT_RAILTYPE', 'rail'],
]);

/** A type or a distribution of types. */
interface Entry {
  /** Its weight in a distribution. */
  probability: number;
  /** Shares of the motor types that it stands for; they add up to less than 1 if it has others. */
  shares: Map<string, number>;
  /** Its vehicles are multiplied by this. A distribution has the mean, and shares that allow for it. */
  scale: number;
}

/** Reads `vType` and `vTypeDistribution`. */
export class TypeReader {
  readonly types: VehicleType[] = [];
  readonly mixes = new Map<string, Mix>();
  private readonly entries = new Map<string, Entry>();
  private readonly classes = new Map<string, VehicleClass>();
  private opened: Attributes = {};
  private distribution?: { id: string; members: [Entry, weight: number][] };

  constructor(
    private readonly permissions: Permissions,
    private readonly options: TypeOptions,
    private readonly notices: Notices,
  ) {}

  /** The share of a type's or a distribution's vehicles that are motor vehicles. */
  motorShare(id: string): number {
    let share = 0;
    for (const part of this.entryOf(id).shares.values()) share += part;
    return share > 1 - 1e-9 ? 1 : share;
  }

  scaleOf(id: string): number {
    return this.entryOf(id).scale;
  }

  /** Of a distribution, that of its first motor type. */
  classOf(id: string): VehicleClass {
    const [first] = this.entryOf(id).shares.keys();
    return this.classes.get(first) ?? 'car';
  }

  /** The motor types that these names stand for. Like SUMO, it lets a name stand for nothing. */
  motorTypesOf(names: readonly string[]): string[] {
    return [...new Set(names.flatMap((name) => [...(this.entries.get(name)?.shares.keys() ?? [])]))];
  }

  openType(attributes: Attributes): void {
    this.opened = attributes;
  }

  /** Older files give a driver's values in an element named for the car-following model. */
  addFollowing(attributes: Attributes): void {
    this.opened = { ...this.opened, ...attributes };
  }

  closeType(): void {
    const attributes = this.opened;
    const entry = attributes.refId ? this.entryOf(attributes.refId) : this.define(attributes);
    this.distribution?.members.push([entry, amountOf(attributes, 'probability', entry.probability)]);
  }

  openDistribution(attributes: Attributes): void {
    const weights = wordsOf(attributes.probabilities).map((word) => parseNumber('probabilities', word, 0));
    const entries = wordsOf(attributes.vTypes).map((id) => this.entryOf(id));
    this.distribution = {
      id: textOf(attributes, 'id'),
      members: entries.map((entry, i) => [entry, weights[i] ?? entry.probability]),
    };
  }

  closeDistribution(): void {
    if (!this.distribution) return;
    const { id, members } = this.distribution;
    this.distribution = undefined;
    const total = members.reduce((sum, [, weight]) => sum + weight, 0);
    if (total === 0) throw badValue('the distribution', id, 'it a type with a probability above 0');
    const scaled = members.reduce((sum, [{ scale }, weight]) => sum + scale * weight, 0);
    const shares = new Map<string, number>();
    for (const [entry, weight] of members) {
      for (const [type, share] of entry.shares)
        shares.set(type, (shares.get(type) ?? 0) + (share * weight * entry.scale) / (scaled || 1));
    }
    this.register(id, { probability: 1, shares, scale: scaled / total });
    if (this.motorShare(id) > 0) this.mixes.set(id, Object.fromEntries(shares));
  }

  private entryOf(id: string): Entry {
    const entry = this.entries.get(id);
    if (entry) return entry;
    if (!BUILT_IN_CLASSES.has(id)) throw undefinedId('vehicle type', id);
    return this.define({ id });
  }

  private register(id: string, entry: Entry): Entry {
    if (this.entries.has(id)) throw new InputError(`there are two vehicle types ${quoted(id)}; rename one`);
    this.entries.set(id, entry);
    return entry;
  }

  private define(attributes: Attributes): Entry {
    const id = textOf(attributes, 'id');
    const sumoClass = currentClassName(attributes.vClass ?? BUILT_IN_CLASSES.get(id) ?? 'passenger');
    const entry = this.register(id, {
      probability: amountOf(attributes, 'probability', 1),
      shares: new Map(),
      scale: amountOf(attributes, 'scale', 1),
    });
    const defaults = MOTOR_CLASSES.get(sumoClass);
    if (!defaults) return entry;
    const vehicleClass = this.permissions.classFor(sumoClass, defaults.vehicleClass);
    if (vehicleClass !== defaults.vehicleClass)
      this.notices.add(
        `vehicle types given the class ${vehicleClass}, so that they keep all their lanes`,
        id,
      );
    this.types.push(vehicleTypeOf(attributes, { ...defaults, vehicleClass }, this.options));
    this.classes.set(id, vehicleClass);
    entry.shares.set(id, 1);
    return entry;
  }
}

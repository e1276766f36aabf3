import { drawKey, InputError, Purpose, uniform } from '@cellway/base';
import type { Demand } from './demand.ts';
import { STANDARD_TYPES, TOWN_MIX, type VehicleType } from './vehicle-types.ts';

export function pickWeighted<Item extends { weight: number }>(items: readonly Item[], share: number): Item {
  let rest = share * items.reduce((sum, item) => sum + item.weight, 0);
  return items.find((item) => (rest -= item.weight) < 0) ?? items[items.length - 1];
}

/** A demand's vehicle types, and the draw of one from a mix. It gives indices into `types`. */
export class TypePicker {
  readonly types: VehicleType[];
  private readonly choices = new Map<string, { type: number; weight: number }[]>();
  private readonly typeKey: number;

  constructor({ types, mixes }: Demand, seed: number) {
    const byId = new Map([...Object.values(STANDARD_TYPES), ...types].map((type) => [type.id, type]));
    this.types = [...byId.values()];
    this.types.forEach(({ id }, type) => this.choices.set(id, [{ type, weight: 1 }]));
    for (const [id, mix] of Object.entries({ ...(byId.has('town') ? {} : { town: TOWN_MIX }), ...mixes })) {
      const shares = Object.entries(mix).map(([name, weight]) => ({ type: this.pick(name, 0), weight }));
      this.choices.set(id, shares);
    }
    this.typeKey = drawKey(seed, 0, Purpose.Driver);
  }

  /** `id` is a type's or a mix's, and `share` a draw in [0, 1). */
  pick(id: string, share: number): number {
    const choices = this.choices.get(id);
    if (!choices) {
      const known = [...this.choices.keys()].slice(0, 12).join(', ');
      throw new InputError(`there is no vehicle type or mix "${id}"; define it, or choose from ${known}`);
    }
    return pickWeighted(choices, share).type;
  }

  /** By the driver's own draw. */
  pickFor(id: string, key: number): number {
    return this.pick(id, uniform(this.typeKey, key));
  }
}

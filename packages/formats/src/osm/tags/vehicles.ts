// The simulated classes, as a map's tags see them.
import { type ClassMask, classMask, VEHICLE_CLASSES, type VehicleClass } from '@cellway/network';

/** In tonnes and metres. */
export type Size = Record<'weight' | 'axleload' | 'height' | 'width' | 'length', number>;

export interface Vehicle {
  bit: ClassMask;
  /** The words that name it, from the most particular. The empty one stands for a key with none. */
  modes: string[];
  /** Where `motorcar` shuts cars out, it shuts out all that is larger too. It lets only cars in. */
  isHeavy: boolean;
  size: Size;
}

const MOTORISED = ['motor_vehicle', 'vehicle', ''];
const VAN: Size = { weight: 3.5, axleload: 2, height: 2.6, width: 2, length: 6.5 };

const TRAITS: Record<VehicleClass, [modes: string[], size: Size]> = {
  car: [['motorcar'], { weight: 1.8, axleload: 1, height: 1.6, width: 1.8, length: 5 }],
  van: [['goods', 'motorcar'], VAN],
  lorry: [['hgv'], { weight: 26, axleload: 10, height: 3.8, width: 2.5, length: 12 }],
  bus: [['bus', 'psv'], { weight: 18, axleload: 10, height: 3.2, width: 2.5, length: 12 }],
  emergency: [['emergency'], VAN],
};

function vehicleOf(name: VehicleClass): Vehicle {
  const [modes, size] = TRAITS[name];
  return { bit: classMask(name), modes: [...modes, ...MOTORISED], isHeavy: size.weight > VAN.weight, size };
}

export const VEHICLES = VEHICLE_CLASSES.map(vehicleOf);
export const [CAR, BUS, EMERGENCY] = (['car', 'bus', 'emergency'] as const).map(vehicleOf);
export const MODES = new Set(VEHICLES.flatMap(({ modes }) => modes));

/** Whether a word names only some of the motor vehicles. */
export function isParticular(mode: string): boolean {
  return !MOTORISED.includes(mode);
}

const UNITS = new Map(
  Object.entries({
    '': 1,
    t: 1,
    m: 1,
    kg: 0.001,
    st: 0.90718,
    lt: 1.01605,
    lbs: 0.00045359,
    cwt: 0.0508,
    cm: 0.01,
    ft: 0.3048,
  }),
);
const METRES_PER_INCH = 0.0254;

/** A weight in tonnes or a length in metres, from `7.5`, `2,75 m`, `10000 lbs` or `12'6"`. */
export function amountOf(text: string): number | undefined {
  const feet = /^(\d+(?:\.\d+)?) ?(?:'|′|ft) ?(?:(\d+(?:\.\d+)?) ?(?:"|″|''|in)?)?$/.exec(text);
  if (feet) return (12 * Number(feet[1]) + Number(feet[2] ?? 0)) * METRES_PER_INCH;
  const [, figure = '', unit = ''] =
    /^(\d+(?:[.,]\d+)?) ?([a-z]*)$/.exec(text.replace(/,(?=\d{3}\b)/, '')) ?? [];
  return (
    Number(figure.replace(',', '.')) *
      UNITS.get(unit.replace(/^(lb|tons?|tonnes?)$/, (word) => (word === 'lb' ? 'lbs' : 't')))! || undefined
  );
}

// The CIRCLES simplified fuel models 3.1, on a level road. Polynomials are in the speed, lowest power first.
import type { VehicleClass } from '@cellway/network';

export const PETROL = { gPerL: 745, co2GPerL: 2348 };
export const DIESEL = { gPerL: 850, co2GPerL: 2689 };

interface FuelModel {
  idleGPerS: number;
  cruising: number[];
  /** Times the acceleration, and times its square. */
  linear: number[];
  quadratic: number[];
  /** The most that it can accelerate: from rest, and by its power less its drag. */
  strongest: [fromRestMs2: number, power: number, drag: number];
  /** A petrol engine cuts its fuel above this speed, when it slows by more than the polynomial. */
  cut?: { fromMs: number; belowMs2: number[] };
  /** A diesel never burns less. */
  least?: number[];
}

/** 1,543 kg. */
const COMPACT_CAR: FuelModel = {
  idleGPerS: 0.0972,
  cruising: [0.15918, 0.013463, 0, 3.1889e-5],
  linear: [0.047828, 0.086975, 6.825e-8],
  quadratic: [0.0025557, 0.019099],
  strongest: [3.3605, 41.6037, 0.00021189],
  cut: { fromMs: 5.04, belowMs2: [-0.26981, -0.0023996, -0.00029215] },
};

/** 1,897 kg. */
const LARGE_CAR: FuelModel = {
  idleGPerS: 0.1637,
  cruising: [0.22498, 0.021292, 0, 3.7654e-5],
  linear: [0.17419, 0.094617, 0.00071347],
  quadratic: [0, 0.02884],
  strongest: [3.3377, 53.4583, 0.00023901],
  cut: { fromMs: 9.16, belowMs2: [-0.26854, -0.0015267, -0.000328] },
};

/** 5,943 kg. */
const DELIVERY_LORRY: FuelModel = {
  idleGPerS: 0.1923,
  cruising: [0.24292, 0.03827, 0, 0.00018703],
  linear: [0.65006, 0.33381, 0.0025519],
  quadratic: [0.36738, 0.042944],
  strongest: [1.2639, 14.9616, 0.00049533],
  least: [0, 0.031719],
};

/** 25,104 kg. */
const ARTICULATED_LORRY: FuelModel = {
  idleGPerS: 0.2384,
  cruising: [0.59448, 0.082609, 0, 0.00027278],
  linear: [0.20476, 1.1962, 0.019119],
  quadratic: [0, 0.14424],
  strongest: [2.4229, 8.4463, 0.00026269],
  least: [0.49109, 0.025152],
};

/** A class burns the mean of its models. There is none of a bus, which weighs about the mean of the two lorries. */
const MODELS: Record<VehicleClass, FuelModel[]> = {
  car: [COMPACT_CAR],
  van: [LARGE_CAR],
  emergency: [LARGE_CAR],
  lorry: [ARTICULATED_LORRY],
  bus: [DELIVERY_LORRY, ARTICULATED_LORRY],
};

function valueAt(polynomial: readonly number[], speedMs: number): number {
  return polynomial.reduceRight((sum, factor) => sum * speedMs + factor, 0);
}

function burntGPerS(model: FuelModel, speedMs: number, accelerationMs2: number): number {
  const {
    idleGPerS,
    cut,
    least,
    strongest: [fromRestMs2, power, drag],
  } = model;
  if (speedMs === 0) return idleGPerS;
  const mayCut = cut !== undefined && speedMs > cut.fromMs;
  if (mayCut && accelerationMs2 <= valueAt(cut.belowMs2, speedMs)) return 0;
  const [linear, quadratic] = [valueAt(model.linear, speedMs), valueAt(model.quadratic, speedMs)];
  // The work of speeding up is always paid for. What it costs to hurry is known only as far as the vehicle can.
  const strongestMs2 = Math.max(Math.min(fromRestMs2, power / speedMs - drag * speedMs * speedMs), 0);
  const hurryMs2 = Math.max(Math.min(accelerationMs2, strongestMs2), -linear / (2 * quadratic));
  const rate = valueAt(model.cruising, speedMs) + linear * accelerationMs2 + quadratic * hurryMs2 * hurryMs2;
  return Math.max(rate, least ? valueAt(least, speedMs) : mayCut ? 0 : idleGPerS);
}

export function fuelGPerS(vehicleClass: VehicleClass, speedMs: number, accelerationMs2: number): number {
  const models = MODELS[vehicleClass];
  return models.reduce((sum, model) => sum + burntGPerS(model, speedMs, accelerationMs2), 0) / models.length;
}

export function burnsDiesel(vehicleClass: VehicleClass): boolean {
  return MODELS[vehicleClass][0].least !== undefined;
}

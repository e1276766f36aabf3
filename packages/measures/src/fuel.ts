// The CIRCLES simplified fuel model 3.1: a compact petrol saloon of 1,543 kg on a level road.

const IDLE_G_PER_S = 0.0972;
/** Below this speed the engine never cuts its fuel. */
const CUT_FROM_MS = 5.04;
export const PETROL_G_PER_L = 745;
export const CO2_G_PER_L = 2348;

/** The fit holds up to what such a car can do, which an automaton may exceed. */
function strongestMs2(speedMs: number): number {
  return Math.min(3.3605, 41.6037 / speedMs - 0.00021189 * speedMs * speedMs);
}

export function fuelGPerS(speedMs: number, accelerationMs2: number): number {
  if (speedMs === 0) return IDLE_G_PER_S;
  const v = speedMs;
  const a = Math.min(accelerationMs2, Math.max(strongestMs2(v), 0));
  if (v > CUT_FROM_MS && a <= -0.26981 - 0.0023996 * v - 0.00029215 * v * v) return 0;
  const linear = 0.047828 + 0.086975 * v + 6.825e-8 * v * v;
  const quadratic = 0.0025557 + 0.019099 * v;
  const held = Math.max(a, -linear / (2 * quadratic));
  const rate = 0.15918 + 0.013463 * v + 3.1889e-5 * v * v * v + linear * a + quadratic * held * held;
  return Math.max(rate, v > CUT_FROM_MS ? 0 : IDLE_G_PER_S);
}

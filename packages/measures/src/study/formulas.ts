// Control delay by the Highway Capacity Manual's formulas, in seconds a vehicle.
import { clamp, SECONDS_PER_HOUR } from '@cellway/base';

/** The k of a lightly loaded phase that gaps out after about 3 s. It rises to a pretimed one's 0.5 at capacity. */
const ACTUATED_K = 0.11;

interface Loading {
  perHour: number;
  capacityPerH: number;
  /** How long the flow lasts. The manual takes a quarter of an hour. */
  periodH: number;
}

/** The wait from random arrivals and overload. `spread` is 8k at a signal, and 8 at a sign. */
function overflowS({ perHour, capacityPerH, periodH }: Loading, spread: number): number {
  const load = perHour / capacityPerH;
  return (
    900 *
    periodH *
    (load - 1 + Math.sqrt((load - 1) * (load - 1) + (spread * load) / (capacityPerH * periodH)))
  );
}

/** d1 + d2 of chapter 19, for a signal on its own with no queue at the start. */
export function signalDelayS(
  lanes: Loading & { cycleS: number; greenShare: number; arrivingOnGreen?: number; isActuated?: boolean },
): number {
  const { perHour, capacityPerH, cycleS, greenShare, arrivingOnGreen = greenShare } = lanes;
  // The progression factor is (1 - P) / (1 - g/C), which cancels one power of the red share.
  const uniformS =
    (0.5 * cycleS * (1 - greenShare) * (1 - arrivingOnGreen)) /
    Math.max(1 - Math.min(perHour / capacityPerH, 1) * greenShare, 1e-9);
  const rising = ACTUATED_K + (1 - 2 * ACTUATED_K) * (perHour / capacityPerH - 0.5);
  return uniformS + overflowS(lanes, 8 * (lanes.isActuated ? clamp(rising, ACTUATED_K, 0.5) : 0.5));
}

/** Chapters 20 and 22. The five seconds of stopping and starting apply at a give-way line only as it fills. */
export function signDelayS(lanes: Loading & { stops: boolean }): number {
  const { perHour, capacityPerH, stops } = lanes;
  const stoppingS = 5 * (stops ? 1 : Math.min(perHour / capacityPerH, 1));
  return SECONDS_PER_HOUR / capacityPerH + overflowS(lanes, 8) + stoppingS;
}

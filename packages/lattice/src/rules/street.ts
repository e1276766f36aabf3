import { clamp, draw, drawKey, Purpose } from '@cellway/base';
import { probability } from '../parameters.ts';
import { defineRuleSet, type VehicleRun } from '../rule-set.ts';
import {
  boundedSpeed,
  ditherAt,
  GAIN_PARTS,
  gainAt,
  isCreeping,
  lazyTimeGap,
  wearinessAfter,
} from '../street/following.ts';
import { MOST_ROOM, roomBehindLeader, safeSpeed, STEP_PARTS } from '../street/stopping.ts';
import { DECIMAL_SLACK, topSpeed } from './common.ts';

const CELL_M = 0.5;
/** Of what their vehicles can, drivers use this much: a car then pulls away at the 2 m/s² that is measured. */
const USED_SHARE = 0.75;
/** Up to this, they use all of it: a lorry has none to spare. */
const WANTED_MS2 = 1.3;

function usedMs2(accelerationMs2: number): number {
  return Math.max(USED_SHARE * accelerationMs2, Math.min(accelerationMs2, WANTED_MS2));
}

/** What a vehicle can do, on the street rule set's lattice. */
export interface Abilities {
  gainParts: number;
  braking: number;
  emergencyBraking: number;
  /** In `STEP_PARTS`. */
  timeGap: number;
}

export interface Rates {
  accelerationMs2: number;
  brakingMs2: number;
  emergencyBrakingMs2: number;
  timeGapS: number;
}

/** The car of the lab, and of streets. These are SUMO's too. */
export const CAR_RATES: Rates = {
  accelerationMs2: 2.6,
  brakingMs2: 4.5,
  emergencyBrakingMs2: 9,
  timeGapS: 1,
};

/** Braking is rounded down, so that it is never exceeded. No time gap is shorter than a step. */
export function abilitiesOf(rates: Rates, slackS: number): Abilities {
  const whole = (rateMs2: number): number => clamp(Math.floor(rateMs2 / CELL_M + DECIMAL_SLACK), 1, 63);
  return {
    gainParts: clamp(Math.round((GAIN_PARTS * usedMs2(rates.accelerationMs2)) / CELL_M), 1, 255),
    braking: whole(rates.brakingMs2),
    emergencyBraking: whole(Math.max(rates.emergencyBrakingMs2, rates.brakingMs2)),
    timeGap: clamp(Math.round(STEP_PARTS * (rates.timeGapS + slackS)), STEP_PARTS, 255),
  };
}

/**
 * Never faster than lets one stop behind a leader who brakes as hard as it may, in the line of Krauß, Kerner, Klenov and
 * Wolf, and Lárraga. On streets the kernel does the same for each vehicle's own type.
 */
export const street = defineRuleSet({
  id: 'street',
  name: 'Safe distance with bounded braking',
  source:
    'cellway, after Krauß, Wagner and Gawron (1997), Kerner, Klenov and Wolf (2002), and Lárraga, del Río and Alvarez-Icaza (2005)',
  parameters: {
    vmax: topSpeed(67, 127),
    p: probability(0.05, 'chance of hanging back in free flow as in a queue'),
    slack: {
      default: 0,
      min: 0,
      max: 2,
      meaning: "seconds that a driver keeps beyond the type's time gap",
    },
    lazy: {
      default: 0.3,
      min: 0,
      max: 2,
      meaning: 'seconds more for a driver who is weary of a queue, at a top speed of 115 km/h',
    },
  },
  reads: { leader: true },
  configure({ vmax, p, slack, lazy }) {
    const { gainParts, braking, timeGap } = abilitiesOf(CAR_RATES, slack);
    const lazyParts = Math.round(STEP_PARTS * lazy);

    function chooseSpeeds({
      count,
      seed,
      step,
      id,
      speed,
      gap,
      limit,
      slowdown,
      leaderSpeed,
      memory,
      nextSpeed,
    }: VehicleRun): void {
      const key = drawKey(seed, step, Purpose.Slowdown);
      for (let i = 0; i < count; i++) {
        const drawn = draw(key, id[i]);
        memory[i] = wearinessAfter(memory[i], speed[i], limit[i]);
        const kept =
          timeGap +
          (isCreeping(speed[i]) ? 0 : lazyTimeGap(lazyParts, limit[i], memory[i], drawn < slowdown[i]));
        const safe = Math.max(
          safeSpeed(roomBehindLeader(gap[i], leaderSpeed[i], braking, braking), braking, kept),
          1,
        );
        const wish = Math.min(speed[i] + gainAt(speed[i], gainParts, ditherAt(id[i], step)), safe);
        nextSpeed[i] = Math.min(boundedSpeed(wish, speed[i], braking, gap[i]), limit[i]);
      }
    }

    return {
      cellM: CELL_M,
      lengthCells: 15,
      vmax,
      slowdownProbability: p,
      maxGain: Math.ceil(gainParts / GAIN_PARTS),
      sightCells: MOST_ROOM,
      safeDistance: { slackS: slack, lazyParts },
      chooseSpeeds,
    };
  },
});

/** The ways in which a driver may have to wait for a gap. Kerbward is right in right-hand traffic. */
export type Manoeuvre =
  | 'turn-off-major'
  | 'stop-kerbward'
  | 'stop-across'
  | 'stop-outward'
  | 'give-way-kerbward'
  | 'give-way-across'
  | 'give-way-outward'
  | 'roundabout'
  | 'wide-roundabout'
  | 'opposed-turn'
  | 'merge';

/** From a stop, a driver needs this much more of a gap to be still to come. */
export const STANDING_START_S = 0.5;

export interface GapTimes {
  /** The shortest headway in the major stream that a driver takes. */
  criticalS: number;
  /** The headway between drivers who take the same gap. */
  followUpS: number;
}

/**
 * The Highway Capacity Manual's, where it has them (chapters 19, 20 and 22). It has none for a give-way
 * sign, where drivers roll up as they do at a roundabout, and none for a slip road with no lane of its own.
 */
export const GAP_TIMES: Record<Manoeuvre, GapTimes> = {
  'turn-off-major': { criticalS: 4.1, followUpS: 2.2 },
  'stop-kerbward': { criticalS: 6.2, followUpS: 3.3 },
  'stop-across': { criticalS: 6.5, followUpS: 4 },
  'stop-outward': { criticalS: 7.1, followUpS: 3.5 },
  'give-way-kerbward': { criticalS: 4.5, followUpS: 2.4 },
  'give-way-across': { criticalS: 5, followUpS: 2.6 },
  'give-way-outward': { criticalS: 5, followUpS: 2.6 },
  // The manual's curve implies 5 s and 2.6 s against a random stream. A ring's stream is evened out by its
  // entries, which leaves few long gaps, and these times come nearest to that curve against it.
  roundabout: { criticalS: 4.4, followUpS: 2.4 },
  'wide-roundabout': { criticalS: 4.4, followUpS: 2.4 },
  'opposed-turn': { criticalS: 4.5, followUpS: 2.5 },
  merge: { criticalS: 3.5, followUpS: 2 },
};

/**
 * Where drivers brake by degrees. A give-way sign has the times of the German manual (HBS 2015, chapter S5).
 * The others are the times with which the manual's capacities come out, as these drivers roll into a gap.
 */
export const BRAKING_GAP_TIMES: Record<Manoeuvre, GapTimes> = {
  ...GAP_TIMES,
  'give-way-kerbward': { criticalS: 5.9, followUpS: 3 },
  'give-way-across': { criticalS: 6.7, followUpS: 3.3 },
  'give-way-outward': { criticalS: 6.5, followUpS: 3.2 },
  'stop-outward': { criticalS: 7.3, followUpS: 3.5 },
  'turn-off-major': { criticalS: 3.8, followUpS: 2 },
  roundabout: { criticalS: 4, followUpS: 2.5 },
  'wide-roundabout': { criticalS: 5.4, followUpS: 2.5 },
};

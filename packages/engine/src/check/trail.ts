export const SPEEDS_KEPT = 16;

/** What the checker has seen of a vehicle. */
export interface Trail {
  trip: number;
  /** The segments that its tail may still be on, the latest last. */
  behind: number[];
  /** As of the last step; -1 before its first. */
  segment: number;
  position: number;
  /** Its speeds in the last few steps, the latest last. */
  speeds: number[];
  /** The last step in which it stood. */
  stoodStep: number;
  /** The last step in which it did more than creep. */
  hurriedStep: number;
  /** Within this step: the segments that it has left, each with the one that it came onto. */
  crossings: [from: number, onto: number][];
}

/** Throws. `segment` is -1 for a fault of no one place. */
export type Fail = (fault: string, segment: number, ...vehicles: number[]) => never;

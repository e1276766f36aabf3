// All that changes while a ring controller runs. It is plain data, and phases go by their numbers.
import type { Rings } from './rings.ts';

/** In place of a phase's number. */
export const NONE = 0;
/** JSON holds no `Infinity`. */
export const NEVER_S = Number.MAX_SAFE_INTEGER;

export interface RingState {
  /** The phase that it shows, or last showed in this barrier. */
  phase: number;
  /** `idle` follows the all-red, and is the state of a ring with no phase to show. */
  showing: 'green' | 'amber' | 'all-red' | 'idle';
  /** When the amber or all-red ends. Of a green: when its minimum and any walk have been given. */
  untilS: number;
  /** The phase that it has settled on to follow. */
  next: number;
  /** When the green ends at the latest, if that is known yet. */
  endByS: number | null;
  /** Since when a call has waited for this green to end. */
  opposedAtS: number | null;
}

export interface RingsState {
  /** The controller's own clock. Its timers fall between steps. */
  timeS: number;
  /** The earliest timer that is running, and the time from which the loops may change what the rings do. */
  timerS: number;
  listensAtS: number;
  rings: RingState[];
  /** The pattern in force, counted from 1; 0 is the signal's own timing. */
  pattern: number;
  barrier: number;
  /** The rings have settled on `barrier`, and have yet to enter it. */
  isCrossing: boolean;
  /** Counts the passes through the barriers. In coordination a pass is a cycle, which begins at `cycleAtS`. */
  pass: number;
  cycleAtS: number;
  /** The last pass in which a green ran past its force-off. */
  overranIn: number;
  /** By phase, the last pass in which such an overrun left no time for it. */
  missedIn: Record<number, number>;
  /** Every green ends as soon as it may, and none follows. */
  isStopping?: boolean;
}

export function startState({ phases }: Rings, timeS: number): RingsState {
  return {
    timeS,
    timerS: timeS,
    listensAtS: timeS,
    rings: Array.from({ length: new Set(phases.map(({ ring }) => ring)).size }, () => ({
      phase: NONE,
      showing: 'idle',
      untilS: timeS,
      next: NONE,
      endByS: null,
      opposedAtS: null,
    })),
    pattern: 0,
    barrier: 0,
    isCrossing: false,
    pass: 0,
    cycleAtS: timeS,
    overranIn: -2,
    missedIn: {},
  };
}

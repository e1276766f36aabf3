// A dual-ring controller's settings, as a timing sheet gives them.
import { modulo, SECONDS_PER_DAY } from '@cellway/base';

/** The name of the controller that runs a signal's `rings`. */
export const DUAL_RING = 'dual-ring';

/** A standing call: for the minimum, for the maximum, for the walk, or for a walk that lasts as long as it can. */
export const RECALLS = ['min', 'max', 'walk', 'rest-in-walk'] as const;

/** The instant that an offset marks, among the coordinated phases. `dont-walk` is the start of its flashing. */
export const OFFSET_MARKS = ['first-green', 'last-green', 'amber', 'red', 'dont-walk'] as const;

/** A presence detector in each lane from which a group's vehicles leave. */
export interface Loop {
  group: number;
  /** From the stop line back to its near edge. */
  setbackM: number;
  lengthM: number;
  /** It both calls and extends unless given. */
  only?: 'calls' | 'extends';
}

export interface RingPhase {
  /** Its NEMA number. */
  number: number;
  /** Phases run together only if they have one barrier and different rings. */
  barrier: number;
  ring: number;
  /** Groups of lights with a protected green in it, and those that go but give way. */
  protects: number[];
  permits: number[];
  minGreenS: number;
  /** With amber and all-red, its split. */
  maxGreenS: number;
  amberS: number;
  allRedS: number;
  /** Its green may end once its loops have been empty for this long. */
  passageS: number;
  /** `afterS` after a conflicting call, the passage time falls to `toS` in the course of `overS`. */
  reduction?: { afterS: number; overS: number; toS: number };
  recall?: (typeof RECALLS)[number];
  /** It is shown beside the other ring's phase even with no call. */
  dualEntry?: boolean;
  /** In coordination it gets at most its own split. Otherwise it may use what earlier phases left. */
  floats?: boolean;
  /** A call lasts until it is served, even if the vehicle has gone. */
  locks?: boolean;
  /** The flashing don't-walk follows the walk, and ends no later than the green. */
  crossing?: { walkS: number; dontWalkS: number; callsPerHour: number };
  loops: Loop[];
}

export interface Coordination {
  cycleS: number;
  /** From midnight to the mark, and again every cycle. */
  offsetS: number;
  mark: (typeof OFFSET_MARKS)[number];
  /** The numbers of the phases that hold until their yield point. */
  phases: number[];
  /** They also yield after that point, to a call that can still be served. */
  yieldsLate?: boolean;
}

/** Other timings, from a time of day on. */
export interface Pattern {
  fromS: number;
  /** Absent where the signal then runs free. */
  coordination?: Coordination;
  /** All phases, in this pattern's order. */
  phases: Pick<RingPhase, 'number' | 'maxGreenS'>[];
}

export interface Rings {
  /** A ring takes its phases of one barrier in this order. */
  phases: RingPhase[];
  /** Absent where the signal runs free. */
  coordination?: Coordination;
  /** Groups that may turn on red, after a halt. */
  turnOnRed?: number[];
  /** In order of time. The timings above hold from midnight until the first. */
  patterns?: Pattern[];
}

export function clearanceS({ amberS, allRedS }: RingPhase): number {
  return amberS + allRedS;
}

export function splitS(phase: RingPhase): number {
  return phase.maxGreenS + clearanceS(phase);
}

export function serves({ protects, permits }: RingPhase, group: number): boolean {
  return protects.includes(group) || permits.includes(group);
}

/** The settings as they stand while a pattern holds. */
export function underPattern(rings: Rings, { coordination, phases }: Pattern): Rings {
  return {
    phases: phases.map((timed) => ({
      ...rings.phases.find(({ number }) => number === timed.number)!,
      ...timed,
    })),
    coordination,
    turnOnRed: rings.turnOnRed,
  };
}

/** Ring 1 is 1 2 | 3 4 | 9 10 | 11 12, and ring 2 is 5 6 | 7 8 | 13 14 | 15 16. */
export function standardPlace(number: number): Pick<RingPhase, 'number' | 'barrier' | 'ring'> {
  const [eight, within] = [Math.floor((number - 1) / 8), (number - 1) % 8];
  return { number, barrier: 2 * eight + (within % 4 < 2 ? 1 : 2), ring: within < 4 ? 1 : 2 };
}

/** By barrier and ring, keeping the order within each, so that equal rings are equal lists. */
export function inRingOrder<T extends Pick<RingPhase, 'barrier' | 'ring'>>(phases: readonly T[]): T[] {
  return phases.toSorted((a, b) => a.barrier - b.barrier || a.ring - b.ring);
}

export function sortedLoops(loops: readonly Loop[]): Loop[] {
  return loops.toSorted((a, b) => a.group - b.group || a.setbackM - b.setbackM || a.lengthM - b.lengthM);
}

/** A movement with a protected phase calls that one, and not those in which it is only permitted. */
export function detectedGroups(
  { protects, permits }: Pick<RingPhase, 'protects' | 'permits'>,
  allProtected: readonly number[],
): number[] {
  return [...protects, ...permits.filter((group) => !allProtected.includes(group))];
}

/** The place among `patterns` of the one that holds at this time; -1 for the signal's own timings. */
export function patternAt({ patterns = [] }: Rings, timeS: number): number {
  return patterns.findLastIndex(({ fromS }) => fromS <= modulo(timeS, SECONDS_PER_DAY));
}

export function ringsAt(rings: Rings, timeS: number): Rings {
  const pattern = rings.patterns?.[patternAt(rings, timeS)];
  return pattern ? underPattern(rings, pattern) : rings;
}

/** A letter for each group: what it shows while this phase alone is green. */
export function phaseState(
  { protects, permits }: RingPhase,
  groupCount: number,
  turnOnRed: readonly number[] = [],
): string {
  return Array.from({ length: groupCount }, (_, group) =>
    protects.includes(group) ? 'G' : permits.includes(group) ? 'g' : turnOnRed.includes(group) ? 's' : 'r',
  ).join('');
}

export function groupsShowing(state: string, letter: string): number[] {
  return [...state].flatMap((shown, group) => (shown === letter ? [group] : []));
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);

/** A line for each ring, like `1 2 | 3 4`. */
export function orderLines(phases: readonly RingPhase[]): string[] {
  const barriers = upTo(Math.max(...phases.map(({ barrier }) => barrier)));
  return upTo(Math.max(...phases.map(({ ring }) => ring))).map((r) =>
    barriers
      .flatMap((b) => [
        '|',
        ...phases.filter(({ barrier, ring }) => barrier === b && ring === r).map(({ number }) => number),
      ])
      .slice(1)
      .join(' '),
  );
}

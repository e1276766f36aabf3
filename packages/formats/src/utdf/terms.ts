// UTDF's codes, names and units.
import type { Turn } from '@cellway/network';
import type { Tables } from './tables.ts';

export const enum NodeType {
  Signal,
  End,
  Bend,
  Signs,
  Roundabout,
}

export const enum ControlType {
  Pretimed,
  Actuated,
  SemiActuated,
  Coordinated,
}

/** Each list is in the order of the codes. */
export const RECALL_CODES = [undefined, 'min', 'walk', 'max', 'rest-in-walk'] as const;
export const MARK_CODES = ['last-green', 'amber', 'red', 'first-green', 'dont-walk'] as const;
export const SIGN_CODES = [undefined, 'stop', 'give-way'] as const;
export const SLIP_CODES = [undefined, 'give-way', 'free', 'stop'] as const;
export const LOOP_CODES = [undefined, 'calls', 'extends'] as const;

/** In place of a phase: the movement has no light. */
export const UNCONTROLLED = -1;
/** Phase1 to Phase4, and their like. */
export const SLOTS = [1, 2, 3, 4];
export const MOST_PHASES = 16;

/** The bits of `Shared`. */
export const enum Shares {
  Left = 1,
  Right = 2,
}

/** With the bearing of each. */
export const HEADINGS: Record<string, number> = {
  NB: 0,
  SB: 180,
  EB: 90,
  WB: 270,
  NE: 45,
  NW: 315,
  SE: 135,
  SW: 225,
};

/** From left to right. */
export const TURN_LETTERS: Record<string, Turn> = {
  U: 'u-turn',
  L2: 'left',
  L: 'left',
  T: 'straight',
  R: 'right',
  R2: 'right',
};

export const MOVEMENT_COLUMNS = Object.keys(HEADINGS).flatMap((heading) =>
  Object.keys(TURN_LETTERS).map((letters) => heading + letters),
);

/** What one of the file's units of length is in metres, and one of speed in metres a second. */
export interface Units {
  lengthM: number;
  speedMs: number;
}

export function unitsOf({ Network }: Tables): Units {
  return Network.of().number('Metric')
    ? { lengthM: 1, speedMs: 1 / 3.6 }
    : { lengthM: 0.3048, speedMs: 0.44704 };
}

export function linkId(fromNode: string, toNode: string): string {
  return `${fromNode}_${toNode}`;
}

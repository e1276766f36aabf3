import type { Settings } from '@cellway/lattice';
import type { Rings } from './rings/rings.ts';

/** What one group of lights shows. From `Stop` on, drivers may go. */
export const enum Aspect {
  Red,
  Amber,
  /** Halt, then go if clear: a turn on red. */
  Stop,
  /** Green that gives way. */
  Permitted,
  Protected,
}

/** The letters of a stage's state, in the order of `Aspect`. They are SUMO's. */
export const ASPECT_LETTERS = 'rysgG';

/** A stretch of a plan in which no light changes. */
export interface Stage {
  /** One of `ASPECT_LETTERS` per group; a connector names its group. */
  state: string;
  durationS: number;
  /** What a controller may shorten or stretch a green to. */
  minS?: number;
  maxS?: number;
}

export interface Plan {
  /** The first stage begins this long after midnight, and again every cycle. */
  offsetS: number;
  stages: Stage[];
}

/** Other greens for a plan's phases, from a time of day on. */
export interface Timing {
  fromS: number;
  offsetS: number;
  /** One per phase. */
  greensS: number[];
}

/** Another plan that a signal changes to at once, wherever that plan's cycle then stands. */
export interface PlanSwitch extends Pick<Signal, 'plan' | 'controller' | 'settings'> {
  /** Seconds from midnight, or from the start of the schedule's period. */
  fromS: number;
}

export interface Schedule {
  /** In order of time. The signal's own plan runs until the first. */
  switches: PlanSwitch[];
  /** The switches come again this often. */
  periodS?: number;
}

/** The lights that one controller runs, at one junction or several. */
export interface Signal {
  id: string;
  plan: Plan;
  /** The plan was made up for a map that has no timings. */
  guessed?: boolean;
  /** `fixed` unless given. */
  controller?: string;
  settings?: Settings;
  schedule?: Schedule;
  /** For `time-of-day`, in order of time. */
  timings?: Timing[];
  /** For `dual-ring`. `plan` then follows from them, as `ringSignal` makes it. */
  rings?: Rings;
  /** For `green-wave`: signals that share this name are coordinated with each other only. */
  corridor?: string;
  /** For `alinea`: the link whose occupancy it holds. */
  watches?: string;
}

export function cycleS(plan: Plan): number {
  return plan.stages.reduce((sum, stage) => sum + stage.durationS, 0);
}

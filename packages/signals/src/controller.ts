// The one interface of every controller, built in or a user's.
import type { Parameters, ParameterValues } from '@cellway/lattice';
import type { CompiledNetwork, Turn } from '@cellway/network';
import type { Phase } from './phases.ts';
import type { Reading } from './sensors.ts';
import type { Signal } from './signal.ts';

/** A way from an approach lane through the junction. */
export interface LaneTurn {
  /** Its letter in a phase's state. */
  readonly group: number;
  readonly turn: Turn;
  readonly toLink: string;
  readonly speedLimitMs: number;
  /** The turns from other lanes that cross it or merge with it. */
  readonly foes: readonly LaneTurn[];
  readonly lane: ApproachLane;
  /** Vehicles that have taken it since the run began. */
  passed(): number;
  /** The share of its lane's vehicles that take it, as counted so far. */
  share(): number;
  /** Vehicles that stand on the lane that it leads to, within this range of the junction. */
  exitQueue(rangeM?: number): number;
  /** The free road after the junction, up to the first vehicle that stands there; `Infinity` if none does. */
  exitRoomM(): number;
}

/**
 * A lane that ends at a light. Its sensors look back as far as 200 m, across junctions without lights.
 * A vehicle that may still turn off counts by the share that has come this way so far.
 */
export interface ApproachLane {
  /** Its place in the junction's `lanes`. */
  readonly index: number;
  readonly link: string;
  readonly street: string | undefined;
  readonly speedLimitMs: number;
  /** How far back its sensors look. */
  readonly sightM: number;
  readonly turns: readonly LaneTurn[];
  /** Vehicles within range of the line, moving or not. */
  count(rangeM?: number): number;
  /** Those of them that stand or crawl. */
  queue(rangeM?: number): number;
  /** Each of them. The next reading of any lane overwrites the result. */
  scan(rangeM?: number): Reading;
  /** Vehicles that have crossed the line since the run began. */
  passed(): number;
}

export interface ControlledPhase extends Phase {
  /** The lanes with a green in it. */
  readonly lanes: readonly ApproachLane[];
}

/** What a controller knows of its lights and their traffic: never a route or the future. */
export interface ControlledJunction {
  readonly id: string;
  readonly signal: Readonly<Signal>;
  /** The map and all its signals as the scenario has them, for controllers that work together. */
  readonly map: { readonly compiled: CompiledNetwork; readonly signals: readonly Signal[] };
  readonly phases: readonly ControlledPhase[];
  readonly lanes: readonly ApproachLane[];
  /** Seconds from midnight. */
  readonly timeS: number;
  /** The phase that is green, or that the lights are changing to. */
  readonly phase: number;
  /** How long that phase has been green; negative while the lights change. */
  readonly greenS: number;
  /** Its minimum green is over, so a wish for another phase would be granted. */
  readonly canSwitch: boolean;
  /** The amber and all-red between two phases. */
  changeS(from: number, to: number): number;
  /** The share of a link's first 200 m, or `rangeM`, that vehicles cover now, from 0 to 1. */
  occupancy(link: string, rangeM?: number): number;
  /** Spares the calls to `decide` for this long. */
  sleep(durationS: number): void;
}

export interface Controller<State = unknown, P extends Parameters = Parameters> {
  /** One line for lists and menus. */
  meaning?: string;
  parameters?: P;
  /** It decides when phases with no green for vehicles come. Otherwise they come as often as in the plan. */
  timesWalks?: boolean;
  /** Whether it can run these phases. Where it is chosen for all signals, the others stay as they are. */
  suits?(phases: readonly Phase[]): boolean;
  /** This junction's memory. It must stay plain data, as JSON holds it, to survive a checkpoint. */
  start?(junction: ControlledJunction, settings: ParameterValues<P>): State;
  /** Called every second. Gives the phase that it wishes for; while `canSwitch` is false, that is ignored. */
  decide(junction: ControlledJunction, state: State, settings: ParameterValues<P>): number;
}

/** Lets TypeScript infer the types of a controller's state and settings. */
export function defineController<State = undefined, P extends Parameters = Record<string, never>>(
  controller: Controller<State, P>,
): Controller<State, P> {
  return controller;
}

import type { KernelForm } from './kernel/form.ts';
import type { Parameters, ParameterValues } from './parameters.ts';

/**
 * A run of vehicles as a rule set sees them, on a ring and on streets alike: one entry per vehicle,
 * in cells and steps. Whatever ends the free road (a red light, a yield, a lane's end) arrives as a
 * leader that stands still.
 */
export interface VehicleRun {
  count: number;
  seed: number;
  step: number;
  /** Keys the vehicle's random draws. */
  id: Int32Array;
  speed: Int32Array;
  /** Empty cells ahead. On streets it is exact up to the rule set's sight, and at least that beyond. */
  gap: Int32Array;
  /** The vehicle's `vmax` here and now. */
  limit: Int32Array;
  /** The slow-down probability as a `threshold`: the rule set's own, or the link's. */
  slowdown: Int32Array;
  /** One number that the rule set keeps per vehicle, such as a brake light. It writes this in place. */
  memory: Int32Array;
  /** The leader's entry in this run, or -1 where it cannot be counted on to move. Filled if `reads.leader`. */
  leader: Int32Array;
  /** These three are from before the step, and filled if `reads.leader`. */
  leaderSpeed: Int32Array;
  /** Cells that the leader is free to drive; 0 where it cannot be counted on to move. */
  leaderGap: Int32Array;
  leaderMemory: Int32Array;
  /** The result: at most `limit`, and never into the place that the leader ends the step in. */
  nextSpeed: Int32Array;
}

export function createVehicleRun(capacity: number, seed: number): VehicleRun {
  const column = (): Int32Array => new Int32Array(capacity);
  return {
    count: 0,
    seed,
    step: 0,
    id: column(),
    speed: column(),
    gap: column(),
    limit: column(),
    slowdown: column(),
    memory: column(),
    leader: column(),
    leaderSpeed: column(),
    leaderGap: column(),
    leaderMemory: column(),
    nextSpeed: column(),
  };
}

/** A ring as a rule with an update order or real numbers of its own sees it. Vehicle i + 1 leads vehicle i. */
export interface RingRun {
  count: number;
  cells: number;
  seed: number;
  step: number;
  /** The cell of vehicle 0. */
  firstCell: number;
  /** The speed that the rule keeps, and writes in place. */
  speed: Float64Array;
  gap: Float64Array;
  /** The most that the vehicle may cover in this step: infinite but for a red light or forced braking. */
  reach: Float64Array;
  /** The result: the cells covered in the whole step. It arrives filled with 0. */
  move: Float64Array;
}

/** A rule set with its parameters filled in. */
export interface Rule {
  cellM: number;
  /** 1 unless given. */
  stepS?: number;
  /** A car's cells, its standstill gap included. */
  lengthCells: number;
  vmax: number;
  /** The probability that `VehicleRun.slowdown` carries unless a link has its own. */
  slowdownProbability: number;
  /** The most that speed can rise in one step; unbounded unless given. Streets look only that far. */
  maxGain?: number;
  /** The largest gap that still changes the outcome, where that is more than the vehicle could drive. */
  sightCells?: number;
  /** `memory` is a brake light, which lane rules may heed. */
  hasBrakeLight?: boolean;
  /** `memory` of a vehicle that is set down with this gap; 0 unless given. */
  startMemory?(gapCells: number): number;
  /** Fills `run.nextSpeed` from the old state. It owns the loop, so it stays fast beside other rule sets. */
  chooseSpeeds(run: VehicleRun): void;
  /** Takes the place of `chooseSpeeds` for a rule that only runs on a one-lane ring. */
  moveRing?(ring: RingRun): void;
  /** 1 unless given. Vehicles that share a cell have a gap of -1. */
  vehiclesPerCell?: number;
  /** Speeds and gaps are real numbers. */
  continuous?: boolean;
  /** Marks the street rule set, whose drivers the street's kernel steps itself, with bounded braking. */
  safeDistance?: { slackS: number; lazyParts: number };
  /** The same rule in the SIMD kernel's terms. */
  kernel?: KernelForm;
}

/** A published model of how a vehicle picks its next speed. */
export interface RuleSet<P extends Parameters = Parameters> {
  id: string;
  name: string;
  /** The paper that it comes from. */
  source: string;
  /** The rule was rebuilt from descriptions of that paper, and may differ from it in detail. */
  reconstructed?: boolean;
  parameters: P;
  /** Which columns it reads beyond the vehicle's own, so that plain rules pay for the gap alone. */
  reads?: { leader?: boolean };
  /** Why it cannot drive on streets, if so. */
  notOnStreets?: string;
  configure(values: ParameterValues<P>): Rule;
}

/** Infers the types of the values from the declared parameters. */
export function defineRuleSet<P extends Parameters>(ruleSet: RuleSet<P>): RuleSet<P> {
  return ruleSet;
}

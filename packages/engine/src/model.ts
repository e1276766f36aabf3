import { InputError, KMH_PER_MS, type Scale } from '@cellway/base';
import { findLaneRule, type LaneDecision } from '@cellway/lanes';
import { configureRule, findRuleSet, resolveParameters, type Rule, type Settings } from '@cellway/lattice';

/** How drivers behave. */
export interface Model {
  /** The id of a rule set. */
  id: string;
  settings?: Settings;
  /** For `stca` alone; the others keep their own. 7.5 is the classic lattice. */
  cellM?: number;
  /** The id of the rule for changing lanes to go faster. */
  laneRule?: string;
  laneSettings?: Settings;
}

export const DEFAULT_MODEL: Model = { id: 'stca' };

const STREET_CELL_M = 1.5;
const UNBOUNDED = 1 << 12;

// A queue then discharges at about 1,900 veh/h a lane, at a signal and at a motorway merge.
const TOWN = { speedMs: 60 / KMH_PER_MS, slowdown: 0.08 };
const MOTORWAY = { speedMs: 110 / KMH_PER_MS, slowdown: 0.12 };

/** A model made ready to step. */
export interface Physics extends Scale {
  rule: Rule;
  readsLeader: boolean;
  changesLane: LaneDecision;
  needsHoldUp: boolean;
  /** The lane rule is asked as in the lab: about every driver at every step, and both sides on two lanes. */
  asksAsInLab: boolean;
  vmax: number;
  maxGain: number;
  sightCells: number;
  /** For a link that has no probability of its own. */
  slowdownProbability(speedLimitMs: number): number;
}

function slowdownByLimit(speedLimitMs: number): number {
  const share = (speedLimitMs - TOWN.speedMs) / (MOTORWAY.speedMs - TOWN.speedMs);
  return TOWN.slowdown + Math.min(Math.max(share, 0), 1) * (MOTORWAY.slowdown - TOWN.slowdown);
}

/** Whether the kernel can pick the speeds itself. A rule that only starts from the default's parts is its own. */
export function isPlain({ rule, maxGain, readsLeader }: Physics): boolean {
  return (
    rule.chooseSpeeds === configureRule(DEFAULT_MODEL.id, {}).chooseSpeeds && maxGain === 1 && !readsLeader
  );
}

export function physicsOf({ id, settings = {}, cellM, laneRule = 'closing', laneSettings }: Model): Physics {
  const ruleSet = findRuleSet(id);
  if (ruleSet.notOnStreets) {
    throw new InputError(`${id} cannot drive on streets: ${ruleSet.notOnStreets}; try it with cellway lab`);
  }
  const isDefault = id === DEFAULT_MODEL.id;
  if (cellM !== undefined && !isDefault)
    throw new InputError(`${id} runs on its own cell size; leave the cell size out`);
  const rule = configureRule(id, settings);
  const lanes = findLaneRule(laneRule);
  const laneValues = resolveParameters(laneRule, lanes.parameters, laneSettings);
  return {
    rule,
    cellM: isDefault ? (cellM ?? STREET_CELL_M) : rule.cellM,
    stepS: rule.stepS ?? 1,
    readsLeader: ruleSet.reads?.leader === true,
    changesLane: lanes.configure(laneValues),
    needsHoldUp: lanes.needsHoldUp?.(laneValues) ?? false,
    asksAsInLab: !lanes.isForStreets,
    vmax: isDefault && settings.vmax === undefined ? UNBOUNDED : rule.vmax,
    maxGain: rule.maxGain ?? UNBOUNDED,
    sightCells: rule.sightCells ?? 0,
    slowdownProbability:
      isDefault && settings.p === undefined ? slowdownByLimit : () => rule.slowdownProbability,
  };
}

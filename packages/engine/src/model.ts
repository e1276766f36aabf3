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

/** A scenario that names no model has this very object. */
export const DEFAULT_MODEL: Model = { id: 'street' };

/** The id that a model means which has these parts and names none. What stca took while it was the default still means stca. */
export function impliedModelId({ settings = {}, ...rest }: Omit<Model, 'id'>): string {
  const names = Object.keys(settings);
  const saysAnything = names.length > 0 || Object.values(rest).some((part) => part !== undefined);
  return saysAnything && names.every((name) => name in findRuleSet('stca').parameters)
    ? 'stca'
    : DEFAULT_MODEL.id;
}

const STCA_CELL_M = 1.5;
const UNBOUNDED = 1 << 12;

// Under stca a queue then discharges at about 1,900 veh/h a lane, at a signal and at a motorway merge.
const TOWN = { speedMs: 60 / KMH_PER_MS, slowdown: 0.08 };
const MOTORWAY = { speedMs: 110 / KMH_PER_MS, slowdown: 0.12 };

/** A model made ready to step. */
export interface Physics extends Scale {
  rule: Rule;
  readsLeader: boolean;
  /** Under the street rule set: braking is bounded, and so whatever ends the road is seen from afar. */
  brakes: boolean;
  lazyParts: number;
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

/** Whether the kernel can pick the speeds itself. A rule that only starts from stca's parts is its own. */
export function isPlain({ rule, maxGain, readsLeader }: Physics): boolean {
  return rule.chooseSpeeds === configureRule('stca', {}).chooseSpeeds && maxGain === 1 && !readsLeader;
}

export function physicsOf({ id, settings = {}, cellM, laneRule, laneSettings }: Model): Physics {
  const ruleSet = findRuleSet(id);
  if (ruleSet.notOnStreets) {
    throw new InputError(`${id} cannot drive on streets: ${ruleSet.notOnStreets}; try it with cellway lab`);
  }
  const isStca = id === 'stca';
  if (cellM !== undefined && !isStca)
    throw new InputError(`${id} runs on its own cell size; leave the cell size out`);
  const rule = configureRule(id, settings);
  const brakes = rule.safeDistance !== undefined;
  const lanes = findLaneRule(laneRule ?? (brakes ? 'anticipating' : 'closing'));
  const laneValues = resolveParameters(lanes.id, lanes.parameters, laneSettings);
  return {
    rule,
    cellM: isStca ? (cellM ?? STCA_CELL_M) : rule.cellM,
    stepS: rule.stepS ?? 1,
    readsLeader: ruleSet.reads?.leader === true && !brakes,
    brakes,
    lazyParts: rule.safeDistance?.lazyParts ?? 0,
    changesLane: lanes.configure(laneValues),
    needsHoldUp: lanes.needsHoldUp?.(laneValues) ?? false,
    asksAsInLab: !lanes.isForStreets,
    vmax: (isStca || brakes) && settings.vmax === undefined ? UNBOUNDED : rule.vmax,
    maxGain: rule.maxGain ?? UNBOUNDED,
    sightCells: rule.sightCells ?? 0,
    slowdownProbability:
      isStca && settings.p === undefined ? slowdownByLimit : () => rule.slowdownProbability,
  };
}

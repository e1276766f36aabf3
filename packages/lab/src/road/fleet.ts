import { InputError, threshold } from '@cellway/base';
import {
  configureRule,
  createVehicleRun,
  findRuleSet,
  type Rule,
  type Settings,
  type VehicleRun,
} from '@cellway/lattice';
import { requireShare, requireWhole } from '../traffic.ts';

/** A share of the vehicles that differs from the rest. */
export interface VehicleKind {
  share: number;
  /** Laid over the road's settings of the model: `vmax`, noise, acceleration, anticipation. */
  settings?: Settings;
  lengthCells?: number;
  /** Keeps to this many lanes from the kerb, as trucks must. */
  lanes?: number;
}

export interface Vehicle {
  id: number;
  kind: Kind;
  /** The rear cell. */
  cell: number;
  speed: number;
  memory: number;
  gap: number;
  limit: number;
  /** Its entry in its kind's run, in this step. */
  entry: number;
  /** The step and the side (1 outward, -1 inward) of its last lane change. */
  changedAtStep: number;
  changedBy: number;
}

/** A kind with its rule, and the run through which the rule sees its vehicles. */
export interface Kind {
  share: number;
  rule: Rule;
  lengthCells: number;
  lanes: number;
  slowdown: number;
  run: VehicleRun;
}

const MOST_LENGTH_CELLS = 1000;

/** The ordinary kind comes first, with the share that the others leave. */
export function configureFleet(
  model: string,
  settings: Settings,
  fleet: readonly VehicleKind[],
  lanes: number,
  seed: number,
): Kind[] {
  const others = fleet.reduce((sum, { share }) => sum + requireShare("a kind's share", share), 0);
  if (others > 1 + 1e-9)
    throw new InputError(`the fleet's shares add up to ${others}, but must add up to at most 1`);
  return [{ share: Math.max(0, 1 - others) }, ...fleet].map((kind: VehicleKind) => {
    const rule = configureRule(model, { ...settings, ...kind.settings });
    if (rule.moveRing) {
      const reason = findRuleSet(model).notOnStreets ?? 'it has an update order of its own';
      throw new InputError(`${model} runs only on a one-lane ring: ${reason}; choose another model`);
    }
    return {
      share: kind.share,
      rule,
      lengthCells: requireWhole(
        "a kind's length",
        kind.lengthCells ?? rule.lengthCells,
        1,
        MOST_LENGTH_CELLS,
      ),
      lanes: requireWhole("a kind's lanes", kind.lanes ?? lanes, 1, lanes),
      slowdown: threshold(rule.slowdownProbability),
      run: createVehicleRun(0, seed),
    };
  });
}

/** The kind that a number in [0, 1) falls on. */
export function kindAt(kinds: readonly Kind[], position: number): Kind {
  let left = position;
  return kinds.find(({ share }) => (left -= share) < 0) ?? kinds[kinds.length - 1];
}

export function createVehicle(id: number, kind: Kind, cell: number, speed: number, gap: number): Vehicle {
  const memory = kind.rule.startMemory?.(gap) ?? 0;
  return {
    id,
    kind,
    cell,
    speed,
    memory,
    gap,
    limit: kind.rule.vmax,
    entry: 0,
    changedAtStep: 0,
    changedBy: 0,
  };
}

export const byCell = (a: Vehicle, b: Vehicle): number => a.cell - b.cell;

import { InputError } from '@cellway/base';
import type { LaneRule } from './lane-rule.ts';
import { anticipating } from './rules/anticipating.ts';
import { closing } from './rules/closing.ts';
import { knospe } from './rules/knospe.ts';
import { nagatani } from './rules/nagatani.ts';
import { nagel } from './rules/nagel.ts';
import { rickert } from './rules/rickert.ts';
import { simonGutowitz } from './rules/simon-gutowitz.ts';
import { wagner } from './rules/wagner.ts';

const laneRules: LaneRule[] = [nagatani, rickert, nagel, wagner, knospe, closing, anticipating];

/** Makes a lane rule available by its id, in the lab and on streets. */
export function addLaneRule(rule: LaneRule): void {
  if (rule.id === simonGutowitz.id || laneRules.some(({ id }) => id === rule.id))
    throw new InputError(`addLaneRule: the id "${rule.id}" is taken; choose another`);
  laneRules.push(rule);
}

export function listLaneRules(): LaneRule[] {
  return [...laneRules];
}

export function findLaneRule(id: string): LaneRule {
  const rule = laneRules.find((candidate) => candidate.id === id);
  if (rule) return rule;
  const fault =
    id === simonGutowitz.id ? `${id} is only for the lab's two-way ring` : `there is no lane rule "${id}"`;
  throw new InputError(`${fault}; choose from ${laneRules.map((known) => known.id).join(', ')}`);
}

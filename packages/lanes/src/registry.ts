import { InputError } from '@cellway/base';
import type { LaneRule } from './lane-rule.ts';
import { knospe } from './rules/knospe.ts';
import { nagatani } from './rules/nagatani.ts';
import { nagel } from './rules/nagel.ts';
import { rickert } from './rules/rickert.ts';
import { simonGutowitz } from './rules/simon-gutowitz.ts';
import { wagner } from './rules/wagner.ts';

const laneRules: LaneRule[] = [nagatani, rickert, nagel, wagner, knospe];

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

import { InputError } from '@cellway/base';
import { resolveParameters, type Settings } from './parameters.ts';
import type { Rule, RuleSet } from './rule-set.ts';
import { bca } from './rules/bca.ts';
import { bjh } from './rules/bjh.ts';
import { bl } from './rules/bl.ts';
import { ca184 } from './rules/ca184.ts';
import { dfi } from './rules/dfi.ts';
import { er } from './rules/er.ts';
import { hs } from './rules/hs.ts';
import { kkw } from './rules/kkw.ts';
import { krauss } from './rules/krauss.ts';
import { larraga } from './rules/larraga.ts';
import { mcStca } from './rules/mc-stca.ts';
import { nfs } from './rules/nfs.ts';
import { sfi } from './rules/sfi.ts';
import { stcaCc } from './rules/stca-cc.ts';
import { stca } from './rules/stca.ts';
import { street } from './rules/street.ts';
import { t2Stochastic } from './rules/t2-stochastic.ts';
import { t2 } from './rules/t2.ts';
import { tasep } from './rules/tasep.ts';
import { toca } from './rules/toca.ts';
import { vdrCc } from './rules/vdr-cc.ts';
import { vdr } from './rules/vdr.ts';

const builtIn: RuleSet[] = [
  ca184,
  dfi,
  stca,
  stcaCc,
  sfi,
  tasep,
  er,
  t2,
  t2Stochastic,
  bjh,
  vdr,
  vdrCc,
  toca,
  larraga,
  krauss,
  bca,
  nfs,
  mcStca,
  hs,
  bl,
  kkw,
  street,
];
const registered = new Map(builtIn.map((ruleSet) => [ruleSet.id, ruleSet]));

/** Makes a rule set available by its id, on rings and on streets. */
export function addRuleSet(ruleSet: RuleSet): void {
  if (registered.has(ruleSet.id))
    throw new InputError(`addRuleSet: the id "${ruleSet.id}" is taken; choose another`);
  registered.set(ruleSet.id, ruleSet);
}

export function listRuleSets(): RuleSet[] {
  return [...registered.values()];
}

export function findRuleSet(id: string): RuleSet {
  const ruleSet = registered.get(id);
  if (!ruleSet)
    throw new InputError(`there is no model "${id}"; choose from ${[...registered.keys()].join(', ')}`);
  return ruleSet;
}

/** The rule set of this id, with the settings laid over its defaults. */
export function configureRule(id: string, settings: Settings = {}): Rule {
  const ruleSet = findRuleSet(id);
  return ruleSet.configure(resolveParameters(id, ruleSet.parameters, settings));
}

import { drawKey, forCaller, hashText, InputError, optionName, Purpose, uniform } from '@cellway/base';
import type { Survey } from './survey.ts';

/** Detectors' ids, or a share of them from 0 to 1. */
export type HoldOut = readonly string[] | number;

/** The survey's loops in an order that only their ids and the seed decide. */
function shuffledIds({ loops }: Survey, seed: number): string[] {
  const key = drawKey(seed, 0, Purpose.Order);
  return loops.map(({ id }) => id).sort((a, b) => uniform(key, hashText(a)) - uniform(key, hashText(b)));
}

/** Naming one lane's loop holds out its whole site. */
export function heldOutIds(survey: Survey, holdOut: HoldOut, seed: number): string[] {
  const { loops, leftOut } = survey;
  if (typeof holdOut === 'number') {
    const count = holdOut > 0 ? Math.max(Math.round(holdOut * loops.length), 1) : 0;
    return shuffledIds(survey, seed).slice(0, count).sort();
  }
  const ids = [...loops, ...leftOut].map(({ id }) => id);
  const held = holdOut.map((name) => {
    const id = ids.includes(name) ? name : ids.find((one) => `+${one}+`.includes(`+${name}+`));
    if (id !== undefined) return id;
    throw new InputError(
      `${optionName('holdOut')} names "${name}", which the counts lack; their ids are like "${ids[0]}"`,
    );
  });
  return [...new Set(held)].sort();
}

/** Groups of about equal size, which hold each loop once. */
export function foldsOf(survey: Survey, count: number, seed: number): string[][] {
  const ids = shuffledIds(survey, seed);
  if (ids.length < count)
    throw new InputError(
      `${count} folds need as many detectors, and there are ${ids.length}; give fewer ${forCaller('folds', optionName('folds'))}`,
    );
  return Array.from({ length: count }, (_, fold) => ids.filter((_, i) => i % count === fold).sort());
}

// What a class of road users is, going by its name.
import { plainWords } from '../text/names.ts';
import { without, WORDS } from './vocabulary.ts';

export type ClassKind = 'all' | 'light' | 'heavy' | 'cyclists' | 'walkers';

/** Nothing for a name that is no known class, such as a number or a street called Cycle Lane. */
export function classKind(name: string): ClassKind | undefined {
  const words = plainWords(name).replace(/\b(on|in) (the )?(road|street|crosswalk)$/, '');
  if (words === '' || WORDS.street.test(words)) return undefined;
  if (
    without(words, WORDS.total, WORDS.count, /\b(grand|motor\w*|classes|modes)\b/) === '' &&
    !/^motor\w+$/.test(words)
  )
    return 'all';
  const rest = words.replace(/\bmotor ?\w+|\blight (goods|trucks?)|\bpick ?up( trucks?)?/g, 'car');
  const kinds = (['light', 'heavy', 'cyclists', 'walkers'] as const).filter((kind) => WORDS[kind].test(rest));
  if (kinds.length < 2) return kinds[0];
  // "Cars and bikes" are mostly cars, and "cars and trucks" are everything.
  return kinds[0] === 'light' && kinds[1] === 'heavy' ? 'all' : kinds[0];
}

export function isUnmotorised(kind?: ClassKind): kind is 'cyclists' | 'walkers' {
  return kind === 'cyclists' || kind === 'walkers';
}

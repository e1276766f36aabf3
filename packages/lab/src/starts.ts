import { InputError } from '@cellway/base';

export const STARTS = ['homogeneous', 'jam', 'random'] as const;
export type Start = (typeof STARTS)[number];

/** `count` distinct whole numbers below `range`, in order, by Knuth's selection sampling. */
export function distinctDraws(count: number, range: number, random: () => number): Int32Array {
  const chosen = new Int32Array(count);
  for (let value = 0, found = 0; found < count; value++) {
    if (random() * (range - value) < count - found) chosen[found++] = value;
  }
  return chosen;
}

/** Each vehicle's rear cell on a ring of one lane. The vehicles must fit. */
export function startCells(
  start: Start,
  cells: number,
  lengths: Int32Array,
  random: () => number,
): Int32Array {
  if (!STARTS.includes(start))
    throw new InputError(`there is no start "${start}"; choose from ${STARTS.join(', ')}`);
  const count = lengths.length;
  const emptyCells = lengths.reduce((left, length) => left - length, cells);
  const drawn = start === 'random' ? distinctDraws(count, emptyCells + count, random) : undefined;
  let takenCells = 0;
  return lengths.map((length, i) => {
    const emptyBehind = drawn ? drawn[i] - i : start === 'jam' ? 0 : Math.floor((i * emptyCells) / count);
    takenCells += length;
    return takenCells - length + emptyBehind;
  });
}

export function startSpeed(start: Start, gapCells: number, vmax: number): number {
  return start === 'homogeneous' ? Math.max(0, Math.min(gapCells, vmax)) : 0;
}

export const KMH_PER_MS = 3.6;
export const SECONDS_PER_HOUR = 3600;
export const SECONDS_PER_DAY = 86_400;
/** A year: nothing in a scenario lasts longer. */
export const LONGEST_S = 366 * SECONDS_PER_DAY;

/** The size of a lattice's cell and step. */
export interface Scale {
  cellM: number;
  stepS: number;
}

export function cellsPerStep(speedMs: number, scale: Scale): number {
  return (speedMs * scale.stepS) / scale.cellM;
}

export function metresPerSecond(speedCellsPerStep: number, scale: Scale): number {
  return (speedCellsPerStep * scale.cellM) / scale.stepS;
}

/** Whole cells for a length, never fewer than one. */
export function wholeCells(lengthM: number, scale: Scale): number {
  return Math.max(1, Math.round(lengthM / scale.cellM));
}

/** Rounds for output, and for stored figures that must not depend on the last bit. */
export function round(value: number, decimals: number): number {
  const factor = 10 ** decimals;
  return Math.round(value * factor) / factor + 0;
}

/** Like `1 link` or `1,200 links`. */
export function countOf(count: number, thing: string): string {
  return `${count.toLocaleString('en')} ${thing}${count === 1 ? '' : 's'}`;
}

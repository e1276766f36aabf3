import type { LinkTotals, MovementTotals, Simulation } from '@cellway/engine';

/** The running totals at one time, or their growth between two. Delay includes that of those still queuing. */
export interface Reading extends LinkTotals, MovementTotals {}

export type SavedReading = Record<keyof Reading, number[]>;

function mapColumns<From, To>(
  columns: Record<keyof Reading, From>,
  map: (column: From, name: keyof Reading) => To,
): Record<keyof Reading, To> {
  const names = Object.keys(columns) as (keyof Reading)[];
  return Object.fromEntries(names.map((name) => [name, map(columns[name], name)])) as Record<
    keyof Reading,
    To
  >;
}

export function readTotals(simulation: Simulation): Reading {
  const { passed, delayS } = simulation.movementTotals();
  const pendingS = simulation.pendingDelaysS();
  for (let m = 0; m < delayS.length; m++) delayS[m] += pendingS[m];
  return { ...simulation.linkTotals(), passed, delayS };
}

export function growth(from: Reading, to: Reading): Reading {
  return mapColumns(to, (column, name) => {
    const [earlier, grown] = [from[name], column.slice()];
    for (let i = 0; i < grown.length; i++) grown[i] -= earlier[i];
    return grown;
  });
}

export function saveReading(reading: Reading): SavedReading {
  return mapColumns(reading, (column) => Array.from(column));
}

export function restoreReading(saved: SavedReading): Reading {
  return mapColumns(saved, (column) => Float64Array.from(column));
}

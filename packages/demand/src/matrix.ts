// Trips from an origin-destination table.
import { hashText, portableLog, Purpose, uniformStream } from '@cellway/base';

/** Where a table's trips begin and end. */
export interface Zone {
  id: string;
  links: string[];
  /** Where links beyond it were added to join it to the map: those that it had without them. */
  ownLinks?: string[];
  /** In an area, trips start from rest anywhere along its streets. Otherwise they drive the links from end to end. */
  isArea: boolean;
}

export interface MatrixCell {
  origin: Zone;
  destination: Zone;
  /** Over the whole period; it need not be whole. */
  trips: number;
}

export const MATRIX_ARRIVALS = ['random', 'regular', 'poisson'] as const;

export interface Matrix {
  id: string;
  cells: MatrixCell[];
  /** `random` and `regular` keep each cell's number of trips; `poisson` draws that too. */
  arrivals: (typeof MATRIX_ARRIVALS)[number];
  /** The relative rates in equal parts of the period. */
  profile?: number[];
}

/** The share of the period by which this share of its trips has left. */
function profileShare(profile: readonly number[] = [1], tripShare: number): number {
  let rest = tripShare * profile.reduce((sum, weight) => sum + weight, 0);
  for (let part = 0; part < profile.length; part++) {
    if (rest < profile[part]) return (part + rest / profile[part]) / profile.length;
    rest -= profile[part];
  }
  return 1;
}

/** A cell's own draws, so that a change to one leaves the trips of the others as they were. */
export function cellStream(
  matrix: Matrix,
  cell: MatrixCell,
  seed: number,
): { name: string; random: () => number } {
  const name = `${matrix.id}.${cell.origin.id}>${cell.destination.id}`;
  return { name, random: uniformStream(seed, Purpose.Demand, hashText(name)) };
}

/** Per trip of a cell, in order, the share of the period at which it leaves. A part of a trip is a chance of one. */
export function departureShares(
  { arrivals, profile }: Matrix,
  trips: number,
  random: () => number,
): number[] {
  const shares: number[] = [];
  const gap = (): number => (arrivals === 'poisson' ? -portableLog(1 - random()) : 1);
  for (let at = arrivals === 'poisson' ? gap() : random(); at < trips; at += gap())
    shares.push(arrivals === 'random' ? random() : at / trips);
  return shares.sort((a, b) => a - b).map((share) => profileShare(profile, share));
}

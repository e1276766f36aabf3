import { Purpose, uniformStream } from '@cellway/base';
import { ELEMENTARY_RULE, stepElementary } from '@cellway/lattice';
import { distinctDraws } from './starts.ts';
import { MOST_CELLS, requireShare, requireWhole } from './traffic.ts';

export interface ElementaryOptions {
  rule: number;
  cells: number;
  /** The share of cells that start as 1, at random. Without it, only the middle one does. */
  density?: number;
  seed?: number;
}

/** A ring of binary cells under one of the 256 elementary automata. */
export class ElementaryRing {
  readonly rule: number;
  readonly cells: Uint8Array;

  constructor({ rule, cells, density, seed = 1 }: ElementaryOptions) {
    this.rule = requireWhole('rule', rule, ELEMENTARY_RULE.min, ELEMENTARY_RULE.max);
    this.cells = new Uint8Array(requireWhole('cells', cells, 1, MOST_CELLS));
    const live =
      density === undefined
        ? [cells >> 1]
        : distinctDraws(
            Math.round(requireShare('density', density) * cells),
            cells,
            uniformStream(seed, Purpose.Start),
          );
    for (const cell of live) this.cells[cell] = 1;
  }

  step(): void {
    stepElementary(this.rule, this.cells);
  }
}

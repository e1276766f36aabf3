// Nested dissection by inertial flow (Schild and Sommer 2015): cut the map where few links cross,
// rank those links highest, and go on in both halves.
import { type CompiledNetwork, groupIndices } from '../compile.ts';
import { MinCut } from './min-cut.ts';

const AXES = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
];
const FEW_JUNCTIONS = 6;
/** Up to this many, only the first two axes are tried. */
const MANY_JUNCTIONS = 200;

function sortedAlong({ junctions }: CompiledNetwork, [east, north]: number[]): Int32Array {
  const at = new Float64Array(junctions.map(({ x, y }) => east * x + north * y));
  // A plain array sorts quicker than a typed one, and ties keep their order.
  return new Int32Array(junctions.map((_, junction) => junction).sort((a, b) => at[a] - at[b]));
}

/** A part of the map is one range, from `start` to `end`, of every line. */
class Dissection {
  /** Filled from its end. */
  readonly order: Int32Array;
  private unranked: number;
  /** Per axis, the junctions in its order within each part. */
  private readonly lines: Int32Array[];
  private readonly leaving: { first: Int32Array; items: Int32Array };
  private readonly linkTo: Int32Array;
  private readonly isRanked: Uint8Array;
  private readonly isNear: Uint8Array;
  private readonly far: Int32Array;
  private readonly minCut: MinCut;

  constructor(compiled: CompiledNetwork) {
    const { junctions, linkFrom, linkTo } = compiled;
    this.order = new Int32Array(linkTo.length);
    this.unranked = linkTo.length;
    this.lines = AXES.map((axis) => sortedAlong(compiled, axis));
    this.leaving = groupIndices(linkFrom, junctions.length);
    this.linkTo = linkTo;
    this.isRanked = new Uint8Array(linkTo.length);
    this.isNear = new Uint8Array(junctions.length);
    this.far = new Int32Array(junctions.length);
    this.minCut = new MinCut(compiled);
  }

  dissect(start: number, end: number): void {
    if (end - start <= 1) return this.rankLeaving(start, end, true);
    const axes = end - start <= MANY_JUNCTIONS ? 2 : AXES.length;
    this.chooseSides(start, end, axes);
    let middle = start;
    for (let axis = 0; axis < axes; axis++) middle = this.split(this.lines[axis], start, end);
    // Links that cross in one direction stay together, which leaves fewer shortcuts usable.
    this.rankLeaving(start, end, false);
    this.dissect(middle, end);
    this.dissect(start, middle);
  }

  private chooseSides(start: number, end: number, axes: number): void {
    const { lines, isNear } = this;
    if (end - start <= FEW_JUNCTIONS) {
      for (let i = start; i < end; i++) isNear[lines[0][i]] = Number(i < (start + end) >> 1);
      return;
    }
    for (let axis = 0, least = Infinity; axis < axes; axis++)
      least = Math.min(least, this.minCut.find(lines[axis].subarray(start, end), least, isNear));
  }

  /** Moves the near junctions to the front, each side in its order, and gives where the far ones begin. */
  private split(line: Int32Array, start: number, end: number): number {
    const { isNear, far } = this;
    let middle = start;
    let farCount = 0;
    for (let i = start; i < end; i++) {
      if (isNear[line[i]]) line[middle++] = line[i];
      else far[farCount++] = line[i];
    }
    for (let i = 0; i < farCount; i++) line[middle + i] = far[i];
    return middle;
  }

  /** Ranks the links that cross between the sides, or all that are left. Those out of the part have their ranks. */
  private rankLeaving(start: number, end: number, takesAll: boolean): void {
    const { isRanked, isNear, linkTo, order } = this;
    const { first, items } = this.leaving;
    for (let i = end - 1; i >= start; i--) {
      const junction = this.lines[0][i];
      for (let k = first[junction + 1] - 1; k >= first[junction]; k--) {
        const link = items[k];
        if (isRanked[link] || (!takesAll && isNear[linkTo[link]] === isNear[junction])) continue;
        isRanked[link] = 1;
        order[--this.unranked] = link;
      }
    }
  }
}

/** All links, from the least to the most important. */
export function dissectionOrder(compiled: CompiledNetwork): Int32Array {
  const dissection = new Dissection(compiled);
  dissection.dissect(0, compiled.junctions.length);
  return dissection.order;
}

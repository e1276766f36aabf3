// Loads travel times into the hierarchy, by its triangles: a vertex's edges `lower` and `upper`, and the edge
// `across` between their tops. High up, the triangles follow each other in memory, and are taken four at a time.
import { NO_WAY } from '../src/kernel/layout';
import {
  addressOf,
  arcs,
  bestCost,
  cost,
  edgeCount,
  edgeTop,
  first,
  firstEdge,
  fourAt,
  pairs,
  parts,
  vertexCount,
} from './state';

/** The edge to `top`, which is known to lie in this range. Tops rise by one at least, which bounds the search. */
function findEdge(top: i32, from: i32, end: i32): i32 {
  let count = min(top - edgeTop[from] + 1, end - from);
  if (edgeTop[from + count - 1] === top) return from + count - 1;
  while (count > 1) {
    const half = count >> 1;
    from += select(half, 0, edgeTop[from + half] <= top);
    count -= half;
  }
  return from;
}

function areFourInLine(upper: i32, across: i32, end: i32): bool {
  return upper + 4 <= end && edgeTop[upper + 3] === edgeTop[across + 3];
}

function offer(arc: i32, before: i32, after: i32): void {
  const sum = cost[before] + cost[after];
  if (sum >= cost[arc]) return;
  cost[arc] = sum;
  parts[2 * arc] = before;
  parts[2 * arc + 1] = after;
}

function offerBoth(lower: i32, upper: i32, across: i32): void {
  inline.always(offer(across, edgeCount + lower, upper));
  inline.always(offer(edgeCount + across, edgeCount + upper, lower));
}

function addShortcutsFrom(lower: i32, end: i32): void {
  const up = i32x4.splat(cost[lower]);
  const down = i32x4.splat(cost[edgeCount + lower]);
  const acrossEnd = firstEdge[edgeTop[lower] + 1];
  for (let upper = lower + 1, across = firstEdge[edgeTop[lower]]; upper < end;) {
    if (edgeTop[across] !== edgeTop[upper]) across = findEdge(edgeTop[upper], across, acrossEnd);
    if (!inline.always(areFourInLine(upper, across, end))) {
      inline.always(offerBoth(lower, upper++, across++));
      continue;
    }
    const rising = i32x4.lt_s(i32x4.add(down, fourAt(cost, upper)), fourAt(cost, across));
    const falling = i32x4.lt_s(
      i32x4.add(up, fourAt(cost, edgeCount + upper)),
      fourAt(cost, edgeCount + across),
    );
    for (let better = i32x4.bitmask(v128.or(rising, falling)); better !== 0; better &= better - 1)
      inline.always(offerBoth(lower, upper + ctz(better), across + ctz(better)));
    upper += 4;
    across += 4;
  }
}

/** For each two higher neighbours of each vertex, the way between them through it. */
export function addShortcuts(): void {
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let lower = firstEdge[vertex], end = firstEdge[vertex + 1]; lower < end; lower++)
      if (min(cost[lower], cost[edgeCount + lower]) < NO_WAY) addShortcutsFrom(lower, end);
  }
}

function least(four: v128): i32 {
  const two = i32x4.min_s(four, i32x4.shuffle(four, four, 2, 3, 0, 1));
  return min(i32x4.extract_lane(two, 0), i32x4.extract_lane(two, 1));
}

function lowerFour(arc: i32, offered: v128): void {
  v128.store(addressOf(bestCost, arc), i32x4.min_s(fourAt(bestCost, arc), offered));
}

function findDetoursFrom(lower: i32, end: i32): void {
  const best = bestCost;
  const up = best[lower];
  const down = best[edgeCount + lower];
  let bestUp = i32x4.splat(up);
  let bestDown = i32x4.splat(down);
  const acrossEnd = firstEdge[edgeTop[lower] + 1];
  for (let upper = lower + 1, across = firstEdge[edgeTop[lower]]; upper < end;) {
    if (edgeTop[across] !== edgeTop[upper]) across = findEdge(edgeTop[upper], across, acrossEnd);
    const isFour = inline.always(areFourInLine(upper, across, end));
    // Otherwise only the first of the four is a triangle, and the others are given no way.
    const floor = isFour ? i32x4.splat(0) : i32x4(0, NO_WAY, NO_WAY, NO_WAY);
    const rising = i32x4.max_s(fourAt(best, across), floor);
    const falling = i32x4.max_s(fourAt(best, edgeCount + across), floor);
    bestUp = i32x4.min_s(bestUp, i32x4.add(fourAt(cost, upper), falling));
    bestDown = i32x4.min_s(bestDown, i32x4.add(rising, fourAt(cost, edgeCount + upper)));
    if (isFour) {
      inline.always(lowerFour(upper, i32x4.add(i32x4.splat(up), rising)));
      inline.always(lowerFour(edgeCount + upper, i32x4.add(falling, i32x4.splat(down))));
    } else {
      best[upper] = min(best[upper], up + best[across]);
      best[edgeCount + upper] = min(best[edgeCount + upper], best[edgeCount + across] + down);
    }
    upper += isFour ? 4 : 1;
    across += isFour ? 4 : 1;
  }
  best[lower] = least(bestUp);
  best[edgeCount + lower] = least(bestDown);
}

/** Lowers `bestCost` of every arc to the true distance; an arc that is beaten need not be searched. */
export function findDetours(): void {
  for (let vertex = vertexCount - 1; vertex >= 0; vertex--) {
    for (let lower = firstEdge[vertex], end = firstEdge[vertex + 1]; lower < end; lower++)
      findDetoursFrom(lower, end);
  }
}

/** Lists the arcs that are worth searching: all upward ones, then all downward ones. */
export function keepBest(): void {
  let kept = 0;
  for (let side = 0; side < 2; side++) {
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      for (let edge = firstEdge[vertex], end = firstEdge[vertex + 1]; edge < end; edge++) {
        const arc = side * edgeCount + edge;
        pairs[2 * kept] = edgeTop[edge];
        pairs[2 * kept + 1] = cost[arc];
        arcs[kept] = arc;
        kept += i32(cost[arc] < NO_WAY) & i32(bestCost[arc] === cost[arc]);
      }
      first[side * vertexCount + vertex + 1] = kept;
    }
  }
}

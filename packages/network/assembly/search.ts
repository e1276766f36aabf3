// Several searches at once. A route rises and then falls, among the vertices above its two ends. Searches whose
// ends lie near each other have most of those in common, so an arc is read once and serves them all.
import { NO_WAY, SEARCHES } from '../src/kernel/layout';
import {
  aboveSources,
  aboveTargets,
  addressOf,
  arcs,
  climbed,
  descended,
  first,
  marks,
  movements,
  Numbers,
  pairs,
  parent,
  parts,
  paths,
  pathStarts,
  sources,
  stack,
  targets,
  vertexCount,
} from './state';

/** Where each side's arcs begin in `first`. */
const UPWARD = 0;
const DOWNWARD = vertexCount;

let mark = 0;

/** Lists the ends and all above them in the elimination tree, each vertex after its parent. Gives their number. */
function listAbove(ends: Numbers, count: i32, list: Numbers): i32 {
  let size = 0;
  mark++;
  for (let search = 0; search < count; search++) {
    let depth = 0;
    for (let vertex = ends[search]; vertex >= 0 && marks[vertex] !== mark; vertex = parent[vertex]) {
      marks[vertex] = mark;
      stack[depth++] = vertex;
    }
    while (depth > 0) list[size++] = stack[--depth];
  }
  return size;
}

function clear(costs: Numbers, list: Numbers, size: i32): void {
  for (let i = 0; i < size; i++) {
    const at = addressOf(costs, list[i] * SEARCHES);
    for (let byte = 0; byte < 4 * SEARCHES; byte += 16) v128.store(at + byte, i32x4.splat(NO_WAY));
  }
}

function lower(known: v128, here: v128, cost: v128): v128 {
  return i32x4.min_s(known, i32x4.add(here, cost));
}

/** Hands a vertex's costs up its arcs. */
function climb(vertex: i32, side: i32): void {
  const here = addressOf(climbed, vertex * SEARCHES);
  const a = v128.load(here, 0);
  const b = v128.load(here, 16);
  const c = v128.load(here, 32);
  const d = v128.load(here, 48);
  const costs = climbed;
  const end = addressOf(pairs, 2 * first[side + vertex + 1]);
  for (let pair = addressOf(pairs, 2 * first[side + vertex]); pair < end; pair += 8) {
    const top = addressOf(costs, load<i32>(pair) * SEARCHES);
    const cost = v128.load32_splat(pair, 4);
    v128.store(top, lower(v128.load(top, 0), a, cost), 0);
    v128.store(top, lower(v128.load(top, 16), b, cost), 16);
    v128.store(top, lower(v128.load(top, 32), c, cost), 32);
    v128.store(top, lower(v128.load(top, 48), d, cost), 48);
  }
}

/** Gives a vertex the least of what it has in `seeds` and what comes down its arcs. */
function descend(vertex: i32, side: i32, seeds: Numbers): void {
  const seed = addressOf(seeds, vertex * SEARCHES);
  let a = v128.load(seed, 0);
  let b = v128.load(seed, 16);
  let c = v128.load(seed, 32);
  let d = v128.load(seed, 48);
  const costs = descended;
  const end = addressOf(pairs, 2 * first[side + vertex + 1]);
  for (let pair = addressOf(pairs, 2 * first[side + vertex]); pair < end; pair += 8) {
    const top = addressOf(costs, load<i32>(pair) * SEARCHES);
    const cost = v128.load32_splat(pair, 4);
    a = lower(a, v128.load(top, 0), cost);
    b = lower(b, v128.load(top, 16), cost);
    c = lower(c, v128.load(top, 32), cost);
    d = lower(d, v128.load(top, 48), cost);
  }
  const here = addressOf(costs, vertex * SEARCHES);
  v128.store(here, a, 0);
  v128.store(here, b, 16);
  v128.store(here, c, 32);
  v128.store(here, d, 48);
}

/** Follows the arcs that a vertex's cost came down by, and notes them as a path. Gives the summit that it came from. */
function trace(vertex: i32, side: i32, search: i32, path: i32): i32 {
  let at = pathStarts[path];
  for (let i = first[side + vertex]; i < first[side + vertex + 1]; i++) {
    const top = pairs[2 * i];
    if (descended[top * SEARCHES + search] + pairs[2 * i + 1] !== descended[vertex * SEARCHES + search])
      continue;
    paths[at++] = arcs[i];
    vertex = top;
    i = first[side + vertex] - 1;
  }
  pathStarts[path + 1] = at;
  return vertex;
}

/** Finds each search's way up from its source, which becomes its summit; or -1 where there is no way. */
function rise(count: i32, targetSide: i32): void {
  const sourceSide = listAbove(sources, count, aboveSources);
  clear(climbed, aboveSources, sourceSide);
  clear(climbed, aboveTargets, targetSide);
  for (let search = 0; search < count; search++) climbed[targets[search] * SEARCHES + search] = 0;
  for (let i = targetSide - 1; i >= 0; i--) climb(aboveTargets[i], DOWNWARD);
  for (let i = 0; i < sourceSide; i++) descend(aboveSources[i], UPWARD, climbed);
  for (let search = 0; search < count; search++) {
    const hasWay = descended[sources[search] * SEARCHES + search] < NO_WAY;
    pathStarts[search + 1] = pathStarts[search];
    sources[search] = hasWay ? trace(sources[search], UPWARD, search, search) : -1;
  }
}

/** The climb kept no track of its way, so the summits search back down to their targets. */
function fall(count: i32, targetSide: i32): void {
  let highest = -1;
  clear(descended, aboveTargets, targetSide);
  for (let search = 0; search < count; search++) {
    highest = max(highest, sources[search]);
    if (sources[search] >= 0) descended[sources[search] * SEARCHES + search] = 0;
  }
  for (let i = 0; i < targetSide; i++)
    if (aboveTargets[i] < highest) descend(aboveTargets[i], DOWNWARD, descended);
  pathStarts[SEARCHES] = pathStarts[count];
  for (let search = 0; search < count; search++) {
    pathStarts[SEARCHES + search + 1] = pathStarts[SEARCHES + search];
    if (sources[search] >= 0) trace(targets[search], DOWNWARD, search, SEARCHES + search);
  }
}

/** Searches from the first `count` sources to their targets. */
export function searchAll(count: i32): void {
  const targetSide = listAbove(targets, count, aboveTargets);
  rise(count, targetSide);
  fall(count, targetSide);
}

/** Expands one search's arcs into `movements`, and gives their number; or -1 where there is no way. */
export function unpack(search: i32): i32 {
  if (sources[search] < 0) return -1;
  let depth = 0;
  for (let i = pathStarts[SEARCHES + search]; i < pathStarts[SEARCHES + search + 1]; i++)
    stack[depth++] = paths[i];
  for (let i = pathStarts[search + 1] - 1; i >= pathStarts[search]; i--) stack[depth++] = paths[i];
  let count = 0;
  while (depth > 0) {
    let arc = stack[--depth];
    for (; parts[2 * arc] >= 0; arc = parts[2 * arc]) stack[depth++] = parts[2 * arc + 1];
    movements[count++] = parts[2 * arc + 1];
  }
  return count;
}

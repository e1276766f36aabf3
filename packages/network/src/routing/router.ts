import type { CompiledNetwork } from '../compile.ts';
import { NO_WAY, SEARCHES } from '../kernel/layout.ts';
import type { ClassMask } from '../model.ts';
import { buildHierarchy, type Hierarchy } from './hierarchy.ts';
import { LOCAL_ENTRY_TICKS, Metric, type SearchGraph, TICKS_PER_S } from './metric.ts';
import { orderByEnds } from './order-by-ends.ts';
import { buildTurnGraph, type TurnGraph } from './turn-graph.ts';

/** One of the two searches, which climb the elimination tree from the route's ends. */
class Climb {
  readonly cost: Int32Array;
  /** The vertex that each was reached from. */
  readonly cameFrom: Int32Array;

  constructor(vertexCount: number) {
    this.cost = new Int32Array(vertexCount).fill(NO_WAY);
    this.cameFrom = new Int32Array(vertexCount);
  }

  /** Follows a vertex's arcs unless it is beyond `bound`, and clears it for the next search. */
  leave(vertex: number, { first, pairs }: SearchGraph, bound: number): void {
    const { cost, cameFrom } = this;
    const here = cost[vertex];
    cost[vertex] = NO_WAY;
    if (here >= bound) return;
    for (let i = 2 * first[vertex], end = 2 * first[vertex + 1]; i < end; i += 2) {
      const top = pairs[i];
      const there = here + pairs[i + 1];
      if (there >= cost[top]) continue;
      cost[top] = there;
      cameFrom[top] = vertex;
    }
  }

  arcInto(vertex: number, { first, pairs, arcs }: SearchGraph): number {
    let i = first[this.cameFrom[vertex]];
    while (pairs[2 * i] !== vertex) i++;
    return arcs[i];
  }
}

/** Quickest routes between links, with turn bans and turn costs. A search allocates nothing. */
export class Router {
  /** The movements of the route last found. */
  readonly movements: Int32Array;
  /** Its time, from the end of the first link to the end of the last. */
  timeS = 0;
  private readonly hierarchy: Hierarchy;
  private readonly forward: Climb;
  private readonly backward: Climb;
  private readonly stack: Int32Array;
  private summit = -1;

  constructor(compiled: CompiledNetwork, graph: TurnGraph = buildTurnGraph(compiled)) {
    const count = graph.vertexLink.length;
    this.hierarchy = buildHierarchy(compiled, graph);
    this.forward = new Climb(count);
    this.backward = new Climb(count);
    this.stack = new Int32Array(count + 1);
    this.movements = new Int32Array(count);
  }

  createMetric(movementTimeS: Float64Array, vehicleClass: ClassMask): Metric {
    return new Metric(this.hierarchy).load(movementTimeS, vehicleClass);
  }

  /** Fills `movements` and gives their number, or -1 where there is no way. */
  route(metric: Metric, fromLink: number, toLink: number): number {
    const { rankOf, graph } = this.hierarchy;
    const source = rankOf[fromLink];
    let target = rankOf[toLink];
    let cost = this.search(metric, source, target);
    const twins = graph.twins.get(toLink);
    if (twins) {
      for (const twin of twins) {
        const twinCost = this.search(metric, source, rankOf[twin]);
        if (twinCost < cost) [cost, target] = [twinCost, rankOf[twin]];
      }
      this.search(metric, source, target);
    }
    const count = cost === NO_WAY ? -1 : this.unpack(metric, source, target);
    for (let i = 0; i < count; i++)
      if (graph.entersLocal[this.movements[i]] & metric.vehicleClass) cost -= LOCAL_ENTRY_TICKS;
    this.timeS = count < 0 ? Infinity : cost / TICKS_PER_S;
    return count;
  }

  /**
   * Routes many pairs of links, several times as fast as one by one. `take` hears of each once, in any order: its
   * index, an array that begins with its movements until the next call, and their number or -1.
   */
  routeAll(
    metric: Metric,
    fromLinks: ArrayLike<number>,
    toLinks: ArrayLike<number>,
    take: (index: number, movements: Int32Array, count: number) => void,
  ): void {
    const { rankOf, graph } = this.hierarchy;
    const { kernel, batch } = metric;
    const order = orderByEnds(rankOf, fromLinks, toLinks);
    for (let start = 0; start < order.length; start += SEARCHES) {
      const count = Math.min(SEARCHES, order.length - start);
      for (let search = 0; search < count; search++) {
        batch.sources[search] = rankOf[fromLinks[order[start + search]]];
        batch.targets[search] = rankOf[toLinks[order[start + search]]];
      }
      kernel.searchAll(count);
      for (let search = 0; search < count; search++) {
        const i = order[start + search];
        // The kernel knows one target for each search.
        if (graph.twins.has(toLinks[i]))
          take(i, this.movements, this.route(metric, fromLinks[i], toLinks[i]));
        else take(i, batch.movements, kernel.unpack(search));
      }
    }
  }

  private search({ upward, downward }: Metric, source: number, target: number): number {
    const { forward, backward } = this;
    const { parent } = this.hierarchy;
    forward.cost[source] = backward.cost[target] = 0;
    let up = source;
    let down = target;
    while (up !== down) {
      if (down < 0 || (up >= 0 && up < down)) {
        forward.leave(up, upward, NO_WAY);
        up = parent[up];
      } else {
        backward.leave(down, downward, NO_WAY);
        down = parent[down];
      }
    }
    let best = NO_WAY;
    for (let vertex = up; vertex >= 0; vertex = parent[vertex]) {
      if (forward.cost[vertex] + backward.cost[vertex] < best) {
        best = forward.cost[vertex] + backward.cost[vertex];
        this.summit = vertex;
      }
      forward.leave(vertex, upward, best);
      backward.leave(vertex, downward, best);
    }
    return best;
  }

  private unpack(metric: Metric, source: number, target: number): number {
    const { forward, backward, stack } = this;
    let depth = 0;
    for (let vertex = this.summit; vertex !== source; vertex = forward.cameFrom[vertex]) {
      stack[depth++] = forward.arcInto(vertex, metric.upward);
    }
    let count = this.drain(metric.parts, depth, 0);
    for (let vertex = this.summit; vertex !== target; vertex = backward.cameFrom[vertex]) {
      stack[0] = backward.arcInto(vertex, metric.downward);
      count = this.drain(metric.parts, 1, count);
    }
    return count;
  }

  /** Expands the arcs on the stack into movements. */
  private drain(parts: Int32Array, depth: number, count: number): number {
    const { stack, movements } = this;
    while (depth > 0) {
      let arc = stack[--depth];
      for (; parts[2 * arc] >= 0; arc = parts[2 * arc]) stack[depth++] = parts[2 * arc + 1];
      movements[count++] = parts[2 * arc + 1];
    }
    return count;
  }
}

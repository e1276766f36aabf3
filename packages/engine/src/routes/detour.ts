import type { TurnGraph } from '@cellway/network';
import type { World } from '../state/world.ts';
import type { Way } from './journeys.ts';
import { movementOf, movementsLeft } from './legs.ts';
import type { TravelTimes } from './travel-times.ts';
import FlatQueue from 'flatqueue';

/** After the first way back to the route, a better one is looked for this much further. */
const LOOK_ON_S = 60;
const MOST_VISITS = 3000;

/** Finds a way from other exits of a junction back to a route. It searches only as far as it must. */
export class Detours {
  private readonly costS: Float64Array;
  private readonly cameBy: Int32Array;
  private readonly cameFrom: Int32Array;
  private readonly seen: Int32Array;
  /** Per link, the movements of the old route that lead to it, where `onRoute` has the stamp. */
  private readonly placeOnRoute: Int32Array;
  private readonly onRoute: Int32Array;
  private readonly queue = new FlatQueue<number>();
  private stamp = 0;

  constructor(
    private readonly world: World,
    private readonly graph: TurnGraph,
    private readonly times: TravelTimes,
  ) {
    const column = (): Int32Array => new Int32Array(graph.vertexLink.length);
    this.costS = new Float64Array(graph.vertexLink.length);
    [this.cameBy, this.cameFrom, this.seen] = [column(), column(), column()];
    [this.placeOnRoute, this.onRoute] = [column(), column()];
  }

  /** Fills `way` from the end of `link` to the end of the route, starting with a movement that `mayStart` allows. */
  find(
    way: Way,
    link: number,
    route: number,
    classBit: number,
    mayStart: (movement: number) => boolean,
  ): boolean {
    const restS = this.markRoute(route, classBit);
    const { graph, queue, costS } = this;
    queue.clear();
    for (let arc = graph.firstArc[link]; arc < graph.firstArc[link + 1]; arc++) {
      if (mayStart(graph.arcMovement[arc])) this.relax(-1, arc, 0, classBit);
    }
    let [best, bestS, giveUpS] = [-1, Infinity, Infinity];
    for (let visits = 0; queue.length > 0 && visits < MOST_VISITS && queue.peekValue()! < giveUpS; visits++) {
      const hereS = queue.peekValue()!;
      const vertex = queue.pop()!;
      if (hereS > costS[vertex]) continue;
      if (this.onRoute[vertex] === this.stamp) {
        const totalS = hereS + restS[this.placeOnRoute[vertex]];
        if (totalS < bestS) [best, bestS] = [vertex, totalS];
        giveUpS = Math.min(giveUpS, hereS + LOOK_ON_S);
      }
      for (let arc = graph.firstArc[vertex]; arc < graph.firstArc[vertex + 1]; arc++)
        this.relax(vertex, arc, hereS, classBit);
    }
    if (best < 0) return false;
    way.count = 0;
    this.appendWayTo(way, best);
    for (let i = this.placeOnRoute[best]; i < restS.length - 1; i++)
      way.push(movementOf(this.world.routes[route + i]));
    return true;
  }

  /** Adds the quickest way from the end of `link` to `goal` that passes none of these links, and says whether there is one. */
  findAround(way: Way, link: number, goal: number, classBit: number, avoided: ReadonlySet<number>): boolean {
    const { graph, queue, costS } = this;
    this.stamp++;
    queue.clear();
    for (let arc = graph.firstArc[link]; arc < graph.firstArc[link + 1]; arc++)
      this.relax(-1, arc, 0, classBit);
    while (queue.length > 0) {
      const [hereS, vertex] = [queue.peekValue()!, queue.pop()!];
      if (hereS > costS[vertex] || avoided.has(graph.vertexLink[vertex])) continue;
      if (graph.vertexLink[vertex] === goal) {
        this.appendWayTo(way, vertex);
        return true;
      }
      for (let arc = graph.firstArc[vertex]; arc < graph.firstArc[vertex + 1]; arc++)
        this.relax(vertex, arc, hereS, classBit);
    }
    return false;
  }

  private appendWayTo(way: Way, last: number): void {
    const start = way.count;
    for (let vertex = last; vertex >= 0; vertex = this.cameFrom[vertex]) way.push(this.cameBy[vertex]);
    way.movements.subarray(start, way.count).reverse();
  }

  /** Marks the route's links, and gives the time left after each number of movements. */
  private markRoute(route: number, classBit: number): Float64Array {
    const { routes, movementTo } = this.world;
    const count = movementsLeft(routes, route);
    const restS = new Float64Array(count + 1);
    this.stamp++;
    for (let i = count - 1; i >= 0; i--) {
      const movement = movementOf(routes[route + i]);
      restS[i] = restS[i + 1] + this.times.timeS(movement, classBit);
      // The next link is the one to get round, unless the trip ends there.
      if ((i === 0 && count > 1) || this.onRoute[movementTo[movement]] === this.stamp) continue;
      this.onRoute[movementTo[movement]] = this.stamp;
      this.placeOnRoute[movementTo[movement]] = i + 1;
    }
    return restS;
  }

  private relax(from: number, arc: number, hereS: number, classBit: number): void {
    const { graph, costS, seen } = this;
    const to = graph.arcTo[arc];
    const thereS = hereS + this.times.timeS(graph.arcMovement[arc], classBit);
    if (!(graph.arcAllow[arc] & classBit) || thereS === Infinity) return;
    if (seen[to] === this.stamp && thereS >= costS[to]) return;
    seen[to] = this.stamp;
    costS[to] = thereS;
    this.cameBy[to] = graph.arcMovement[arc];
    this.cameFrom[to] = from;
    this.queue.push(to, thereS);
  }
}

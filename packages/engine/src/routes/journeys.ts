// From a journey's link ids to movements.
import { InputError } from '@cellway/base';
import { endsBehindStart, type Journey } from '@cellway/demand';
import type { CompiledNetwork, Metric, Router } from '@cellway/network';

export function linkNumber({ linkIndex }: CompiledNetwork, id: string, user: string): number {
  const link = linkIndex.get(id);
  if (link === undefined)
    throw new InputError(`${user} names the link "${id}", which the network lacks; check its id`);
  return link;
}

/** What a way is found on. */
export interface RoadMap {
  compiled: CompiledNetwork;
  router: Router;
  movementToId: readonly string[];
}

/** Refuses a journey that names a link which the network lacks. */
export function checkLinks(compiled: CompiledNetwork, journey: Journey, user: string): void {
  const { from, to, via = [], route = [], stops = [] } = journey;
  for (const id of [from, to, ...via, ...route, ...stops.map(({ link }) => link)])
    linkNumber(compiled, id, user);
}

/** Or -1. Comparing the few ids that can follow is quicker than looking one up among all. */
function movementOnto(
  { compiled: { firstMovement }, movementToId }: RoadMap,
  link: number,
  id: string,
): number {
  for (let m = firstMovement[link]; m < firstMovement[link + 1]; m++) if (movementToId[m] === id) return m;
  return -1;
}

/** The movements of one route at a time. */
export class Way {
  movements = new Int32Array(1024);
  count = 0;

  clear(): this {
    this.count = 0;
    return this;
  }

  push(movement: number): void {
    if (this.count === this.movements.length) {
      const more = new Int32Array(2 * this.count);
      more.set(this.movements);
      this.movements = more;
    }
    this.movements[this.count++] = movement;
  }

  /** Adds a given route from the end of its first link, and says whether this class can drive it. */
  follow(roads: RoadMap, route: readonly string[], classBit: number, user: string): boolean {
    const { compiled } = roads;
    let link = linkNumber(compiled, route[0], user);
    for (let i = 1; i < route.length; i++) {
      const movement = movementOnto(roads, link, route[i]);
      // An id that the network lacks is an error, not just a route that cannot be driven.
      if (movement < 0) linkNumber(compiled, route[i], user);
      if (movement < 0 || !(compiled.movementAllow[movement] & classBit)) return false;
      this.push(movement);
      link = compiled.movementTo[movement];
    }
    return true;
  }

  /** Adds the quickest way between two links, and says whether there is one. */
  extend({ router }: RoadMap, metric: Metric, from: number, to: number): boolean {
    const count = router.route(metric, from, to);
    for (let i = 0; i < count; i++) this.push(router.movements[i]);
    return count >= 0;
  }

  /** Finds a route for a journey that has none, and says whether there is one. */
  find(roads: RoadMap, metric: Metric, journey: Journey, user: string): boolean {
    this.count = 0;
    let link = linkNumber(roads.compiled, journey.from, user);
    for (const id of journey.via ?? journey.stops?.map((stop) => stop.link) ?? []) {
      const next = linkNumber(roads.compiled, id, user);
      if (!this.extend(roads, metric, link, next)) return false;
      link = next;
    }
    if (this.count === 0 && endsBehindStart(journey, roads.compiled.links[link].lengthM))
      return this.goRound(roads, metric, link);
    return this.extend(roads, metric, link, linkNumber(roads.compiled, journey.to, user));
  }

  /** From the end of a link back to it. */
  private goRound(roads: RoadMap, metric: Metric, link: number): boolean {
    const { firstMovement, movementTo } = roads.compiled;
    let [best, bestS] = [-1, Infinity];
    for (let m = firstMovement[link]; m < firstMovement[link + 1]; m++) {
      // The class may not make this turn.
      if (roads.router.route(metric, link, movementTo[m]) !== 1) continue;
      const outS = roads.router.timeS;
      roads.router.route(metric, movementTo[m], link);
      if (outS + roads.router.timeS < bestS) [best, bestS] = [m, outS + roads.router.timeS];
    }
    if (best >= 0) this.push(best);
    return best >= 0 && this.extend(roads, metric, movementTo[best], link);
  }
}

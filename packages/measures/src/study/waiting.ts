// The way that a trip will take, where it waits to enter and has not been given a route yet.
import { hashText, sum, uniform } from '@cellway/base';
import { type Flow, type Journey, quickestLinks } from '@cellway/demand';
import type { Setup } from '@cellway/engine';

export class LikelyRoutes {
  private readonly journeys: Map<string, Flow['journeys']>;
  private readonly routes = new Map<Journey, string[]>();

  constructor(private readonly setup: Setup) {
    const { flows, trips } = setup.demand;
    this.journeys = new Map(flows.map(({ id, journeys }) => [id, journeys]));
    for (const { id, journey } of trips) this.journeys.set(id, [{ journey, weight: 1 }]);
  }

  /** Its own route, or the quickest on empty streets. Of a flow's journeys one is drawn. None for a generated trip. */
  of(vehicle: string): string[] {
    const original = vehicle.replace(/(\++\d+)+$/, '');
    const journeys = this.journeys.get(original) ?? this.journeys.get(original.replace(/\.\d+$/, '')) ?? [];
    let lot = uniform(0, hashText(vehicle)) * sum(journeys.map(({ weight }) => weight));
    const { journey } = journeys.find(({ weight }) => (lot -= weight) <= 0) ?? {};
    if (!journey) return [];
    if (!this.routes.has(journey)) this.routes.set(journey, journey.route ?? this.quickest(journey));
    return this.routes.get(journey)!;
  }

  private quickest({ from, via = [], to }: Journey): string[] {
    const { network } = this.setup;
    const route = [network.graph.getEdgeAttributes(from)];
    for (const goal of [...via, to])
      route.push(...(quickestLinks(network, route.slice(-1), ({ id }) => id === goal)?.slice(1) ?? []));
    return route.map(({ id }) => id);
  }
}

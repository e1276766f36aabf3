import type { Halt } from '@cellway/demand';
import { InputError } from '@cellway/base';
import { quoted } from '../text/names.ts';
import type { Attributes } from '../xml/read-xml.ts';
import {
  amountOf,
  badValue,
  indexOf,
  parseNumber,
  textOf,
  timeOf,
  undefinedId,
  wordsOf,
} from './attributes.ts';
import { Choice } from './choice.ts';
import { linksNamed, type SumoNet } from './sumo-net.ts';

export interface Route {
  /** Undefined if it leaves the roads. */
  links: string[] | undefined;
  stops: Halt[];
  /** It stands inside a vehicle. Otherwise its stops' `untilS` counts from the departure. */
  isOwn: boolean;
}

const MOST_REPEATED_LINKS = 1e6;

export function delayStops(stops: readonly Halt[], delayS: number): Halt[] {
  return stops.map((stop) => (stop.untilS === undefined ? stop : { ...stop, untilS: stop.untilS + delayS }));
}

function repeatRoute(route: Route, attributes: Attributes): void {
  const { links, stops } = route;
  const rounds = indexOf(attributes, 'repeat', 0) + 1;
  if (rounds === 1 || !links) return;
  if (rounds * (links.length + stops.length) > MOST_REPEATED_LINKS)
    throw badValue('repeat', String(rounds - 1), 'fewer rounds');
  const cycleS = timeOf(attributes, 'cycleTime', 0);
  route.links = Array.from({ length: rounds }, () => links).flat();
  route.stops = Array.from({ length: rounds }, (_, round) => delayStops(stops, round * cycleS)).flat();
}

/** Reads `route` and `routeDistribution`, named or inside a vehicle. A single route is a choice of one. */
export class RouteReader {
  /** The one whose element is open. */
  route?: Route;
  private attributes: Attributes = {};
  private distribution?: { id?: string; choice: Choice<Route> };
  private readonly named = new Map<string, Choice<Route>>();

  constructor(private readonly net: SumoNet) {}

  choiceOf(id: string): Choice<Route> {
    const choice = this.named.get(id);
    if (!choice) throw undefinedId('route', id);
    return choice;
  }

  openRoute(attributes: Attributes, isOwn: boolean): void {
    this.attributes = attributes;
    if (attributes.refId) return;
    this.route = { links: linksNamed(this.net, textOf(attributes, 'edges')), stops: [], isOwn };
    if (this.route.links?.length === 0) throw new InputError('the route has no edges; list them');
  }

  /** Gives the route, unless it is part of a distribution. */
  closeRoute(): Choice<Route> | undefined {
    const { route, attributes } = this;
    this.route = undefined;
    if (route) repeatRoute(route, attributes);
    const choice = route ? new Choice<Route>().add(route, 1) : this.choiceOf(textOf(attributes, 'refId'));
    if (route) this.register(attributes.id, choice);
    if (!this.distribution) return choice;
    this.include(choice, amountOf(attributes, 'probability', 1));
    return undefined;
  }

  openDistribution(attributes: Attributes): void {
    this.distribution = { id: attributes.id, choice: new Choice() };
    const weights = wordsOf(attributes.probabilities).map((word) => parseNumber('probabilities', word, 0));
    wordsOf(attributes.routes).forEach((id, i) => this.include(this.choiceOf(id), weights[i] ?? 1));
  }

  closeDistribution(): Choice<Route> {
    const { id, choice } = this.distribution ?? {};
    this.distribution = undefined;
    if (!choice?.totalWeight)
      throw new InputError('the distribution is empty; give it a route with a probability above 0');
    this.register(id, choice);
    return choice;
  }

  private include({ options, totalWeight }: Choice<Route>, share: number): void {
    for (const { value, weight } of options)
      this.distribution?.choice.add(value, (share * weight) / totalWeight);
  }

  private register(id: string | undefined, choice: Choice<Route>): void {
    if (id === undefined) return;
    if (this.named.has(id)) throw new InputError(`there are two routes ${quoted(id)}; rename one`);
    this.named.set(id, choice);
  }
}

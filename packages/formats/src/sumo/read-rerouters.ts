// Rerouters. What changes a lane's permissions becomes a closure, and what only tells drivers becomes a diversion.
import { InputError, LONGEST_S } from '@cellway/base';
import type { Diversion } from '@cellway/demand';
import { VEHICLE_CLASSES } from '@cellway/network';
import type { Attributes } from '../xml/read-xml.ts';
import { amountOf, isTrue, textOf, timeOf, wordsOf } from './attributes.ts';
import { classesNamed } from './classes.ts';
import { endOrNever, LaneRestrictions } from './lane-restrictions.ts';
import type { Omissions } from './omissions.ts';
import type { RouteReader } from './read-routes.ts';
import type { TypeReader } from './read-types.ts';
import { edgeById, laneById, type SumoEdge, type SumoNet } from './sumo-net.ts';

type Period = Pick<Diversion, 'beginS' | 'endS'>;
type Targets = NonNullable<Diversion['targets']>;

interface Interval extends Period {
  /** Links that stay open, and that drivers are told to avoid. */
  advised: string[];
  closed: string[];
  destinations: Targets;
  routes: Targets;
}

interface Rerouter extends Pick<Diversion, 'links' | 'share'> {
  typeNames: string[];
  intervals: Interval[];
}

/** What is left of a period without the others. */
function outside(period: Period, others: readonly Period[]): Period[] {
  const cut = (parts: Period[], other: Period): Period[] =>
    parts
      .flatMap(({ beginS, endS }) => [
        { beginS, endS: Math.min(endS, other.beginS) },
        { beginS: Math.max(beginS, other.endS), endS },
      ])
      .filter(({ beginS, endS }) => beginS < endS);
  return period.beginS < period.endS ? others.reduce(cut, [period]) : [];
}

function hasTargets({ destinations, routes }: Interval): boolean {
  return destinations.length + routes.length > 0;
}

/** New routes go before all else. A closure needs no diversion of its own, as every driver goes round it. */
function adviceOf({
  advised,
  closed,
  destinations,
  routes,
}: Interval): Pick<Diversion, 'avoid' | 'targets'> | undefined {
  if (routes.length > 0) return { targets: routes };
  if (destinations.length === 0) return advised.length > 0 ? { avoid: advised } : undefined;
  const avoid = [...advised, ...closed];
  return avoid.length > 0 ? { avoid, targets: destinations } : { targets: destinations };
}

export class RerouterReader {
  readonly closures = new LaneRestrictions();
  private readonly rerouters: Rerouter[] = [];
  private opened?: Rerouter;

  constructor(
    private readonly net: SumoNet,
    private readonly routes: RouteReader,
    private readonly omissions: Omissions,
  ) {}

  get isOpen(): boolean {
    return this.opened !== undefined;
  }

  openRerouter(attributes: Attributes): void {
    const edges = wordsOf(textOf(attributes, 'edges').replaceAll(';', ' '));
    this.opened = {
      links: edges.flatMap((id) => edgeById(this.net, id).link?.id ?? []),
      share: isTrue(attributes.off) ? 0 : Math.min(amountOf(attributes, 'probability', 1), 1),
      typeNames: wordsOf(attributes.vTypes),
      intervals: [],
    };
    this.rerouters.push(this.opened);
  }

  closeRerouter(): void {
    this.opened = undefined;
  }

  openInterval(attributes: Attributes): void {
    const beginS = Math.max(timeOf(attributes, 'begin', 0), 0);
    const endS = Math.min(timeOf(attributes, 'end', LONGEST_S), LONGEST_S);
    this.opened?.intervals.push({ beginS, endS, advised: [], closed: [], destinations: [], routes: [] });
  }

  addAction(name: string, attributes: Attributes): void {
    const interval = this.opened?.intervals.at(-1);
    if (!interval)
      throw new InputError(`<${name}> stands alone; put it inside an <interval> of a <rerouter>`);
    const [id, weight] = [textOf(attributes, 'id'), amountOf(attributes, 'probability', 1)];
    if (name === 'closingReroute') this.closeEdge(edgeById(this.net, id), attributes, interval);
    else if (name === 'closingLaneReroute') this.closeLane(id, attributes, interval);
    else if (weight === 0) return;
    else if (name === 'destProbReroute') interval.destinations.push(...this.destinationOf(id, weight));
    else interval.routes.push(...this.routesOf(id, weight));
  }

  /** Ask once all files are read, as a rerouter may name types that come later. */
  diversions(types: TypeReader): Diversion[] {
    return this.rerouters.flatMap(({ links, share, typeNames, intervals }) => {
      const meant = typeNames.length > 0 ? { types: types.motorTypesOf(typeNames) } : {};
      if (share === 0 || links.length === 0 || meant.types?.length === 0) return [];
      return intervals.flatMap((interval, i) => {
        const advice = adviceOf(interval);
        // Of intervals that overlap, the first that speaks to a driver holds.
        const periods = advice ? outside(interval, intervals.slice(0, i).filter(hasTargets)) : [];
        return periods.map(({ beginS, endS }) => ({ links, beginS, endS, share, ...meant, ...advice }));
      });
    });
  }

  private closeEdge(edge: SumoEdge, attributes: Attributes, interval: Interval): void {
    if (!edge.link) return;
    const isBarred = Boolean(attributes.allow || attributes.disallow);
    interval[isBarred ? 'closed' : 'advised'].push(edge.link.id);
    if (isBarred) this.bar(edge, undefined, attributes, interval);
  }

  private closeLane(id: string, { allow, disallow }: Attributes, period: Period): void {
    const { edge, lane } = laneById(this.net, id);
    if (lane.keptIndex >= 0) this.bar(edge, [lane.keptIndex], { allow, disallow: disallow || 'all' }, period);
  }

  private bar(
    { link }: SumoEdge,
    lanes: number[] | undefined,
    permissions: Attributes,
    { beginS, endS }: Period,
  ): void {
    const barred = classesNamed(permissions.disallow);
    const allow = permissions.allow
      ? classesNamed(permissions.allow)
      : VEHICLE_CLASSES.filter((name) => !barred.includes(name));
    if (!link) return this.omissions.add('closures inside junctions');
    if (allow.length === VEHICLE_CLASSES.length || endS <= beginS) return;
    const period = { beginS, endS: endOrNever(endS) };
    this.closures.add(
      { kind: 'closure', link: link.id, ...(allow.length > 0 && { allow }), ...period },
      link,
      lanes,
    );
  }

  private destinationOf(id: string, weight: number): Targets {
    if (id === 'keepDestination') return [{ weight }];
    if (id === 'terminateRoute') return [{ weight, ends: true }];
    const { link } = edgeById(this.net, id);
    if (!link) this.omissions.add('new destinations off the roads');
    return link ? [{ weight, to: link.id }] : [];
  }

  private routesOf(id: string, share: number): Targets {
    const { options, totalWeight } = this.routes.choiceOf(id);
    return options.flatMap(({ value: { links, stops }, weight }) => {
      this.omissions.add("stops on a rerouter's routes", stops.length);
      if (!links) this.omissions.add('new routes off the roads');
      return links ? [{ weight: (share * weight) / totalWeight, route: links }] : [];
    });
  }
}

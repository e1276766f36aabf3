// Trips that start or end at a district (SUMO's `taz`) or a junction instead of an edge.
import type { Notices } from '@cellway/base';
import { distanceM, type Link, type Point } from '@cellway/network';
import type { Attributes } from '../xml/read-xml.ts';
import { amountOf, textOf, undefinedId, wordsOf } from './attributes.ts';
import { Choice } from './choice.ts';
import { edgeById, type SumoNet } from './sumo-net.ts';

type End = 'from' | 'to';
type District = Record<End, Choice<Link>>;

const ENDS = ['from', 'to'] as const;

function farEnd(link: Link, end: End): Point {
  return link.shape[end === 'from' ? link.shape.length - 1 : 0];
}

export class DistrictReader {
  private readonly districts = new Map<string, District>();
  private current?: District;
  private junctionLinks?: Record<End, Map<string, Link[]>>;

  constructor(
    private readonly net: SumoNet,
    private readonly notices: Notices,
  ) {}

  open(name: string, attributes: Attributes): void {
    if (name === 'taz') {
      this.current = { from: new Choice(), to: new Choice() };
      this.districts.set(textOf(attributes, 'id'), this.current);
      for (const edge of wordsOf(attributes.edges)) for (const end of ENDS) this.addEdge(end, edge, 1);
    } else
      this.addEdge(
        name === 'tazSource' ? 'from' : 'to',
        textOf(attributes, 'id'),
        amountOf(attributes, 'weight', 1),
      );
  }

  /** Whether an end is a district, so that each vehicle draws its own. */
  isDrawn(attributes: Attributes): boolean {
    return ENDS.some((end) => !attributes[end] && attributes[`${end}Taz`]);
  }

  /** The attributes with an edge at both ends, or undefined if a district or junction has no road. */
  withEdges(attributes: Attributes): Attributes | undefined {
    if (ENDS.every((end) => attributes[end] || !(attributes[`${end}Taz`] || attributes[`${end}Junction`])))
      return attributes;
    this.notices.add('trips between districts or junctions, given a link at each end', attributes.id);
    const resolved = { ...attributes };
    for (const end of ENDS) {
      const [district, junction] = [attributes[`${end}Taz`], attributes[`${end}Junction`]];
      if (attributes[end] || !(district || junction)) continue;
      const link = district ? this.drawLink(district, end) : this.linkFacing(junction!, end, resolved);
      if (!link) return undefined;
      resolved[end] = link.id;
    }
    return resolved;
  }

  private addEdge(end: End, id: string, weight: number): void {
    const { link } = edgeById(this.net, id);
    if (link) this.current?.[end].add(link, weight);
  }

  private drawLink(id: string, end: End): Link | undefined {
    const links = this.districts.get(id)?.[end];
    if (!links) throw undefinedId('taz', id);
    return links.totalWeight > 0 ? links.draw() : undefined;
  }

  /** Of a junction's links, the one that points best at the trip's other end. */
  private linkFacing(id: string, end: End, trip: Attributes): Link | undefined {
    const other = this.pointOf(trip, end === 'from' ? 'to' : 'from');
    if (!this.net.junctions.has(id)) throw undefinedId('junction', id);
    const wayM = (link: Link): number => link.lengthM + (other ? distanceM(farEnd(link, end), other) : 0);
    return this.linksAt(end)
      .get(id)
      ?.reduce((best, link) => (wayM(link) < wayM(best) ? link : best));
  }

  private pointOf(trip: Attributes, end: End): Point | undefined {
    const link = trip[end] ? edgeById(this.net, trip[end]).link : undefined;
    const junction = this.net.junctions.get(trip[`${end}Junction`] ?? '');
    return link ? farEnd(link, end) : junction && [junction.x, junction.y];
  }

  private linksAt(end: End): Map<string, Link[]> {
    if (this.junctionLinks) return this.junctionLinks[end];
    this.junctionLinks = { from: new Map(), to: new Map() };
    for (const { link } of this.net.edges) {
      if (!link) continue;
      for (const each of ENDS) {
        const links = this.junctionLinks[each];
        if (!links.get(link[each])?.push(link)) links.set(link[each], [link]);
      }
    }
    return this.junctionLinks[end];
  }
}

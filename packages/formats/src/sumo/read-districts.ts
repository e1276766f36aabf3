// Trips that start or end at a district (SUMO's `taz`) or a junction, or pass a junction, instead of an edge.
import type { Notices } from '@cellway/base';
import type { VehicleClass } from '@cellway/network';
import type { Attributes } from '../xml/read-xml.ts';
import { amountOf, textOf, undefinedId, wordsOf } from './attributes.ts';
import { Choice } from './choice.ts';
import { edgeById, type SumoNet } from './sumo-net.ts';
import type { Ways } from './ways.ts';

type End = 'from' | 'to';
type District = Record<End, Choice<string>>;

const ENDS = ['from', 'to'] as const;

export class DistrictReader {
  private readonly districts = new Map<string, District>();
  private current?: District;

  constructor(
    private readonly net: SumoNet,
    private readonly ways: () => Ways,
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
    return ENDS.some((end) => !attributes[end] && this.districts.has(attributes[`${end}Taz`] ?? ''));
  }

  /** The attributes with edges in place of districts and junctions, or undefined if one of those has no road. */
  withEdges(attributes: Attributes, vehicleClass: VehicleClass): Attributes | undefined {
    const isEdge = (end: End): boolean =>
      Boolean(attributes[end]) || !(attributes[`${end}Taz`] || attributes[`${end}Junction`]);
    if (ENDS.every(isEdge) && !attributes.viaJunctions) return attributes;
    if (this.isDrawn(attributes))
      this.notices.add('trips between districts, given a link at each end', attributes.id);
    const [starts, ends] = ENDS.map((end) => this.linksFor(attributes, end));
    const passed = attributes.viaJunctions
      ? wordsOf(attributes.viaJunctions).map((id) => this.linksAt(id, 'to'))
      : wordsOf(attributes.via).map((id) => this.linksOfEdge(id));
    const lists = [starts, ...passed, ends].filter((links) => links !== undefined);
    if (lists.some((links) => links.length === 0)) return undefined;
    const links = lists.every(({ length }) => length === 1)
      ? lists.flat()
      : this.ways().quickestOf(lists, vehicleClass);
    const [from, to] = [starts && links.shift(), ends && links.pop()];
    return { ...attributes, from, to, via: links.join(' ') };
  }

  private addEdge(end: End, id: string, weight: number): void {
    for (const link of this.linksOfEdge(id)) this.current?.[end].add(link, weight);
  }

  private linksOfEdge(id: string): string[] {
    const { link } = edgeById(this.net, id);
    return link ? [link.id] : [];
  }

  /** The links to choose from; undefined where the trip leaves that end to its stops. */
  private linksFor(trip: Attributes, end: End): string[] | undefined {
    const [edge, district, junction] = [trip[end], trip[`${end}Taz`], trip[`${end}Junction`]];
    if (edge) return this.linksOfEdge(edge);
    if (!district) return junction ? this.linksAt(junction, end) : undefined;
    const links = this.districts.get(district)?.[end];
    if (links) return links.totalWeight > 0 ? [links.draw()] : [];
    // Under `junction-taz`, every junction is a district too.
    if (!this.net.junctions.has(district)) throw undefinedId('taz', district);
    return this.linksAt(district, end);
  }

  private linksAt(junction: string, end: End): string[] {
    if (!this.net.junctions.has(junction)) throw undefinedId('junction', junction);
    const { graph } = this.ways().network;
    if (!graph.hasNode(junction)) return [];
    return end === 'from' ? graph.outEdges(junction) : graph.inEdges(junction);
  }
}

import { InputError, type Notices } from '@cellway/base';
import { createProjector, type Turn } from '@cellway/network';
import { quoted } from '../text/names.ts';
import { type Attributes, ownCopy, type XmlHandler } from '../xml/read-xml.ts';
import {
  amountOf,
  idOf,
  indexOf,
  isTrue,
  numberOf,
  parseShape,
  textOf,
  undefinedId,
  wordsOf,
} from './attributes.ts';
import { Permissions } from './classes.ts';
import { IdIndex } from './id-index.ts';
import { makeLink } from './links.ts';
import type { Omissions } from './omissions.ts';
import type { ProgramReader } from './read-programs.ts';
import {
  edgeById,
  laneById,
  type SumoEdge,
  type SumoJunction,
  type SumoLane,
  type SumoNet,
} from './sumo-net.ts';
import { Survey } from './support/survey.ts';
import { WordCache } from './word-cache.ts';

/** SUMO's own least length. */
export const SHORTEST_M = 0.1;
const SLOWEST_MS = 0.1;
const EDGE_KINDS = ['internal', 'crossing', 'walkingarea', 'connector'] as const;

function turnOf(dir: string | undefined): Turn {
  if (dir === 'l' || dir === 'L') return 'left';
  if (dir === 'r' || dir === 'R') return 'right';
  return dir === 't' || dir === 'T' ? 'u-turn' : 'straight';
}

function laneAt(edge: SumoEdge, connection: Attributes, end: 'from' | 'to'): SumoLane {
  const index = indexOf(connection, end === 'from' ? 'fromLane' : 'toLane');
  if (index >= edge.lanes.length) throw undefinedId('lane', `${connection[end]}_${index}`);
  return edge.lanes[index];
}

/** Pushing would reserve room for 17 items in each of a city's 300,000 short lists. */
function withItem<T>(items: T[] | undefined, item: T): T[] {
  if (!items?.length) return [item];
  if (items.length < 8) return items.concat([item]);
  items.push(item);
  return items;
}

/** Reads a .net.xml into `net`. */
export class NetReader implements XmlHandler {
  readonly net: SumoNet = {
    drivingSide: 'right',
    edges: [],
    edgeIndex: new IdIndex(),
    linkIds: new WordCache((id) => edgeById(this.net, id).link?.id),
    junctions: new Map(),
    permissions: new Permissions(),
  };
  private edge?: SumoEdge;
  private edgeAttributes: Attributes = {};
  private keptLanes: Attributes[] = [];
  private junction?: SumoJunction;
  private isInProgram = false;
  private readonly survey: Survey;

  constructor(
    private readonly programs: ProgramReader,
    private readonly omissions: Omissions,
    private readonly notices: Notices,
  ) {
    this.survey = new Survey(omissions);
  }

  open(name: string, attributes: Attributes, depth: number): void {
    if (depth === 0) this.openRoot(name, attributes);
    else if (name === 'connection') this.addConnection(attributes);
    else if (name === 'lane') this.addLane(attributes);
    else if (name === 'edge') this.openEdge(attributes);
    else if (name === 'request') this.addRequest(attributes);
    else if (name === 'junction') this.openJunction(attributes);
    else if (name === 'roundabout') this.markRoundabout(attributes);
    else if (name === 'location') this.locate(attributes);
    else if (name === 'tlLogic' || this.isInProgram) this.addProgramPart(name, attributes);
  }

  close(name: string): void {
    if (name === 'edge') this.closeEdge();
    else if (name === 'tlLogic') {
      this.isInProgram = false;
      this.programs.close();
    }
  }

  private addProgramPart(name: string, attributes: Attributes): void {
    this.isInProgram = true;
    this.survey.admit(name, attributes);
    this.programs.open(name, attributes);
  }

  private openRoot(name: string, attributes: Attributes): void {
    if (name !== 'net')
      throw new InputError(
        `it starts with ${quoted(name)}, not <net>; give a network that netconvert has built`,
      );
    if (isTrue(attributes.lefthand)) this.net.drivingSide = 'left';
  }

  private locate({ projParameter: proj = '!', netOffset = '0,0' }: Attributes): void {
    if (proj === '!') return;
    const projection = { proj: ownCopy(proj), offsetM: parseShape(netOffset)[0] };
    try {
      createProjector(projection);
      this.net.projection = projection;
    } catch {
      this.notices.add(`the projection ${quoted(proj)} is not known, so the network has no place on Earth`);
    }
  }

  private openEdge(attributes: Attributes): void {
    const id = textOf(attributes, 'id');
    const kind = EDGE_KINDS.find((name) => name === attributes.function) ?? 'normal';
    if (this.edge) throw new InputError('an edge stands inside another; close the first');
    this.edge = { kind, lanes: [], link: undefined };
    this.net.edges.push(this.edge);
    if (!this.net.edgeIndex.add(id)) throw new InputError(`there are two edges ${quoted(id)}; rename one`);
    this.edgeAttributes = attributes;
    this.keptLanes = [];
  }

  private addLane(attributes: Attributes): void {
    const { edge } = this;
    if (!edge) throw new InputError('a lane stands outside any edge; move it into its <edge>');
    const allow = this.net.permissions.maskOf(attributes.allow, attributes.disallow);
    const isKept = allow !== 0 && edge.kind === 'normal';
    edge.lanes = withItem(edge.lanes, {
      keptIndex: isKept ? this.keptLanes.push(attributes) - 1 : -1,
      allow,
      lengthM: Math.max(amountOf(attributes, 'length'), SHORTEST_M),
      speedMs: Math.max(amountOf(attributes, 'speed'), SLOWEST_MS),
      shape: allow !== 0 && edge.kind === 'internal' ? parseShape(textOf(attributes, 'shape')) : undefined,
      next: undefined,
      connections: undefined,
    });
  }

  private closeEdge(): void {
    const { edge } = this;
    this.edge = undefined;
    if (edge?.kind === 'crossing') this.omissions.add('pedestrian crossings');
    if (edge?.kind === 'connector') this.omissions.add('district connectors');
    if (edge?.kind !== 'normal') return;
    const kept = edge.lanes.filter((lane) => lane.keptIndex >= 0);
    this.omissions.add('lanes for walking, cycling or rail', edge.lanes.length - kept.length);
    if (kept.length === 0) return;
    edge.link = makeLink(this.edgeAttributes, kept, this.keptLanes, this.net.drivingSide);
  }

  private openJunction(attributes: Attributes): void {
    this.junction = undefined;
    if (attributes.type === 'internal') return;
    const id = idOf(attributes);
    if (this.net.junctions.has(id)) throw new InputError(`there are two junctions ${quoted(id)}; rename one`);
    this.junction = {
      id,
      type: ownCopy(attributes.type ?? 'priority'),
      x: numberOf(attributes, 'x'),
      y: numberOf(attributes, 'y'),
      isFringe: attributes.fringe === 'outer',
      incoming: [...new Set(wordsOf(attributes.incLanes))].map((lane) => laneById(this.net, lane).lane),
      requests: [],
    };
    this.net.junctions.set(id, this.junction);
  }

  private addRequest(attributes: Attributes): void {
    if (!this.junction) return;
    const request = { foes: idOf(attributes, 'foes'), response: idOf(attributes, 'response') };
    this.junction.requests[indexOf(attributes, 'index')] = request;
  }

  private addConnection(attributes: Attributes): void {
    // From an internal lane, only the way to its second part is news.
    if (!attributes.via && attributes.from?.startsWith(':')) return;
    const from = edgeById(this.net, textOf(attributes, 'from'));
    const fromLane = laneAt(from, attributes, 'from');
    const via = attributes.via ? laneById(this.net, attributes.via).lane : undefined;
    if (from.kind === 'internal') return void (fromLane.next = via);
    const to = edgeById(this.net, textOf(attributes, 'to'));
    // This has no request of its own.
    if (to.kind === 'walkingarea') return;

    const isControlled = Boolean(attributes.tl) && attributes.linkIndex !== '-1';
    fromLane.connections = withItem(fromLane.connections, {
      from,
      fromLane,
      to,
      toLane: laneAt(to, attributes, 'to'),
      viaId: via && idOf(attributes, 'via'),
      via,
      allow: via?.allow ?? this.net.permissions.maskOf(attributes.allow, attributes.disallow),
      turn: turnOf(attributes.dir),
      state: attributes.state,
      signal: isControlled ? idOf(attributes, 'tl') : undefined,
      group: isControlled ? indexOf(attributes, 'linkIndex') : -1,
    });
  }

  private markRoundabout(attributes: Attributes): void {
    for (const id of wordsOf(attributes.edges)) {
      const link = this.net.edges[this.net.edgeIndex.find(id)]?.link;
      if (link) link.roundabout = true;
    }
  }
}

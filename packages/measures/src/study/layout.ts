// The junctions and turns that a study reports, by number.
import {
  type CompiledNetwork,
  type Connector,
  isMidBlock,
  type Junction,
  type NamedJunction,
  namedJunction,
  type NamedTurn,
} from '@cellway/network';
import { storageOf } from './storage.ts';

/** What a turn meets at its stop line. One that is `free` has the right of way and no lights. */
export type TurnControl = 'signal' | 'stop' | 'give-way' | 'free';

export interface StudiedTurn extends NamedTurn {
  junction: number;
  /** The number of the link at the stop line. */
  approach: number;
  /** The lanes that it leaves by, numbered as in the compiled network. */
  lanes: number[];
  control: TurnControl;
  /** One that stands for all of them, with the lights. */
  connector: Connector;
  /** Turns that share a lane are one lane group, and have one queue. */
  group: number;
  /** Null with no bay. */
  storageM: number | null;
}

/** A turn on a route: the places in the route of the link before it and of the link after. */
export interface Passage {
  turn: number;
  entry: number;
  exit: number;
}

function controlOf({ connectors, conflicts }: Junction, own: readonly Connector[]): TurnControl {
  if (own.some(({ signal }) => signal !== undefined)) return 'signal';
  if (own.some(({ stop }) => stop)) return 'stop';
  const isHeld = conflicts.some(({ first, second, yields }) => {
    const [a, b] = [connectors[first], connectors[second]];
    return (
      a.fromLink !== b.fromLink &&
      ((yields !== 'second' && own.includes(a)) || (yields !== 'first' && own.includes(b)))
    );
  });
  return isHeld ? 'give-way' : 'free';
}

function isStudied(junction: Junction): boolean {
  return (
    !isMidBlock(junction) || junction.connectors.some(({ signal, stop }) => signal !== undefined || stop)
  );
}

const layouts = new WeakMap<CompiledNetwork, StudyLayout>();

export class StudyLayout {
  readonly junctions: NamedJunction[] = [];
  readonly turns: StudiedTurn[] = [];
  /** Per lane group. */
  readonly groups: number[][] = [];
  /** By the number of the link at the stop line. */
  private readonly turnsFrom = new Map<number, number[]>();

  static of(compiled: CompiledNetwork): StudyLayout {
    if (!layouts.has(compiled)) layouts.set(compiled, new StudyLayout(compiled));
    return layouts.get(compiled)!;
  }

  private constructor(readonly compiled: CompiledNetwork) {
    const seen = new Set<string>();
    for (const node of compiled.junctions) {
      if (seen.has(node.id) || !isStudied(node)) continue;
      const junction = namedJunction(compiled.network, node.id);
      for (const id of junction.nodes) seen.add(id);
      for (const turn of junction.turns) this.addTurn(turn, junction.nodes.length > 1);
      this.junctions.push(junction);
    }
    for (const turns of this.turnsFrom.values()) this.groupLanes(turns);
  }

  /** The studied turns along a route of link numbers. */
  passagesOf(route: ArrayLike<number>): Passage[] {
    const { links } = this.compiled;
    const passages: Passage[] = [];
    for (let entry = 0; entry < route.length - 1; entry++) {
      const turns = this.turnsFrom.get(route[entry]);
      if (!turns) continue;
      let exit = entry + 1;
      while (exit < route.length - 1 && links[route[exit]].roundabout) exit++;
      const turn = turns.find((one) => this.turns[one].to === links[route[exit]]);
      if (turn !== undefined) passages.push({ turn, entry, exit });
    }
    return passages;
  }

  private addTurn(turn: NamedTurn, isRing: boolean): void {
    const { network, linkIndex, firstLane } = this.compiled;
    const node = network.graph.getNodeAttributes(turn.from.to);
    const own = node.connectors.filter(
      ({ fromLink, toLink, spare }) =>
        fromLink === turn.from.id && !spare && (isRing || toLink === turn.to.id),
    );
    if (own.length === 0) return;
    const approach = linkIndex.get(turn.from.id)!;
    this.turnsFrom.set(approach, [...(this.turnsFrom.get(approach) ?? []), this.turns.length]);
    this.turns.push({
      ...turn,
      junction: this.junctions.length,
      approach,
      lanes: [...new Set(own.map(({ fromLane }) => firstLane[approach] + fromLane))],
      control: controlOf(node, own),
      connector: own.find(({ signal }) => signal !== undefined) ?? own[0],
      group: -1,
      storageM: isRing ? null : storageOf(network, turn),
    });
  }

  private groupLanes(turns: readonly number[]): void {
    for (const first of turns) {
      if (this.turns[first].group >= 0) continue;
      const group = new Set([first]);
      for (const member of group) {
        this.turns[member].group = this.groups.length;
        for (const other of turns)
          if (this.turns[other].lanes.some((lane) => this.turns[member].lanes.includes(lane)))
            group.add(other);
      }
      const members = [...group].map((turn) => this.turns[turn]);
      // A bay that shares its traffic with a lane of full length stores no queue of its own.
      if (members.some(({ storageM }) => storageM === null)) for (const turn of members) turn.storageM = null;
      this.groups.push([...group]);
    }
  }
}

// Turn restrictions and barriers, from the map's ways and nodes to bans on links.
import { type ClassMask, groupBy, type TurnBan } from '@cellway/network';
import type { Filter } from './barriers.ts';
import type { Relation } from './osm-data.ts';
import {
  type Arm,
  farNode,
  isDrivable,
  type Piece,
  reversed,
  type RoadGraph,
  type RoadNode,
} from './road-graph.ts';
import type { Reading } from './roads.ts';
import type { Traced } from './streets.ts';
import { turnRules } from './tags/turn-rules.ts';

class BanFinder {
  readonly bans: TurnBan[] = [];
  private readonly piecesOf: Map<number, Piece[]>;
  private readonly tracedOf: Map<number, Traced[]>;

  constructor(
    private readonly graph: RoadGraph,
    traced: readonly Traced[],
  ) {
    this.piecesOf = groupBy(graph.pieces, (piece) => [piece.way.id]);
    this.tracedOf = groupBy(traced, ({ street }) => street.wayIds!);
  }

  /** Says whether the relation's members are all there, and join. */
  add({ members }: Relation, { no, only }: ReturnType<typeof turnRules>): boolean {
    const withRole = (role: string, type: string): number[] =>
      members.filter((member) => member.role === role && member.type === type).map(({ ref }) => ref);
    const paths = withRole('from', 'way').flatMap((from) =>
      withRole('to', 'way').flatMap((to) =>
        this.pathsOf(from, withRole('via', 'node')[0], withRole('via', 'way'), to),
      ),
    );
    for (const path of paths) {
      if (only) this.banOtherExits(path, only, paths);
      if (no && path.length > 1) this.bans.push({ links: path.map(({ link }) => link), classes: no });
    }
    return paths.length > 0;
  }

  addFilter({ node, way, classes }: Filter): void {
    for (const from of node.arms.filter((arm) => isDrivable(reversed(arm)))) {
      for (const to of node.arms.filter(isDrivable)) {
        if (to !== from && (from.piece.way === way || to.piece.way === way))
          this.bans.push({ links: [this.linkAlong(reversed(from)), this.linkAlong(to)], classes });
      }
    }
  }

  private banOtherExits(path: Step[], classes: ClassMask, allowed: Step[][]): void {
    for (let i = 1; i < path.length; i++) {
      for (const arm of path[i].start.arms.filter(isDrivable)) {
        const link = this.linkAlong(arm);
        if (allowed.some((other) => other[i]?.link === link)) continue;
        this.bans.push({ links: [...path.slice(0, i).map((step) => step.link), link], classes });
      }
    }
  }

  private pathsOf(from: number, viaNode: number | undefined, viaWays: number[], to: number): Step[][] {
    const starts =
      viaNode !== undefined
        ? [this.graph.nodes.get(viaNode)]
        : viaWays
            .flatMap((way) => this.piecesOf.get(way) ?? [])
            .flatMap(({ nodes }) => [nodes[0], nodes.at(-1)]);
    for (const start of starts) {
      const back = start?.arms.filter(
        ({ piece, step }) => piece.way.id === from && (step < 0 || !piece.isOneWay),
      );
      const through = start && this.walk(start, viaWays);
      const end = through?.length ? farNode(through.at(-1)!) : start;
      const exits = end?.arms.filter((arm) => arm.piece.way.id === to && isDrivable(arm));
      // A way that runs on through the via node leaves open which side is meant.
      if (back?.length !== 1 || !through || exits?.length !== 1) continue;
      const arms = [reversed(back[0]), ...through, exits[0]];
      const steps = arms.map((arm) => ({ link: this.linkAlong(arm), start: arm.piece.nodes[arm.index] }));
      return [steps.filter(({ link }, i) => link !== steps[i - 1]?.link)];
    }
    return [];
  }

  /** Along the via ways from end to end, in whatever order they join. */
  private walk(start: RoadNode, ways: readonly number[]): Arm[] | undefined {
    const arms: Arm[] = [];
    const left = new Set(ways);
    for (let node = start; left.size > 0; node = farNode(arms.at(-1)!)) {
      const first = node.arms.find((arm) => left.has(arm.piece.way.id) && isDrivable(arm));
      if (!first) return undefined;
      left.delete(first.piece.way.id);
      for (let { index } = first; first.piece.nodes[index + first.step]; index += first.step)
        arms.push({ ...first, index });
    }
    return arms;
  }

  private linkAlong(arm: Arm): string {
    const [here, there] = [arm.piece.nodes[arm.index], farNode(arm)];
    for (const { street, nodes } of this.tracedOf.get(arm.piece.way.id)!) {
      for (let i = 1; i < nodes.length; i++) {
        if (nodes[i - 1] === here && nodes[i] === there) return street.id;
        if (nodes[i - 1] === there && nodes[i] === here && street.backward) return `-${street.id}`;
      }
    }
    throw new RangeError(`the way ${arm.piece.way.id} is part of no street`);
  }
}

interface Step {
  link: string;
  start: RoadNode;
}

export function findBans(
  { relations, filters }: { relations: readonly Relation[]; filters: readonly Filter[] },
  graph: RoadGraph,
  traced: readonly Traced[],
  { conditions, notices }: Reading,
): TurnBan[] {
  const finder = new BanFinder(graph, traced);
  for (const relation of relations) {
    if (!finder.add(relation, turnRules(relation, conditions)))
      notices.add(
        'turn restrictions left out, as their ways are not among the roads or do not join',
        relation.id,
      );
  }
  for (const filter of filters) finder.addFilter(filter);
  return finder.bans;
}

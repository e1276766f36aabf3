import { hash32 } from '@cellway/base';
import { type ClassMask, type CompiledNetwork, groupIndices, type TurnGraph } from '@cellway/network';

/** Links tried as the hub; the one that reaches most of the map both ways is kept. */
const HUB_TRIES = 32;

interface Arcs {
  first: Int32Array;
  arcs: Int32Array;
  end: Int32Array;
}

/** Says whether one link leads to another. Most pairs are joined through one hub, and need no search. */
export class Reach {
  private readonly forward: Arcs;
  private readonly backward: Arcs;
  private readonly queue: Int32Array;
  private readonly seen: Int32Array;
  private stamp = 0;
  private fromHub: Uint8Array;
  private toHub: Uint8Array;

  constructor(
    compiled: CompiledNetwork,
    private readonly graph: TurnGraph,
    private readonly vehicleClass: ClassMask,
  ) {
    const count = graph.vertexLink.length;
    const arcFrom = new Int32Array(graph.arcTo.length);
    for (let v = 0; v < count; v++) arcFrom.fill(v, graph.firstArc[v], graph.firstArc[v + 1]);
    const into = groupIndices(graph.arcTo, count);
    this.forward = { first: graph.firstArc, arcs: arcFrom.map((_, arc) => arc), end: graph.arcTo };
    this.backward = { first: into.first, arcs: into.items, end: arcFrom };
    [this.queue, this.seen] = [new Int32Array(count), new Int32Array(count)];
    this.fromHub = this.toHub = new Uint8Array(count);
    let best = 0;
    for (let i = 0; i < HUB_TRIES && 2 * best < count; i++) {
      // Not evenly spaced: on a regular map, those could all be dead ends.
      const hub = (hash32(i + 1) >>> 0) % compiled.links.length;
      const [from, to] = [this.marks(hub, this.forward), this.marks(hub, this.backward)];
      const size = from.reduce((sum, mark, v) => sum + (mark & to[v]), 0);
      if (size > best) [best, this.fromHub, this.toHub] = [size, from, to];
    }
  }

  /** Per link, whether it leads to the bulk of the map, and from it. None where no half of the map is joined both ways. */
  waysToBulk(): { to: Uint8Array; from: Uint8Array } | undefined {
    const size = this.fromHub.reduce((sum, mark, v) => sum + (mark & this.toHub[v]), 0);
    return 2 * size > this.seen.length ? { to: this.toHub, from: this.fromHub } : undefined;
  }

  leads(from: number, to: number): boolean {
    if (this.toHub[from] && this.fromHub[to]) return true;
    // Search from the end that is cut off from the hub, as little lies beyond it.
    const [start, arcs, goal] = this.toHub[from] ? [to, this.backward, from] : [from, this.forward, to];
    this.flood(start, arcs);
    return this.seen[goal] === this.stamp;
  }

  private marks(start: number, arcs: Arcs): Uint8Array {
    this.flood(start, arcs);
    return new Uint8Array(this.seen.length).map((_, v) => Number(this.seen[v] === this.stamp));
  }

  private flood(start: number, { first, arcs, end }: Arcs): void {
    const { queue, seen } = this;
    const stamp = ++this.stamp;
    queue[0] = start;
    seen[start] = stamp;
    for (let read = 0, count = 1; read < count; read++) {
      for (let i = first[queue[read]]; i < first[queue[read] + 1]; i++) {
        const next = end[arcs[i]];
        if (seen[next] === stamp || !(this.graph.arcAllow[arcs[i]] & this.vehicleClass)) continue;
        seen[next] = stamp;
        queue[count++] = next;
      }
    }
  }
}

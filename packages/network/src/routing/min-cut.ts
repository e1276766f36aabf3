import { type CompiledNetwork, groupIndices } from '../compile.ts';

/** The share of junctions at either end of a line that must end up on their own side. */
const ANCHOR_SHARE = 0.3;

/** A junction's level is its distance from the sources, or one of these. */
const enum Level {
  Outside = -3,
  Sink,
  Unseen,
}

/** The fewest links that part the two ends of a line of junctions: Dinic's algorithm with unit capacities. */
export class MinCut {
  /** Per junction, its arcs: one along each link that leaves it, and one against each that arrives. */
  private readonly first: Int32Array;
  private readonly head: Int32Array;
  private readonly opposite: Int32Array;
  private readonly flow: Int8Array;
  private readonly level: Int32Array;
  private readonly cursor: Int32Array;
  private readonly path: Int32Array;
  /** The sources at the border, and then the junctions that they reach. */
  private readonly queue: Int32Array;
  private sourceCount = 0;
  private queued = 0;

  constructor({ linkFrom, linkTo, junctions }: CompiledNetwork) {
    const tails = new Int32Array(2 * linkFrom.length);
    for (let half = 0; half < tails.length; half++) tails[half] = (half & 1 ? linkTo : linkFrom)[half >> 1];
    const { first, items: halves } = groupIndices(tails, junctions.length);
    const arcOf = new Int32Array(halves.length);
    for (let arc = 0; arc < halves.length; arc++) arcOf[halves[arc]] = arc;
    this.first = first;
    this.head = halves.map((half) => tails[half ^ 1]);
    this.opposite = halves.map((half) => arcOf[half ^ 1]);
    this.flow = new Int8Array(halves.length);
    this.level = new Int32Array(junctions.length).fill(Level.Outside);
    [this.cursor, this.path, this.queue] = [0, 1, 2].map(() => new Int32Array(junctions.length));
  }

  /**
   * Gives the size of the cut among these junctions alone. If that is below `enough`, it sets `isNear` for each of
   * them; otherwise it gives up early.
   */
  find(line: Int32Array, enough: number, isNear: Uint8Array): number {
    const { level, queue } = this;
    this.begin(line);
    let size = 0;
    while (size < enough && this.spreadLevels()) {
      for (let i = 0; i < this.sourceCount; i++) while (this.augment(queue[i])) size++;
    }
    for (let i = 0; i < line.length; i++) {
      if (size < enough) isNear[line[i]] = Number(level[line[i]] >= 0);
      level[line[i]] = Level.Outside;
    }
    return size;
  }

  private begin(line: Int32Array): void {
    const { level, first, flow, queue } = this;
    const anchors = Math.floor(ANCHOR_SHARE * line.length);
    for (let i = 0; i < line.length; i++) {
      const junction = line[i];
      level[junction] = i < anchors ? 0 : i >= line.length - anchors ? Level.Sink : Level.Unseen;
      for (let arc = first[junction]; arc < first[junction + 1]; arc++) flow[arc] = 0;
    }
    let count = 0;
    for (let i = 0; i < anchors; i++) if (this.isAtBorder(line[i])) queue[count++] = line[i];
    this.sourceCount = this.queued = count;
  }

  private isAtBorder(source: number): boolean {
    const { level, first, head } = this;
    for (let arc = first[source]; arc < first[source + 1]; arc++)
      if (level[head[arc]] === Level.Unseen || level[head[arc]] === Level.Sink) return true;
    return false;
  }

  /** Says whether a sink can still be reached. */
  private spreadLevels(): boolean {
    const { level, queue, first, head, flow, cursor, sourceCount } = this;
    for (let i = sourceCount; i < this.queued; i++) level[queue[i]] = Level.Unseen;
    let end = sourceCount;
    let reachesSink = false;
    for (let read = 0; read < end; read++) {
      const junction = queue[read];
      const next = level[junction] + 1;
      cursor[junction] = first[junction];
      for (let arc = first[junction], last = first[junction + 1]; arc < last; arc++) {
        const to = head[arc];
        if (flow[arc] > 0) continue;
        if (level[to] === Level.Sink) reachesSink = true;
        if (level[to] !== Level.Unseen) continue;
        level[to] = next;
        queue[end++] = to;
      }
    }
    this.queued = end;
    return reachesSink;
  }

  /** One more unit from a source to any sink, along rising levels. */
  private augment(source: number): boolean {
    const { level, path, first, head, opposite, flow, cursor } = this;
    let depth = 0;
    let junction = source;
    while (level[junction] !== Level.Sink) {
      const next = level[junction] + 1;
      const end = first[junction + 1];
      let arc = cursor[junction];
      while (arc < end && (flow[arc] > 0 || (level[head[arc]] !== next && level[head[arc]] !== Level.Sink)))
        arc++;
      cursor[junction] = arc;
      if (arc < end) {
        path[depth++] = arc;
        junction = head[arc];
        continue;
      }
      if (depth === 0) return false;
      junction = head[opposite[path[--depth]]];
      cursor[junction]++;
    }
    for (let i = 0; i < depth; i++) {
      flow[path[i]]++;
      flow[opposite[path[i]]]--;
    }
    return true;
  }
}

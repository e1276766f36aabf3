import { type CompiledNetwork, groupIndices } from '@cellway/network';
import { Seg, SegFlag, Turn } from '../state/records.ts';

/** The segments of each roundabout's ring. */
export interface Rings {
  firstRingSegment: Int32Array;
  ringSegments: Int32Array;
}

/** Per link, the number of its ring, or -1. */
function numberRings({ links, movementFrom, movementTo }: CompiledNetwork): {
  ringOf: Int32Array;
  count: number;
} {
  const parent = new Int32Array(links.length).map((_, link) => link);
  const root = (link: number): number => {
    while (parent[link] !== link) link = parent[link] = parent[parent[link]];
    return link;
  };
  movementFrom.forEach((from, m) => {
    if (links[from].roundabout && links[movementTo[m]].roundabout) parent[root(from)] = root(movementTo[m]);
  });
  const numbers = new Map<number, number>();
  const ringOf = parent.map((_, link) => {
    if (!links[link].roundabout) return -1;
    if (!numbers.has(root(link))) numbers.set(root(link), numbers.size);
    return numbers.get(root(link))!;
  });
  return { ringOf, count: numbers.size };
}

/** Also tells each entry among `turns` its ring, and flags the segments that go round. */
export function layRings(compiled: CompiledNetwork, segments: Int32Array, turns: Int32Array): Rings {
  const { ringOf, count } = numberRings(compiled);
  const laneCount = compiled.firstLane[compiled.links.length];
  const ringAt = (lane: number): number => ringOf[segments[lane + Seg.Owner]];
  const [members, rings]: number[][] = [[], []];
  for (let s = 0; s < segments.length; s += Seg.Size) {
    const connector = (s >> Seg.Shift) - laneCount;
    const ring = ringAt(connector < 0 ? s : segments[s + Seg.Onto]);
    if (ring < 0) continue;
    if (connector >= 0 && ringAt(segments[s + Seg.From]) < 0) turns[connector * Turn.Size + Turn.Ring] = ring;
    else segments[s + Seg.Flags] |= SegFlag.OnRing;
    members.push(s);
    rings.push(ring);
  }
  const { first, items } = groupIndices(rings, count);
  return { firstRingSegment: first, ringSegments: items.map((i) => members[i]) };
}

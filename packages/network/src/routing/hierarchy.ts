import { type CompiledNetwork, groupIndices, runningTotals } from '../compile.ts';
import { dissectionOrder } from './dissection.ts';
import type { TurnGraph } from './turn-graph.ts';

/**
 * The part of a customisable contraction hierarchy (Dibbelt, Strasser and Wagner 2016) that holds for
 * any travel times. Vertices go by rank; an edge joins a vertex to a higher one, and has an arc each
 * way: arc e runs up edge e, and the downward arcs follow the upward ones in the same order.
 */
export interface Hierarchy {
  graph: TurnGraph;
  rankOf: Int32Array;
  firstEdge: Int32Array;
  /** Rising within each vertex. */
  edgeTop: Int32Array;
  /** The lowest higher neighbour, or -1: the elimination tree. */
  parent: Int32Array;
  /** For each arc of the turn graph, its arc here; -1 for a loop. */
  arcOf: Int32Array;
}

function rankVertices(compiled: CompiledNetwork, graph: TurnGraph): Int32Array {
  const rankOf = new Int32Array(graph.vertexLink.length);
  let rank = 0;
  for (const link of dissectionOrder(compiled)) {
    rankOf[link] = rank++;
    for (const twin of graph.twins.get(link) ?? []) rankOf[twin] = rank++;
  }
  return rankOf;
}

/** Each vertex's higher neighbours: its own, and those that its children in the tree hand up. */
function contract(count: number, low: Int32Array, high: Int32Array): Int32Array[] {
  const own = groupIndices(low, count);
  const [firstChild, nextSibling, seenBy] = [0, 1, 2].map(() => new Int32Array(count).fill(-1));
  const found = new Int32Array(count);
  const higher: Int32Array[] = [];
  for (let vertex = 0; vertex < count; vertex++) {
    let size = 0;
    seenBy[vertex] = vertex;
    const add = (top: number): void => {
      if (seenBy[top] !== vertex) found[size++] = top;
      seenBy[top] = vertex;
    };
    for (let i = own.first[vertex]; i < own.first[vertex + 1]; i++) add(high[own.items[i]]);
    for (let child = firstChild[vertex]; child >= 0; child = nextSibling[child]) higher[child].forEach(add);
    higher.push(found.slice(0, size).sort());
    if (size === 0) continue;
    nextSibling[vertex] = firstChild[higher[vertex][0]];
    firstChild[higher[vertex][0]] = vertex;
  }
  return higher;
}

export function buildHierarchy(compiled: CompiledNetwork, graph: TurnGraph): Hierarchy {
  const rankOf = rankVertices(compiled, graph);
  const from = new Int32Array(graph.arcTo.length);
  rankOf.forEach((rank, vertex) => from.fill(rank, graph.firstArc[vertex], graph.firstArc[vertex + 1]));
  const to = graph.arcTo.map((vertex) => rankOf[vertex]);
  const low = from.map((rank, arc) => Math.min(rank, to[arc]));
  const high = from.map((rank, arc) => Math.max(rank, to[arc]));

  const higher = contract(rankOf.length, low, high);
  const firstEdge = runningTotals(higher.map((tops) => tops.length));
  const edgeTop = new Int32Array(firstEdge[rankOf.length]);
  higher.forEach((tops, vertex) => edgeTop.set(tops, firstEdge[vertex]));
  const arcOf = low.map((bottom, arc) =>
    bottom === high[arc]
      ? -1
      : edgeTop.indexOf(high[arc], firstEdge[bottom]) + (from[arc] === bottom ? 0 : edgeTop.length),
  );
  return { graph, rankOf, firstEdge, edgeTop, parent: rankOf.map((_, rank) => higher[rank][0] ?? -1), arcOf };
}

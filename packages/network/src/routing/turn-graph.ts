import { type CompiledNetwork, groupIndices } from '../compile.ts';
import type { BannedPath } from '../model.ts';

/**
 * The graph that routes are searched in: a vertex per link and an arc per movement, so turn bans and
 * turn costs hold. A link in the middle of a banned path has a further vertex for "came that way".
 */
export interface TurnGraph {
  /** The first vertices are the links themselves. */
  vertexLink: Int32Array;
  /** The further vertices of those links that have any. */
  twins: Map<number, number[]>;
  firstArc: Int32Array;
  arcTo: Int32Array;
  arcMovement: Int32Array;
  arcAllow: Uint8Array;
  /** Per movement: the classes for which it leads from an open street into one for local traffic only. */
  entersLocal: Uint8Array;
}

/** Keys are link indices joined by commas. */
function indexBans(
  bans: readonly BannedPath[],
  compiled: CompiledNetwork,
): { banned: Map<string, number>; starts: Map<string, number[]> } {
  const [banned, starts] = [new Map<string, number>(), new Map<string, number[]>()];
  for (const { links, classes } of bans) {
    const path = links.map((id) => compiled.linkIndex.get(id) ?? -1);
    if (path.includes(-1)) continue;
    banned.set(path.join(), (banned.get(path.join()) ?? 0) | classes);
    for (let end = 2; end < path.length; end++) starts.set(path.slice(0, end).join(), path.slice(0, end));
  }
  return { banned, starts };
}

function localEntries({ links, movementFrom, movementTo }: CompiledNetwork): Uint8Array {
  const local = Uint8Array.from(links.map((link) => link.localOnly ?? 0));
  return new Uint8Array(movementTo.length).map((_, m) => local[movementTo[m]] & ~local[movementFrom[m]]);
}

export function buildTurnGraph(compiled: CompiledNetwork): TurnGraph {
  const { banned, starts } = indexBans(compiled.network.bannedPaths, compiled);
  const linkCount = compiled.links.length;
  const histories = [...starts.values()];
  const vertexOf = new Map(histories.map((history, i) => [history.join(), linkCount + i]));
  const opensBan = new Set(histories.map((history) => history[0]));
  const vertexLink = new Int32Array(linkCount + histories.length).map((_, v) =>
    v < linkCount ? v : histories[v - linkCount].at(-1)!,
  );
  const arcs = { from: [] as number[], to: [] as number[], movement: [] as number[], allow: [] as number[] };
  const twins = new Map<number, number[]>();

  vertexLink.forEach((link, vertex) => {
    const history =
      vertex >= linkCount ? histories[vertex - linkCount] : opensBan.has(link) ? [link] : undefined;
    if (vertex >= linkCount) twins.set(link, [...(twins.get(link) ?? []), vertex]);
    for (let m = compiled.firstMovement[link]; m < compiled.firstMovement[link + 1]; m++) {
      let to = compiled.movementTo[m];
      let allow = compiled.movementAllow[m];
      // From the shortest tail of the path so far to the longest, which decides the vertex.
      for (let start = (history?.length ?? 0) - 1; start >= 0; start--) {
        const key = [...history!.slice(start), compiled.movementTo[m]].join();
        allow &= ~(banned.get(key) ?? 0);
        to = vertexOf.get(key) ?? to;
      }
      arcs.from.push(vertex);
      arcs.to.push(to);
      arcs.movement.push(m);
      arcs.allow.push(allow);
    }
  });

  return {
    vertexLink,
    twins,
    firstArc: groupIndices(arcs.from, vertexLink.length).first,
    arcTo: Int32Array.from(arcs.to),
    arcMovement: Int32Array.from(arcs.movement),
    arcAllow: Uint8Array.from(arcs.allow),
    entersLocal: localEntries(compiled),
  };
}

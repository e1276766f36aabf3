import {
  areOpposing,
  type Conflict,
  type Connector,
  type Junction,
  type Network,
  outwardTurn,
} from '@cellway/network';

export interface PathConflict extends Conflict {
  /** The paths never touch; one only gives way to the other. */
  isApart?: boolean;
}

function lastPart({ lengthM }: Connector, share: number): [number, number] {
  return [lengthM * (1 - share), lengthM];
}

/** A turn across oncoming traffic cannot tell which lane that traffic will turn into, and waits for it too. */
function waitsFor({ graph, drivingSide }: Network, turner: Connector, other: Connector): boolean {
  return (
    turner.turn === outwardTurn(drivingSide) &&
    other.turn === drivingSide &&
    turner.waitAtM !== undefined &&
    areOpposing(graph.getEdgeAttributes(turner.fromLink), graph.getEdgeAttributes(other.fromLink))
  );
}

/** A junction's conflicts, with those that a network file may lack. Two connectors into one lane always merge. */
export function conflictsOf(network: Network, { connectors, conflicts }: Junction): PathConflict[] {
  const added: PathConflict[] = [];
  for (let first = 0; first < connectors.length; first++) {
    for (let second = first + 1; second < connectors.length; second++) {
      const a = connectors[first];
      const b = connectors[second];
      if (a.toLink !== b.toLink) continue;
      const merge = a.toLane === b.toLane;
      const yields = merge
        ? 'none'
        : waitsFor(network, a, b)
          ? 'first'
          : waitsFor(network, b, a)
            ? 'second'
            : 'none';
      if (!merge && yields === 'none') continue;
      if (
        conflicts.some(
          (c) => c.first + c.second === first + second && (c.first === first || c.second === first),
        )
      )
        continue;
      const share = merge ? 0.5 : 0;
      added.push({
        first,
        second,
        firstM: lastPart(a, share),
        secondM: lastPart(b, share),
        merge,
        yields,
        isApart: !merge,
      });
    }
  }
  return added.length > 0 ? [...conflicts, ...added] : conflicts;
}

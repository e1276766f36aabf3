// What a file's entries are read against, where its changes add, cut and remove links.
import { addJunction, addLink, copyNetwork, junctionsOf, linksOf, type Network } from '@cellway/network';

/**
 * The network as it was, with the links that the changes bring. A name then means the same with a change and
 * without it, and a new road can be named too.
 */
export function withAddedLinks(before: Network, after: Network): Network {
  const both = copyNetwork(before);
  const isNew = (id: string): boolean => !before.graph.hasEdge(id);
  for (const junction of junctionsOf(after)) {
    if (!before.graph.hasNode(junction.id)) addJunction(both, { ...junction });
    else {
      const added = junction.connectors.filter(({ fromLink }) => isNew(fromLink));
      both.graph.updateNodeAttribute(junction.id, 'connectors', (connectors = []) => [
        ...connectors,
        ...added,
      ]);
    }
  }
  for (const link of linksOf(after)) if (isNew(link.id)) addLink(both, link);
  return both;
}

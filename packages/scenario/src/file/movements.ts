// A signal's movements, named as people do: by street, heading and turn.
import { nameKey } from '@cellway/formats';
import {
  areOpposing,
  type Connector,
  endHeading,
  type HEADINGS,
  junctionsOf,
  type Link,
  type Network,
} from '@cellway/network';
import type { Crossing } from '@cellway/signals';
import type { Movements } from './signals-section.ts';

/** Per signal, over all the junctions that it runs. */
export function crossingsOf(network: Network): Map<string, Crossing> {
  const crossings = new Map<string, Crossing>();
  for (const { connectors, conflicts } of junctionsOf(network)) {
    if (connectors.every(({ signal }) => signal === undefined)) continue;
    const places = connectors.map((connector) => {
      if (connector.signal === undefined) return -1;
      if (!crossings.has(connector.signal))
        crossings.set(connector.signal, { connectors: [], conflicts: [] });
      return crossings.get(connector.signal)!.connectors.push(connector) - 1;
    });
    for (const conflict of conflicts) {
      const { signal } = connectors[conflict.first];
      if (signal === undefined || signal !== connectors[conflict.second].signal) continue;
      crossings
        .get(signal)!
        .conflicts.push({ ...conflict, first: places[conflict.first], second: places[conflict.second] });
    }
  }
  return crossings;
}

export interface Named {
  connector: Connector;
  from: Link;
  to: Link;
  heading: (typeof HEADINGS)[number];
}

export function namedConnectors({ graph }: Network, { connectors }: Crossing): Named[] {
  return connectors.map((connector) => {
    const from = graph.getEdgeAttributes(connector.fromLink);
    return {
      connector,
      from,
      to: graph.getEdgeAttributes(connector.toLink),
      heading: endHeading(from.shape),
    };
  });
}

/** A street's name comes up for each of its connectors in each phase, and a key is slow to make. */
const streetKeys = new Map<string, string>();
const MOST_STREET_KEYS = 1000;

function streetKey(name: string): string {
  if (streetKeys.size > MOST_STREET_KEYS) streetKeys.clear();
  if (!streetKeys.has(name)) streetKeys.set(name, nameKey(name));
  return streetKeys.get(name)!;
}

/** The groups of lights of the movements that fit all that is given. A link's id comes before a street's name. */
export function groupsOf(named: readonly Named[], { from, to, heading, turn }: Movements): number[] {
  const fits = (end: 'from' | 'to', name?: string): ((one: Named) => boolean) => {
    if (name === undefined) return () => true;
    if (named.some((one) => one[end].id === name)) return (one) => one[end].id === name;
    const key = streetKey(name);
    return (one) => key !== '' && streetKey(one[end].name ?? '') === key;
  };
  return named
    .filter(
      (one) =>
        (heading ?? one.heading) === one.heading && (turn ?? one.connector.turn) === one.connector.turn,
    )
    .filter(fits('from', from))
    .filter(fits('to', to))
    .map(({ connector }) => connector.group ?? 0);
}

export function approachName({ from, heading }: Named): string {
  return `${from.name ?? from.id} heading ${heading}`;
}

/** Two streams that go straight across each other, which no giving way makes safe at a green light. */
export function clashIn(
  { conflicts }: Crossing,
  named: readonly Named[],
  green: ReadonlySet<number>,
): Named[] | undefined {
  const goes = ({ connector }: Named): boolean =>
    connector.turn === 'straight' && green.has(connector.group ?? 0);
  return conflicts
    .filter(({ merge }) => !merge)
    .map(({ first, second }) => [named[first], named[second]])
    .find(([a, b]) => goes(a) && goes(b) && a.from !== b.from && !areOpposing(a.from, b.from));
}

// A signal's movements, named as people do: by street, heading and turn.
import { nameKey } from '@cellway/formats';
import {
  areOpposing,
  type Connector,
  endHeading,
  type HEADINGS,
  type Junction,
  type Link,
  type Network,
} from '@cellway/network';
import type { Crossing } from '@cellway/signals';
import type { Movements } from './signals-section.ts';

const hasSignal = ({ signal }: Connector): boolean => signal !== undefined;

function addCrossings(crossings: Map<string, Crossing>, { connectors, conflicts }: Junction): void {
  const places = connectors.map((connector) => {
    if (connector.signal === undefined) return -1;
    if (!crossings.has(connector.signal)) crossings.set(connector.signal, { connectors: [], conflicts: [] });
    return crossings.get(connector.signal)!.connectors.push(connector) - 1;
  });
  for (const conflict of conflicts) {
    const { signal } = connectors[conflict.first];
    if (signal === undefined || signal !== connectors[conflict.second].signal) continue;
    const first = places[conflict.first];
    const second = places[conflict.second];
    const keepsPlaces = first === conflict.first && second === conflict.second;
    crossings.get(signal)!.conflicts.push(keepsPlaces ? conflict : { ...conflict, first, second });
  }
}

/** Per signal, over all the junctions that it runs. */
export function crossingsOf(network: Network): Map<string, Crossing> {
  const crossings = new Map<string, Crossing>();
  network.graph.forEachNode((_, junction) => {
    if (junction.connectors.some(hasSignal)) addCrossings(crossings, junction);
  });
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

const anyLink = (): boolean => true;

/** A link's id comes before a street's name. */
function matcher(named: readonly Named[], end: 'from' | 'to', name?: string): (link: Link) => boolean {
  if (name === undefined) return anyLink;
  if (named.some((one) => one[end].id === name)) return (link) => link.id === name;
  const key = streetKey(name);
  return (link) => key !== '' && (link.name === name || streetKey(link.name ?? '') === key);
}

/** The groups of lights of the movements that fit all that is given. */
export function groupsOf(named: readonly Named[], { from, to, heading, turn }: Movements): number[] {
  const fitsFrom = matcher(named, 'from', from);
  const fitsTo = matcher(named, 'to', to);
  const groups: number[] = [];
  for (const one of named) {
    const { connector } = one;
    if ((heading && heading !== one.heading) || (turn && turn !== connector.turn)) continue;
    if (fitsFrom(one.from) && fitsTo(one.to)) groups.push(connector.group ?? 0);
  }
  return groups;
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
  for (const { first, second, merge } of conflicts) {
    const a = named[first];
    const b = named[second];
    if (!merge && goes(a) && goes(b) && a.from !== b.from && !areOpposing(a.from, b.from)) return [a, b];
  }
  return undefined;
}

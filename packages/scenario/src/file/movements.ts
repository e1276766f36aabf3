// A signal's movements, named as people do: by street, heading and turn.
import { nameKey, quotedList } from '@cellway/formats';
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
import type { Context } from './context.ts';
import type { Movements } from './movements-schema.ts';
import type { RingMovements } from './rings-section.ts';
import type { KeyPath } from './source.ts';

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

const BOUNDS = { NB: 'north', EB: 'east', SB: 'south', WB: 'west' } as const;
const LETTERS = { U: 'u-turn', L: 'left', T: 'straight', R: 'right' } as const;

/** `NBL` or `NB`, unless a link or a street has that name. */
function spelledOut(named: readonly Named[], movements: Movements): Movements {
  const [, bound, letter] = /^([NESW]B)([ULTR])?$/.exec(movements.from ?? '') ?? [];
  if (
    !bound ||
    named.some(
      ({ from }) => from.id === movements.from || streetKey(from.name ?? '') === streetKey(movements.from!),
    )
  )
    return movements;
  const turn = LETTERS[letter as keyof typeof LETTERS] ?? movements.turn;
  return { to: movements.to, heading: BOUNDS[bound as keyof typeof BOUNDS], turn };
}

/** The groups of lights of the movements that fit all that is given. */
export function groupsOf(named: readonly Named[], movements: Movements): number[] {
  const { from, to, heading, turn } = spelledOut(named, movements);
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

/** The groups that a list in the file names, in order. */
export function groupsAt(
  named: readonly Named[],
  list: RingMovements,
  context: Context,
  path: KeyPath,
): number[] {
  const groups = list.flatMap((entry, i) => {
    const found = 'group' in entry ? [entry.group] : groupsOf(named, entry);
    if (found.length > 0) return found;
    const approaches = quotedList([...new Set(named.map(approachName))]);
    throw context.errorAt([...path, i], `no movement at this signal fits; its approaches are ${approaches}`);
  });
  return [...new Set(groups)].sort((a, b) => a - b);
}

/** Each group by the plainest name that means no other: `NBL`, its two links, or its number. */
export function groupsText(
  named: readonly Named[],
  groups: readonly number[],
): (string | RingMovements[number])[] {
  const keyOf = (table: Record<string, string>, value: string): string =>
    Object.keys(table).find((key) => table[key] === value)!;
  const unnamed = new Set(groups);
  return groups.flatMap((group): (string | RingMovements[number])[] => {
    if (!unnamed.has(group)) return [];
    const one = named.find(({ connector }) => connector.group === group);
    const namings = one
      ? [
          { from: keyOf(BOUNDS, one.heading) + keyOf(LETTERS, one.connector.turn) },
          { from: one.from.id, to: one.to.id },
        ]
      : [];
    const naming = namings.find((each) => {
      const meant = groupsOf(named, each);
      return meant.includes(group) && meant.every((other) => groups.includes(other));
    });
    if (!naming) return [{ group }];
    for (const other of groupsOf(named, naming)) unnamed.delete(other);
    return [naming.to === undefined ? naming.from : naming];
  });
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

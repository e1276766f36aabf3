// Finds the turns that a count sheet names, like `Main & Cross/NBL`, with no table of places.
import { plainWords } from '@cellway/formats';
import {
  groupBy,
  linksOf,
  type NamedJunction,
  namedJunction,
  type NamedTurn,
  type Network,
  piecesOf,
} from '@cellway/network';
import type { Scenario } from '../scenario.ts';

const BETWEEN_STREETS = /\s*[&/@+]\s*|\s(?:and|at|-)\s/i;
/** Words that agencies shorten or leave out. */
const LOOSE_WORDS = new Set(
  `rd road st street av ave avenue hwy highway dr drive ln lane blvd boulevard pl place ct court pkwy parkway
  cres crescent way tce terrace n s e w ne nw se sw north south east west northeast northwest southeast southwest the`.split(
    /\s+/,
  ),
);

function ownWords(name: string): string[] {
  const words = plainWords(name).split(' ');
  const own = words.filter((word) => !LOOSE_WORDS.has(word));
  return own.length > 0 ? own : words.slice(0, 1);
}

function nodesOn(network: Network, street: string): Set<string> {
  const words = ownWords(street);
  const byName = groupBy(linksOf(network), ({ name }) => (name ? [name] : []));
  const fitting = [...byName].filter(([name]) => words.every((word) => ownWords(name).includes(word)));
  const exact = fitting.filter(([name]) => ownWords(name).length === words.length);
  const links = (exact.length > 0 ? exact : fitting).flatMap(([, own]) => own);
  return new Set(links.flatMap(({ from, to }) => [from, to]));
}

/** The junction, or why there is none. */
function junctionCalled(network: Network, label: string, headings: string[]): NamedJunction | string {
  const id = [label, `${label}@1`].find((one) => network.graph.hasNode(one));
  if (id !== undefined) return namedJunction(network, id, headings);
  const [first, ...others] = label
    .split(BETWEEN_STREETS)
    .filter(Boolean)
    .map((street) => nodesOn(network, street));
  if (others.length === 0) return 'the network has no junction of that id';
  const met = [...first]
    .map((node) => namedJunction(network, node, headings))
    .filter(
      ({ nodes, streets }) => streets.length > 1 && others.every((on) => nodes.some((node) => on.has(node))),
    );
  const ids = [...new Set(met.map((junction) => junction.id))];
  if (ids.length === 1) return met[0];
  return ids.length === 0
    ? 'those streets do not meet in the network'
    : `those streets meet at ${ids.join(' and ')}`;
}

/**
 * Per movement's name, such as `NBL`, its turn at the junction with this id or these streets; or why the junction
 * was not found. Names that the scenario's own volumes give come first.
 */
export function countedTurns(
  { network, turning }: Pick<Scenario, 'network' | 'turning'>,
  label: string,
  movements: readonly string[],
): Map<string, NamedTurn> | string {
  const junction = junctionCalled(network, label, [...new Set(movements.map((name) => name.slice(0, 2)))]);
  if (typeof junction === 'string') return junction;
  const given = (turning?.volumes ?? []).flatMap(({ name, from, to }) => {
    const turn =
      name !== undefined &&
      junction.turns.find(
        (one) =>
          one.from.id.startsWith(from) &&
          one.from === piecesOf(network, from).at(-1) &&
          one.to === piecesOf(network, to)[0],
      );
    return turn ? [{ ...turn, name }] : [];
  });
  return new Map((given.length > 0 ? given : junction.turns).map((turn) => [turn.name, turn]));
}

// Small street maps for the builder's tests.
import { Notices } from '@cellway/base';
import {
  ALL_CLASSES,
  buildNetwork,
  junctionsOf,
  type Network,
  type Street,
  type StreetMap,
  type StreetNode,
  type Turn,
} from '../index.ts';

export const node = (id: string, x: number, y: number, traits: Partial<StreetNode> = {}): StreetNode => ({
  id,
  point: [x, y],
  ...traits,
});

export interface Traits extends Partial<Street> {
  lanes?: number;
  /** Against the street's direction; 0 makes it one-way. */
  back?: number;
  /** Of the forward lanes, from the kerb. */
  arrows?: Turn[][];
  sign?: 'stop' | 'give-way';
}

/** From `a` to `b`, it gives the links `ab` and `-ab`. */
export function street(
  from: StreetNode,
  to: StreetNode,
  { lanes = 1, back = lanes, arrows, sign, ...traits }: Traits = {},
): Street {
  const side = (count: number, painted?: Turn[][]) => ({
    lanes: Array.from({ length: count }, (_, i) => ({ allow: ALL_CLASSES, arrows: painted?.[i] })),
    speedLimitMs: 14,
  });
  return {
    id: from.id + to.id,
    from,
    to,
    shape: [from.point, to.point],
    forward: { ...side(arrows?.length ?? lanes, arrows), sign },
    backward: back > 0 ? side(back) : undefined,
    roadClass: 'secondary',
    ...traits,
  };
}

export function build(streets: Street[], more: Partial<StreetMap> = {}) {
  const notices = new Notices();
  const network = buildNetwork(
    { streets, bans: [], drivingSide: 'right', amongEquals: 'priority-to-right', ...more },
    notices,
  );
  return {
    network,
    link: (id: string) => network.graph.getEdgeAttributes(id),
    junction: (id: string) => network.graph.getNodeAttributes(id),
    noted: (pattern: RegExp) => notices.list().find(({ message }) => pattern.test(message)),
  };
}

/** The links `wx`, `ex`, `sx` and `nx` run to the junction `x` from 200 m off. */
export function crossroads(
  arms: Partial<Record<'w' | 'e' | 's' | 'n' | 'all', Traits>> = {},
  middle: Partial<StreetNode> = {},
): Street[] {
  const x = node('x', 0, 0, middle);
  const ends = [node('w', -200, 0), node('e', 200, 0), node('s', 0, -200), node('n', 0, 200)];
  return ends.map((end) => street({ ...end, boundary: true }, x, { ...arms.all, ...arms[end.id as 'w'] }));
}

export const connectorsOf = (network: Network) =>
  junctionsOf(network).flatMap(({ connectors }) => connectors);

/** Per turn from a link, its pairs of lanes as `from>to`. */
export function lanePairs(network: Network, fromLink: string) {
  const pairs: Partial<Record<Turn, string[]>> = {};
  for (const { turn, fromLane, toLane } of connectorsOf(network).filter((c) => c.fromLink === fromLink))
    pairs[turn] = [...(pairs[turn] ?? []), `${fromLane}>${toLane}`].sort();
  return pairs;
}

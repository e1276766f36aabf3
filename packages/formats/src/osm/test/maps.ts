// Small maps for the importer's tests.
import { Notices } from '@cellway/base';
import {
  classMask,
  compileNetwork,
  freeLinkTimesS,
  freeTurnTimesS,
  junctionsOf,
  movementTimesS,
  type Network,
  Router,
} from '@cellway/network';
import { filesInMemory } from '../../files.ts';
import { type OsmOptions, readOsm } from '../read-osm.ts';

export type Tags = Record<string, string>;
const GERMANY = [8.7, 49.4];
const tagsOf = (tags: Tags) =>
  Object.entries(tags)
    .map(([k, v]) => `<tag k="${k}" v="${v.replaceAll('<', '&lt;').replaceAll('"', '&quot;')}"/>`)
    .join('');

/** At metres east and north of a place. */
export function node(id: number, x: number, y: number, tags: Tags = {}, [lon, lat] = GERMANY) {
  const place = `lon="${lon + x / (111_320 * Math.cos((lat * Math.PI) / 180))}" lat="${lat + y / 111_200}"`;
  return `<node id="${id}" ${place}>${tagsOf(tags)}</node>`;
}

export function way(id: number, nodes: number[], tags: Tags = {}) {
  return `<way id="${id}">${nodes.map((ref) => `<nd ref="${ref}"/>`).join('')}${tagsOf({ highway: 'secondary', ...tags })}</way>`;
}

export function restriction(from: number, via: { node: number } | { way: number }, to: number, tags: Tags) {
  const [[type, ref]] = Object.entries(via);
  const members = `<member type="way" ref="${from}" role="from"/><member type="${type}" ref="${ref}" role="via"/><member type="way" ref="${to}" role="to"/>`;
  return `<relation id="90">${members}${tagsOf({ type: 'restriction', ...tags })}</relation>`;
}

export function read(elements: string[], options: OsmOptions = {}) {
  const notices = new Notices();
  const network = readOsm(
    filesInMemory({ 'map.osm': `<osm>${elements.join('\n')}</osm>` }),
    'map.osm',
    notices,
    options,
  );
  const noted = (pattern: RegExp) => notices.list().find(({ message }) => pattern.test(message));
  return {
    network,
    noted,
    link: (id: string) => network.graph.getEdgeAttributes(id),
    ids: network.graph.edges().sort(),
  };
}

export const SIGNAL = { highway: 'traffic_signals' };
export const ONE_WAY = { oneway: 'yes' };
export const ARM_ENDS = [node(2, -200, 0), node(3, 200, 0), node(4, 0, -200), node(5, 0, 200)];
/** Ways 12, 13, 14 and 15 run to node 1 from the west, east, south and north. */
export const crossroads = (west: Tags = {}, others: Tags = {}, middle: Tags = {}) => [
  node(1, 0, 0, middle),
  ...ARM_ENDS,
  ...[2, 3, 4, 5].map((end) => way(10 + end, [end, 1], end === 2 ? west : others)),
];
export const road = (tags: Tags) => read([node(1, 0, 0), node(2, 300, 0), way(10, [1, 2], tags)]);
export const connectorsOf = (network: Network) =>
  junctionsOf(network).flatMap(({ connectors }) => connectors);

export function route(network: Network, from: string, to: string, vehicleClass = classMask('car')) {
  for (const id of [from, to]) if (!network.graph.hasEdge(id)) throw new Error(`there is no link ${id}`);
  const compiled = compileNetwork(network);
  const router = new Router(compiled);
  const metric = router.createMetric(
    movementTimesS(compiled, freeLinkTimesS(compiled), freeTurnTimesS(compiled)),
    vehicleClass,
  );
  const count = router.route(metric, compiled.linkIndex.get(from)!, compiled.linkIndex.get(to)!);
  return count < 0
    ? undefined
    : [...router.movements.subarray(0, count)].map((m) => compiled.links[compiled.movementTo[m]].id);
}

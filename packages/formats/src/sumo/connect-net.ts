// From what a .net.xml holds to a network.
import { InputError, round } from '@cellway/base';
import {
  addJunction,
  addLink,
  type Connector,
  type Control,
  createNetwork,
  type DrivingSide,
  type Junction,
  laneEnd,
  laneStart,
  type Link,
  type Network,
} from '@cellway/network';
import { quoted } from '../text/names.ts';
import { conflictsFromRequests, Requests } from './conflicts.ts';
import { pairReverseLinks } from './links.ts';
import { SHORTEST_M } from './read-net.ts';
import type { Program } from './read-programs.ts';
import type { SumoConnection, SumoJunction, SumoNet } from './sumo-net.ts';

type Programs = ReadonlyMap<string, Program>;
type Path = Pick<Connector, 'lengthM' | 'speedLimitMs' | 'shape' | 'waitAtM'>;

const CONTROL_OF_TYPE = new Map<string, Control>([
  ['right_before_left', 'priority-to-right'],
  ['left_before_right', 'priority-to-right'],
  ['allway_stop', 'all-way-stop'],
  ['zipper', 'zip'],
  ['unregulated', 'zip'],
]);

function pathOf({ via, from, fromLane, to, toLane }: SumoConnection, side: DrivingSide): Path {
  if (!via?.shape) {
    // Built without internal lanes: the edges' lengths already reach the middle of the junction.
    const shape = [
      laneEnd(from.link!, fromLane.keptIndex, side),
      laneStart(to.link!, toLane.keptIndex, side),
    ];
    return { lengthM: SHORTEST_M, speedLimitMs: Math.min(fromLane.speedMs, toLane.speedMs), shape };
  }
  const { next } = via;
  if (!next?.shape) return { lengthM: via.lengthM, speedLimitMs: via.speedMs, shape: via.shape };
  return {
    lengthM: round(via.lengthM + next.lengthM, 2),
    speedLimitMs: Math.min(via.speedMs, next.speedMs),
    shape: via.shape.concat(next.shape.slice(1)),
    waitAtM: via.lengthM,
  };
}

function makeConnector(
  id: string,
  connection: SumoConnection,
  side: DrivingSide,
  programs: Programs,
): Connector {
  const { lengthM, speedLimitMs, shape, waitAtM } = pathOf(connection, side);
  const program = connection.signal === undefined ? undefined : programs.get(connection.signal);
  const signal = program?.isOff ? undefined : program?.signal.id;
  return {
    id,
    fromLink: connection.from.link!.id,
    fromLane: connection.fromLane.keptIndex,
    toLink: connection.to.link!.id,
    toLane: connection.toLane.keptIndex,
    lengthM,
    speedLimitMs,
    shape,
    turn: connection.turn,
    allow: connection.allow,
    stop: (signal === undefined && (connection.state === 's' || connection.state === 'w')) || undefined,
    signal,
    group: signal === undefined ? undefined : connection.group,
    waitAtM,
  };
}

function isDriven({ fromLane, toLane, allow }: SumoConnection): boolean {
  return fromLane.keptIndex >= 0 && toLane.keptIndex >= 0 && allow !== 0;
}

function checkConnection(
  { from, to, signal }: SumoConnection,
  junction: SumoJunction,
  programs: Programs,
): void {
  const fault = (text: string): InputError =>
    new InputError(`the connection from ${quoted(from.link!.id)} to ${quoted(to.link!.id)} ${text}`);
  if (from.link!.to !== junction.id || to.link!.from !== junction.id)
    throw fault(`does not pass junction ${quoted(junction.id)}; build the network again with netconvert`);
  // Level crossings and rail signals have no program in the file.
  if (signal !== undefined && !programs.has(signal) && !junction.type.startsWith('rail_'))
    throw fault(`names the signal ${quoted(signal)}, which has no program; add its <tlLogic>`);
}

function makeJunction(source: SumoJunction, side: DrivingSide, programs: Programs): Junction {
  const { id, x, y, type } = source;
  const connectors: Connector[] = [];
  const requestIndices: number[] = [];
  let index = -1;
  for (const lane of source.incoming) {
    for (const connection of lane.connections ?? []) {
      index++;
      if (!isDriven(connection)) continue;
      checkConnection(connection, source, programs);
      connectors.push(makeConnector(connection.viaId ?? `:${id}_${index}_0`, connection, side, programs));
      requestIndices.push(index);
      if (connection.state === 's' && connection.signal === undefined) connection.from.link!.sign = 'stop';
    }
  }
  const isSignal = connectors.some((connector) => connector.signal !== undefined);
  const control = isSignal ? 'signal' : (CONTROL_OF_TYPE.get(type) ?? 'priority');
  const boundary = type === 'dead_end' || source.isFringe || undefined;
  const junction: Junction = { id, x, y, control, connectors, conflicts: [], boundary };
  const requests = new Requests(source.requests, requestIndices);
  junction.conflicts = conflictsFromRequests(junction, requests, (signal) => programs.get(signal)?.signal);
  return junction;
}

export function connectNet(net: SumoNet, programs: Programs): Network {
  const network = createNetwork(net.drivingSide, net.projection);
  const junctionIdFor = (link: Link, id: string): string => {
    const source = net.junctions.get(id);
    if (!source)
      throw new InputError(`edge ${quoted(link.id)} meets junction ${quoted(id)}, which is missing; add it`);
    if (!network.graph.hasNode(id)) addJunction(network, makeJunction(source, net.drivingSide, programs));
    return source.id;
  };
  for (const { link } of net.edges) {
    if (!link) continue;
    link.from = junctionIdFor(link, link.from);
    link.to = junctionIdFor(link, link.to);
    addLink(network, link);
  }
  if (network.graph.size === 0)
    throw new InputError('it has no lane for motor vehicles; give a road network');
  pairReverseLinks(network);
  return network;
}

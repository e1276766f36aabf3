// The changes that add, cut and remove links.
import { InputError, KMH_PER_MS, type Notices } from '@cellway/base';
import { plainWords, quoted, quotedList } from '@cellway/formats';
import {
  addRoad,
  type ApproachLane,
  approachOf,
  createProjector,
  endHeading,
  freeTurn,
  layApproach,
  layRoundabout,
  type Link,
  linksInto,
  type Network,
  piecesOf,
  removeRoad,
  type Turn,
} from '@cellway/network';
import { findJunction, forgetStreets, findLinks, type RoadName } from '../places.ts';
import type { Change, ChangeOf } from './change.ts';
import type { Rebuilding } from './rebuild.ts';

const KINDS = [
  'approach',
  'slip-lane',
  'add-road',
  'remove-road',
  'signs',
  'roundabout',
  'ramp-meter',
] as const;
type StreetEdit = ChangeOf<(typeof KINDS)[number]>;

const ARROWS: Record<string, Turn> = { U: 'u-turn', L: 'left', T: 'straight', R: 'right' };

/** The link at the stop line of the one approach that a name means. */
function findApproach(
  network: Network,
  { link: road, junction, heading }: ChangeOf<'approach' | 'slip-lane'>,
): Link {
  const at = junction === undefined ? undefined : findJunction(network, junction).id;
  const ends = new Set(findLinks(network, road).map((link) => approachOf(network, link).at(-1)!));
  const facing = [...ends].filter(({ shape }) => heading === undefined || endHeading(shape) === heading);
  const fitting = facing.filter(({ to }) =>
    at === undefined ? network.graph.getNodeAttribute(to, 'connectors').length > 0 : to === at,
  );
  if (fitting.length === 1) return fitting[0];
  throw new InputError(
    fitting.length === 0
      ? 'that road leads to no such junction; check which way it runs'
      : `that road has ${fitting.length} approaches (${quotedList(
          fitting.map(({ id }) => id),
          6,
        )}); add its junction and heading, or give the id of one`,
  );
}

/** From the kerb. A side's bays are the lanes on that side that do not lead straight on. */
function lanesOf({ drivingSide }: Network, { lanes, bayM = {} }: ChangeOf<'approach'>): ApproachLane[] {
  const letters = lanes.split('|');
  const laid: ApproachLane[] = letters.map((lane) => ({ arrows: [...lane].map((letter) => ARROWS[letter]) }));
  for (const side of ['left', 'right'] as const) {
    if (bayM[side] === undefined) continue;
    const inward = side === 'left' ? laid : laid.toReversed();
    const end = inward.findIndex(({ arrows }) => arrows.some((turn) => turn !== side && turn !== 'u-turn'));
    const bays = inward.slice(0, end);
    const lengthsM = [bayM[side]].flat();
    if (bays.length === 0 || (lengthsM.length > 1 && lengthsM.length > bays.length))
      throw new InputError(
        `${quoted(lanes)} has ${bays.length === 0 ? 'no lane' : 'fewer lanes than lengths'} for a ${side} bay; a bay is a lane that only turns, beside one that goes on, as in "L|T|R"`,
      );
    bays.forEach((lane, i) => (lane.bayM = Array.isArray(bayM[side]) ? lengthsM[i] : lengthsM[0]));
  }
  return drivingSide === 'right' ? laid.reverse() : laid;
}

function changeApproach(network: Network, change: ChangeOf<'approach'>, notices: Notices): void {
  layApproach(network, findApproach(network, change).id, lanesOf(network, change), notices);
}

function addSlipLane(network: Network, change: ChangeOf<'slip-lane'>): void {
  const link = findApproach(network, change);
  const { connectors } = network.graph.getNodeAttributes(link.to);
  const turns = connectors.filter(
    ({ fromLink, turn }) => fromLink === link.id && turn === network.drivingSide,
  );
  if (turns.length === 0)
    throw new InputError(
      `no ${network.drivingSide} turn leads from the link ${link.id}; choose another approach`,
    );
  for (const { toLink } of turns) freeTurn(network, link.id, toLink, change.control ?? 'give-way');
}

function putUpSigns(works: Rebuilding, { junction, stop, giveWay }: ChangeOf<'signs'>): void {
  const { network } = works;
  const { id } = findJunction(network, junction);
  const entering = linksInto(network, id);
  const signed = (road?: RoadName): Link[] => {
    if (road === undefined) return [];
    const ends = findLinks(network, road).map((link) => approachOf(network, link).at(-1));
    const own = entering.filter((link) => ends.includes(link));
    if (own.length === 0)
      throw new InputError(
        `a road that is to get a sign does not lead to the junction ${id}; check its name`,
      );
    return own;
  };
  const [stopping, yielding] = [signed(stop), signed(giveWay)];
  for (const link of entering)
    link.sign = stopping.includes(link) ? 'stop' : yielding.includes(link) ? 'give-way' : undefined;
  works.setControl(id, stopping.length === entering.length ? 'all-way-stop' : 'priority');
}

function buildRoundabout(network: Network, change: ChangeOf<'roundabout'>): void {
  const { lanes = 1, diameterM = 20 + 15 * lanes } = change;
  if (diameterM < 15 + 7 * lanes)
    throw new InputError(
      `a ring of ${diameterM} m is too tight for its lanes; give at least ${15 + 7 * lanes} m`,
    );
  layRoundabout(network, findJunction(network, change.junction).id, { diameterM, lanes });
}

/** Gives the signals that it has put up or given another arm. */
function buildRoad(network: Network, change: ChangeOf<'add-road'>): string[] {
  const { name, lanes = 1, speedKmh = 30, oneWay = false, control = 'stop' } = change;
  const word = plainWords(name).replace(/[^a-z\d]+/g, '-') || 'road';
  let id = word;
  for (let n = 2; piecesOf(network, id).length > 0 || network.graph.hasNode(`${id}.1`); n++)
    id = `${word}-${n}`;
  const { toMetres } = createProjector(network.projection);
  const path = change.path.map((point) => toMetres(point));
  const shared = new Set<string | undefined>();
  network.graph.forEachNode((node, { connectors }) => {
    for (const { signal } of connectors)
      if (signal !== undefined && signal !== node) shared.add(node).add(signal);
  });
  const met = addRoad(network, {
    id,
    name,
    path,
    lanes,
    oneWay,
    control,
    speedLimitMs: speedKmh / KMH_PER_MS,
  });
  if (met.some((junction) => shared.has(junction.id)))
    throw new InputError(
      'it ends at a signal that runs several junctions, whose plan cannot take another arm; end it on a road beside',
    );
  return met.filter((junction) => junction.control === 'signal').map((junction) => junction.id);
}

function takeUpRoad(network: Network, { road }: ChangeOf<'remove-road'>): void {
  const links = findLinks(network, road);
  if (links.length === network.graph.size) throw new InputError('no road would be left; remove less');
  removeRoad(network, links);
}

export function isStreetEdit(change: Change): change is StreetEdit {
  return KINDS.some((kind) => kind === change.kind);
}

/** Gives the signals that need a new plan. */
export function editStreet(change: StreetEdit, works: Rebuilding, notices: Notices): string[] {
  const { network } = works;
  if (change.kind === 'approach') changeApproach(network, change, notices);
  if (change.kind === 'slip-lane') addSlipLane(network, change);
  if (change.kind === 'remove-road') takeUpRoad(network, change);
  if (change.kind === 'signs') putUpSigns(works, change);
  if (change.kind === 'roundabout') buildRoundabout(network, change);
  const relaid = change.kind === 'add-road' ? buildRoad(network, change) : [];
  for (const id of relaid) notices.add('signals given a generated plan, as a new road meets them', id);
  forgetStreets(network);
  return relaid;
}

// Maps often draw a slip road as ending on the motorway. Drivers need a lane to merge from.
import type { Notices } from '@cellway/base';
import {
  endDirection,
  pointAlong,
  shapeLengthM,
  sliceShape,
  startDirection,
  turnAngleDeg,
} from '../geometry.ts';
import { type Street, type StreetMap, type StreetNode, streetsByNode } from './street-map.ts';

const ACCELERATION_LANE_M = 200;
const SHORTEST_REST_M = 60;

/** The carriageway that leaves a node where a slip road joins it from the kerb side with no lane of its own. */
function needsLane(node: StreetNode, arms: readonly Street[], map: StreetMap): Street | undefined {
  if (arms.length !== 3 || node.signal || arms.some((arm) => arm.backward)) return undefined;
  const [main, ramp] = [false, true].map((isRamp) =>
    arms.find((arm) => arm.to === node && Boolean(arm.ramp) === isRamp),
  );
  const onward = arms.find((arm) => arm.from === node && !arm.ramp);
  if (!main || !ramp || onward?.roadClass !== 'motorway') return undefined;
  const leftDeg = turnAngleDeg(startDirection(onward.shape), endDirection(ramp.shape));
  const fromKerb = leftDeg > 0 === (map.drivingSide === 'right');
  return fromKerb && onward.forward.lanes.length <= main.forward.lanes.length ? onward : undefined;
}

/** Cuts off the street's far part as a street of its own. */
function splitOff(street: Street, atM: number, map: StreetMap): void {
  const node: StreetNode = { id: `${street.id}.merge`, point: pointAlong(street.shape, atM) };
  const shape = sliceShape(street.shape, atM, shapeLengthM(street.shape));
  const rest: Street = { ...street, id: `${street.id}.1`, from: node, shape };
  map.streets.push(rest);
  for (const ban of map.bans) {
    if (!ban.links.includes(street.id)) continue;
    const last = ban.links.length - 1;
    ban.links = ban.links.flatMap((id, i) =>
      id !== street.id || i === last ? id : i === 0 ? rest.id : [id, rest.id],
    );
  }
  street.to = node;
  street.shape = sliceShape(street.shape, 0, atM);
  street.forward = {
    ...street.forward,
    lanes: street.forward.lanes.map(({ allow }) => ({ allow })),
    sign: undefined,
  };
}

export function addAccelerationLanes(map: StreetMap, notices: Notices): void {
  const motorways: Street[] = [];
  streetsByNode(map.streets).forEach((arms, node) => {
    const onward = needsLane(node, arms, map);
    if (onward) motorways.push(onward);
  });
  for (const street of motorways) {
    if (shapeLengthM(street.shape) > ACCELERATION_LANE_M + SHORTEST_REST_M)
      splitOff(street, ACCELERATION_LANE_M, map);
    const { lanes } = street.forward;
    street.forward = { ...street.forward, lanes: [{ allow: lanes[0].allow }, ...lanes] };
    notices.add('on-ramps given an acceleration lane that the map lacks', street.id);
  }
}

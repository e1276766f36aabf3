// Which ways are roads, and who may drive them in each direction.
import {
  ALL_CLASSES,
  type ClassMask,
  type DrivingSide,
  ROAD_CLASSES,
  type RoadClass,
} from '@cellway/network';
import { type Access, whoMayPass } from './access.ts';
import { type BusLanesByDirection, busLaneTags } from './bus-lanes.ts';
import type { Direction, Flow, Rules, Tags } from './rules.ts';
import { BUS, CAR, EMERGENCY, isParticular, type Vehicle, VEHICLES } from './vehicles.ts';

export interface Traffic extends Record<Direction, Access> {
  /** That of cars, as the signs have it. */
  flow: Flow;
  buses?: BusLanesByDirection;
}

const FLOWS = new Map<string, Flow>([
  ...['yes', 'true', '1'].map((word) => [word, 'forward'] as const),
  ...['-1', 'reverse'].map((word) => [word, 'backward'] as const),
  ...['no', 'false', '0', 'alternating'].map((word) => [word, 'both'] as const),
  ['reversible', 'changing'],
]);
const NOBODY: Access = { allow: 0, localOnly: 0 };

export const opposite = (direction: Direction): Direction =>
  direction === 'forward' ? 'backward' : 'forward';

export function roadClassOf({ highway = '' }: Tags): RoadClass | undefined {
  const name = highway === 'road' || highway === 'busway' ? 'unclassified' : highway.replace(/_link$/, '');
  return ROAD_CLASSES.find((roadClass) => roadClass === name);
}

export function usualClasses({ highway }: Tags): ClassMask {
  return highway === 'busway' ? BUS.bit : ALL_CLASSES;
}

/** A busway stays one where a general tag closes it. */
export function isBusway({ tags }: Rules): boolean {
  return tags.highway === 'busway' && (tags.motor_vehicle ?? tags.vehicle ?? tags.access) === 'no';
}

function flowFor(rules: Rules, vehicle: Vehicle): Flow {
  const { junction, highway } = rules.tags;
  const isOneWay = junction === 'roundabout' || junction === 'circular' || highway === 'motorway';
  return FLOWS.get(rules.find('oneway', { vehicle })?.value ?? '') ?? (isOneWay ? 'forward' : 'both');
}

/** A tag that names both the class and the direction lets it go against a one-way sign. */
function isExcepted(rules: Rules, vehicle: Vehicle, direction: Direction): boolean {
  const rule = rules.find('access', { vehicle }, { direction });
  return (
    rule?.direction === direction && isParticular(rule.mode) && ['yes', 'designated'].includes(rule.value)
  );
}

function accessAlong(rules: Rules, direction: Direction, flow: Flow, hasBusLane: boolean): Access {
  const follows = (own: Flow): boolean => own === 'both' || own === direction;
  let goers = follows(flow) ? ALL_CLASSES : hasBusLane ? BUS.bit : 0;
  if (rules.all.some(({ mode }) => isParticular(mode))) {
    goers = hasBusLane ? BUS.bit : 0;
    for (const vehicle of VEHICLES)
      if (follows(flowFor(rules, vehicle)) || isExcepted(rules, vehicle, direction)) goers |= vehicle.bit;
  }
  if (goers === 0) return NOBODY;
  const passage = { direction, usual: usualClasses(rules.tags), isReserved: isBusway(rules) };
  const access = whoMayPass(rules, passage);
  const buses = hasBusLane ? whoMayPass(rules, { ...passage, isReserved: true }).allow : 0;
  const allow = (access.allow | buses) & goers;
  return {
    allow: allow && allow | ((access.allow | buses) & EMERGENCY.bit),
    localOnly: access.localOnly & allow,
  };
}

export function trafficOn(rules: Rules, side: DrivingSide): Traffic {
  const flow = flowFor(rules, CAR);
  const buses = busLaneTags(rules, flow, side);
  return {
    flow,
    buses,
    forward: accessAlong(rules, 'forward', flow, buses?.forward !== undefined),
    backward: accessAlong(rules, 'backward', flow, buses?.backward !== undefined),
  };
}

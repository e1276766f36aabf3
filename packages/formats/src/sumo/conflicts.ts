// A junction's conflicts: SUMO's requests say which there are and who yields, the drawing says where.
import { round } from '@cellway/base';
import {
  type Conflict,
  type Connector,
  findConflicts,
  type Junction,
  nearestOnShape,
  shapeLengthM,
} from '@cellway/network';
import type { Signal } from '@cellway/signals';
import type { SumoRequest } from './sumo-net.ts';

const HALF_ZONE_M = 1;
const ONE = 49;

function isSet(bits: string | undefined, index: number): boolean {
  return bits !== undefined && index < bits.length && bits.charCodeAt(bits.length - 1 - index) === ONE;
}

/** What SUMO says about a junction's connectors, by their indices. */
export class Requests {
  constructor(
    private readonly requests: readonly SumoRequest[],
    /** Per connector. */
    private readonly requestIndices: readonly number[],
  ) {}

  mustYield(connector: number, to: number): boolean {
    return isSet(this.requests[this.requestIndices[connector]]?.response, this.requestIndices[to]);
  }

  areFoes(a: number, b: number): boolean {
    return this.hasFoe(a, b) || this.hasFoe(b, a) || this.mustYield(a, b) || this.mustYield(b, a);
  }

  private hasFoe(connector: number, foe: number): boolean {
    return isSet(this.requests[this.requestIndices[connector]]?.foes, this.requestIndices[foe]);
  }
}

/** At a signal each may be told to wait for the other; then the one with a place to wait does, or the turn. */
function patience({ waitAtM, turn }: Connector): number {
  return (waitAtM === undefined ? 0 : 4) + (turn === 'straight' ? 0 : turn === 'u-turn' ? 2 : 1);
}

function whoYields(
  junction: Junction,
  requests: Requests,
  first: number,
  second: number,
): Conflict['yields'] {
  if (junction.control === 'zip' || junction.control === 'all-way-stop') return 'none';
  const firstYields = requests.mustYield(first, second);
  if (firstYields !== requests.mustYield(second, first)) return firstYields ? 'first' : 'second';
  const lead = firstYields ? patience(junction.connectors[first]) - patience(junction.connectors[second]) : 0;
  return lead === 0 ? 'none' : lead > 0 ? 'first' : 'second';
}

/** The stretch of one connector that comes nearest to another. */
function nearestZone(own: Connector, other: Connector): Conflict['firstM'] {
  let nearest = nearestOnShape(own.shape, other.shape[0]);
  for (let i = 1; i < other.shape.length; i++) {
    const place = nearestOnShape(own.shape, other.shape[i]);
    if (place.offM <= nearest.offM) nearest = place;
  }
  const atM = (nearest.alongM * own.lengthM) / (shapeLengthM(own.shape) || 1);
  return [round(Math.max(atM - HALF_ZONE_M, 0), 2), Math.min(round(atM + HALF_ZONE_M, 2), own.lengthM)];
}

function areProtectedTogether(
  a: Connector,
  b: Connector,
  signalOf: (id: string) => Signal | undefined,
): boolean {
  if (a.signal === undefined || a.signal !== b.signal) return false;
  const signal = signalOf(a.signal);
  const showsBoth = ({ plan }: Pick<Signal, 'plan'>): boolean =>
    plan.stages.some(({ state }) => state[a.group!] === 'G' && state[b.group!] === 'G');
  return signal !== undefined && (showsBoth(signal) || (signal.schedule?.switches.some(showsBoth) ?? false));
}

/** A driver who waits inside the junction stands clear of those that are waited for. */
function clearWaitingPlace({ waitAtM }: Connector, zoneM: Conflict['firstM']): void {
  if (waitAtM !== undefined && zoneM[0] < waitAtM && waitAtM < zoneM[1]) zoneM[0] = waitAtM;
}

export function conflictsFromRequests(
  junction: Junction,
  requests: Requests,
  signalOf: (id: string) => Signal | undefined,
): Conflict[] {
  const { connectors } = junction;
  const count = connectors.length;
  const conflicts = findConflicts(connectors, (a, b) => whoYields(junction, requests, a, b)).filter(
    ({ first, second, merge }) => merge || requests.areFoes(first, second),
  );
  const touching = conflicts.length;
  let next = 0;
  // SUMO also gives way where paths only come near, as into neighbouring lanes.
  for (let first = 0; first < count; first++) {
    for (let second = first + 1; second < count; second++) {
      // The touching pairs come in the order of these loops.
      if (next < touching && conflicts[next].first === first && conflicts[next].second === second) {
        next++;
        continue;
      }
      const yields = whoYields(junction, requests, first, second);
      if (yields === 'none') continue;
      const a = connectors[first];
      const b = connectors[second];
      if (a.fromLink === b.fromLink && a.fromLane === b.fromLane) continue;
      if (areProtectedTogether(a, b, signalOf)) continue;
      conflicts.push({
        first,
        second,
        firstM: nearestZone(a, b),
        secondM: nearestZone(b, a),
        merge: false,
        yields,
      });
    }
  }
  for (const { first, second, firstM, secondM, yields } of conflicts) {
    if (yields === 'first') clearWaitingPlace(connectors[first], firstM);
    if (yields === 'second') clearWaitingPlace(connectors[second], secondM);
  }
  return conflicts;
}

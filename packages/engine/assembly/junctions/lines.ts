// A driver who comes to a junction's line: whether to stop there, and the question to the junction.
import { beatsRed, clearsAfterGreen, goesOnAmber, hasYetToStart, Light, owesStop } from '@cellway/lanes';
import { Ask, Count, Fault, Seg, SegFlag, Turn, Veh, VehFlag } from '../../src/state/records';
import { regionOf, turnOf } from '../path';
import {
  asks,
  cellM,
  fail,
  habits,
  physics,
  region,
  segments,
  sinceS,
  stepS,
  timeNowS,
  turns,
  vehicles,
} from '../state';
import { aspectOf } from './give-way';

function passesAmber(v: i32, connector: i32, distance: i32): bool {
  const speed = vehicles.at(v)[Veh.Speed];
  const turn = turns.at(turnOf(connector));
  if (speed === 0) return clearsAfterGreen(distance, turn[Turn.Yields] > 0, turn[Turn.WaitAt] > 0);
  const ageS = timeNowS() - sinceS[segments.at(connector)[Seg.Group]];
  const speedMs = (<f64>speed * cellM) / stepS;
  if (physics.brakes && !beatsRed(speedMs, <f64>distance * cellM, ageS)) return false;
  return goesOnAmber(speedMs, <f64>distance * cellM, ageS);
}

function isStartingUp(v: i32, connector: i32): bool {
  const group = segments.at(connector)[Seg.Group];
  return group >= 0 && hasYetToStart(vehicles.at(v)[Veh.Speed], timeNowS() - sinceS[group]);
}

/** Whether a light or a sign holds the vehicle at this connector's line. */
export function mustStop(v: i32, connector: i32, distance: i32): bool {
  const aspect = aspectOf(connector);
  if (aspect === Light.Red) return true;
  if (aspect === Light.Amber) return !passesAmber(v, connector, distance);
  if (physics.brakes && aspect > Light.Stop && isStartingUp(v, connector)) return true;
  if (aspect !== Light.Stop && !(segments.at(connector)[Seg.Flags] & SegFlag.StopSign)) return false;
  return owesStop(habits, vehicles.at(v)[Veh.Wait]);
}

export function ask(v: i32, row: i32, connector: i32, distance: i32, reach: i32): void {
  const counts = region.counts;
  if (counts[Count.AsksEnd] === counts[Count.ForeignAsksStart]) fail(Fault.TooManyRequests);
  const isOwn = regionOf(connector) === region.index;
  const at = isOwn ? counts[Count.AsksEnd] : counts[Count.ForeignAsksStart] - Ask.Size;
  if (isOwn) counts[Count.AsksEnd] = at + Ask.Size;
  else counts[Count.ForeignAsksStart] = at;
  asks.at(at)[Ask.Vehicle] = v;
  asks.at(at)[Ask.Connector] = connector;
  asks.at(at)[Ask.Distance] = distance;
  asks.at(at)[Ask.Reach] = reach;
  asks.at(at)[Ask.Row] = row;
}

/** At a red light, nothing else matters until it changes. */
export function fallAsleep(v: i32): void {
  vehicles.at(v)[Veh.Flags] |= VehFlag.Asleep;
  vehicles.at(v)[Veh.Cap] = segments.at(vehicles.at(v)[Veh.Next])[Seg.Group];
}

/** Gives the free road. */
export function standAtLine(v: i32, connector: i32): i32 {
  if (!physics.readsLeader && aspectOf(connector) === Light.Red) fallAsleep(v);
  return 0;
}

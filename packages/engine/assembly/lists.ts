// The vehicles of a segment form a list in the order of driving.
import { Seg, Veh } from '../src/state/records';
import { segments, vehicles } from './state';

/** Puts a vehicle on a segment, right behind `front`, or at the head if that is none. */
export function linkBehind(v: i32, s: i32, front: i32): void {
  const back = front !== 0 ? vehicles.at(front)[Veh.Behind] : segments.at(s)[Seg.First];
  vehicles.at(v)[Veh.Segment] = s;
  vehicles.at(v)[Veh.Ahead] = front;
  vehicles.at(v)[Veh.Behind] = back;
  if (front !== 0) vehicles.at(front)[Veh.Behind] = v;
  else segments.at(s)[Seg.First] = v;
  if (back !== 0) vehicles.at(back)[Veh.Ahead] = v;
  else segments.at(s)[Seg.Last] = v;
}

/** The same for a vehicle that enters while other threads may walk the list: they see it whole, or not at all. */
export function publishBehind(v: i32, s: i32, front: i32): void {
  const pointer = front !== 0 ? vehicles.at(front + Veh.Behind) : segments.at(s + Seg.First);
  const back = pointer[0];
  vehicles.at(v)[Veh.Segment] = s;
  vehicles.at(v)[Veh.Ahead] = front;
  vehicles.at(v)[Veh.Behind] = back;
  atomic.store<i32>(changetype<usize>(pointer), v);
  if (back !== 0) vehicles.at(back)[Veh.Ahead] = v;
  else segments.at(s)[Seg.Last] = v;
}

export function unlink(v: i32): void {
  const s = vehicles.at(v)[Veh.Segment];
  const front = vehicles.at(v)[Veh.Ahead];
  const back = vehicles.at(v)[Veh.Behind];
  if (front !== 0) vehicles.at(front)[Veh.Behind] = back;
  else segments.at(s)[Seg.First] = back;
  if (back !== 0) vehicles.at(back)[Veh.Ahead] = front;
  else segments.at(s)[Seg.Last] = front;
}

/** The nearest vehicle of a segment whose front is beyond this position. The search starts at `hint` if it can. */
export function frontOf(s: i32, position: i32, hint: i32): i32 {
  let front = hint !== 0 && vehicles.at(hint)[Veh.Segment] === s ? hint : segments.at(s)[Seg.Last];
  while (front !== 0 && vehicles.at(front)[Veh.Position] <= position) front = vehicles.at(front)[Veh.Ahead];
  let back = front !== 0 ? vehicles.at(front)[Veh.Behind] : segments.at(s)[Seg.First];
  while (back !== 0 && vehicles.at(back)[Veh.Position] > position) {
    front = back;
    back = vehicles.at(back)[Veh.Behind];
  }
  return front;
}

export function tailOf(v: i32): i32 {
  return vehicles.at(v)[Veh.Position] - vehicles.at(v)[Veh.Length];
}

/** The cells at a segment's end that the last vehicle to leave it still covers; 0 or less if none. */
export function overhang(s: i32): i32 {
  const leaver = segments.at(s)[Seg.Leaver];
  if (leaver === 0) return 0;
  return (
    vehicles.at(leaver)[Veh.Length] - (vehicles.at(leaver)[Veh.Odometer] - segments.at(s)[Seg.LeaverOdometer])
  );
}

// Lane changes: toward the kerb on even steps and outward on odd ones, so no two vehicles take one place.
// All decide from the same state before any moves.
import { isSorting, lanesOff, mayUseLane } from '@cellway/lanes';
import { BATCH, OPEN, Seg, SegFlag, Tally, Veh, VehFlag } from '../../src/state/records';
import { Four, listFlagged, padList, WORD } from '../fours';
import { highestLane, lowestLane } from '../legs';
import { linkBehind, tailOf, unlink } from '../lists';
import { haltsOn, roadTopSpeed, settle } from '../path';
import { changesLane, habits, physics, region, routes, segments, tally, vehicles } from '../state';
import { warmLanes } from '../warm';
import { changesForRoute } from './merge';
import { behind, gapAhead, gapBehind, neighbourAhead } from './neighbours';
import { mayTrade, trade } from './trade';

const NEEDS = VehFlag.NeedsOutward | VehFlag.NeedsKerbward;
/** Drivers who stand, or whom nobody holds up, think of changing on two steps in this many, one to each side. */
const IDLE_STEPS = 8;
const QUEUING_STEPS = 16;
const STANDING_STEPS = 3;

function isOpenTo(v: i32, side: i32, keepsToRoute: bool): bool {
  const lane = vehicles.at(v)[Veh.Segment];
  const flags = segments.at(lane)[Seg.Flags];
  const index = (flags & SegFlag.LaneMask) + (side >> Seg.Shift);
  if (index < 0 || index > ((flags >> SegFlag.OutermostShift) & SegFlag.LaneMask)) return false;
  const allow = segments.at(lane + side)[Seg.Flags] >> SegFlag.AllowShift;
  if (!mayUseLane(allow, vehicles.at(v)[Veh.Flags] & VehFlag.ClassMask) || haltsOn(v, lane)) return false;
  if (!keepsToRoute) return true;
  const leg = routes[vehicles.at(v)[Veh.Route]];
  return lanesOff(index, lowestLane(leg), highestLane(leg)) === 0;
}

/** To a rule that is made for streets, the end of the link is the end of the free road, on both lanes. */
function freeRoad(v: i32): i32 {
  return physics.asksAsInLab ? OPEN : vehicles.at(v)[Veh.End] - vehicles.at(v)[Veh.Position];
}

function ownGap(v: i32): i32 {
  const leader = vehicles.at(v)[Veh.Ahead];
  return select(tailOf(leader) - vehicles.at(v)[Veh.Position], freeRoad(v), leader);
}

/** On two lanes, two vehicles cannot want one place, so a rule of the lab needs no turns. */
function sideToTry(v: i32, sideOfStep: i32): i32 {
  if (!physics.asksAsInLab) return sideOfStep;
  const flags = segments.at(vehicles.at(v)[Veh.Segment])[Seg.Flags];
  if (((flags >> SegFlag.OutermostShift) & SegFlag.LaneMask) !== 1) return sideOfStep;
  return flags & SegFlag.LaneMask ? -Seg.Size : Seg.Size;
}

/** Asks the lane rule. */
function changesForSpeed(v: i32, side: i32): bool {
  const target = vehicles.at(v)[Veh.Segment] + side;
  const front = neighbourAhead(v, target);
  const back = behind(front, target);
  const leader = vehicles.at(v)[Veh.Ahead];
  const frontGap = min(gapAhead(v, target, front), freeRoad(v));
  // Whoever is still in the junction behind cannot be seen, so the lane's start stands in for them.
  const backGap = back !== 0 ? gapBehind(v, back) : tailOf(v);
  const gap = ownGap(v);
  if (frontGap < 0 || backGap < 0 || (physics.needsHoldUp && frontGap <= gap)) return false;
  const top = vehicles.at(v)[Veh.Top];
  return changesLane(
    v,
    side > 0,
    gap,
    leader !== 0 ? vehicles.at(leader)[Veh.Speed] : top,
    frontGap,
    front !== 0 ? vehicles.at(front)[Veh.Speed] : top,
    vehicles.at(front)[Veh.Gap],
    backGap,
    vehicles.at(back)[Veh.Speed],
    roadTopSpeed(target),
  );
}

/** Flags those in a stretch of the list who think of a change in this step. */
function flagThinkers(start: i32, end: i32, step: i32): u64 {
  const list = region.list;
  const isKerbward = i32x4.splat((step & 1) - 1);
  const isAsked = i32x4.splat(-physics.asksAsInLab);
  let flagged: u64 = 0;
  for (let i = start; i < end; i += 4) {
    const a = list.at(i)[0],
      b = list.at(i)[1],
      c = list.at(i)[2],
      d = list.at(i)[3];
    const flags = Four.gather(a, b, c, d, Veh.Flags);
    const wait = Four.gather(a, b, c, d, Veh.Wait);
    const isFree = v128.or(
      Four.isZero(Four.gather(a, b, c, d, Veh.Ahead)),
      i32x4.gt_s(Four.gather(a, b, c, d, Veh.Gap), Four.gather(a, b, c, d, Veh.Top)),
    );
    const hasQueued = i32x4.gt_s(wait, i32x4.splat(QUEUING_STEPS - 1));
    const turns = v128.bitselect(i32x4.splat(QUEUING_STEPS - 2), i32x4.splat(IDLE_STEPS - 2), hasQueued);
    const isTurn = Four.isZero(
      v128.and(i32x4.add(Four.gather(a, b, c, d, Veh.Id), i32x4.splat(step)), turns),
    );
    const wishes = v128.or(
      v128.andnot(v128.or(i32x4.lt_s(wait, i32x4.splat(STANDING_STEPS)), isTurn), isFree),
      v128.and(isTurn, isKerbward),
    );
    const thinks = v128.or(v128.or(wishes, isAsked), v128.not(Four.lacks(flags, NEEDS)));
    flagged |= Four.bits(v128.andnot(thinks, Four.lacks(flags, VehFlag.SeveralLanes)), i);
  }
  return flagged;
}

/** Lists the vehicles that think of a change in this step, and gives their number. */
function findThinkers(step: i32): i32 {
  let found = 0;
  for (let start = 0, count = padList(); start < count; start += WORD) {
    const end = min(start + WORD, count);
    found = listFlagged(flagThinkers(start, end, step), start, end, region.thinkers, found);
  }
  let kept = 0;
  for (let i = 0; i < found; i++) {
    const v = region.list[region.thinkers[i]];
    const isHeldUp = i32(ownGap(v) <= vehicles.at(v)[Veh.Speed]);
    region.thinkers[kept] = v;
    kept += isHeldUp | i32(!physics.needsHoldUp) | i32((vehicles.at(v)[Veh.Flags] & NEEDS) !== 0);
  }
  return kept;
}

function moveSideways(v: i32, side: i32): void {
  const target = vehicles.at(v)[Veh.Segment] + side;
  unlink(v);
  linkBehind(v, target, neighbourAhead(v, target));
  settle(v);
}

export function changeLanes(): void {
  const step = tally[Tally.Step];
  const side = step & 1 ? Seg.Size : -Seg.Size;
  let changers = 0;
  let traders = region.capacity;
  for (let i = 0, count = findThinkers(step); i < count; i++) {
    if (region.warms && i % (BATCH >> 2) === 0) warmLanes(i, min(i + (BATCH >> 2), count), side);
    const v = region.thinkers[i];
    const flags = vehicles.at(v)[Veh.Flags];
    const toEnd = vehicles.at(v)[Veh.End] - vehicles.at(v)[Veh.Position];
    const sorts = isSorting(habits, toEnd, vehicles.at(v)[Veh.Top]);
    if (flags & NEEDS && (sorts || flags & VehFlag.HasHalt)) {
      const needed = flags & VehFlag.NeedsOutward ? Seg.Size : -Seg.Size;
      if (changesForRoute(v, vehicles.at(v)[Veh.Segment] + needed, needed === side))
        region.pending[changers++] = v;
      else if (needed > 0 && side > 0 && mayTrade(v)) region.pending[--traders] = v;
    } else {
      const tried = sideToTry(v, side);
      if (isOpenTo(v, tried, sorts) && changesForSpeed(v, tried))
        region.pending[changers++] = tried === side ? v : -v;
    }
  }
  // Those who go against the step's side are listed below zero.
  for (let i = 0; i < changers; i++)
    moveSideways(abs(region.pending[i]), region.pending[i] > 0 ? side : -side);
  for (let i = traders; i < region.capacity; i++) trade(region.pending[i]);
}

// Lane changes: toward the kerb on even steps and outward on odd ones, so no two vehicles take one place.
// All decide from the same state before any moves.
import { isSorting, makesWay } from '@cellway/lanes';
import { BATCH, Count, OPEN, Seg, SegFlag, Tally, Veh, VehFlag } from '../../src/state/records';
import { Four, listFlagged, padList, WORD } from '../fours';
import { linkBehind, tailOf, unlink } from '../lists';
import { roadTopSpeed, settle } from '../path';
import { changesLane, habits, physics, region, segments, tally, vehicles } from '../state';
import { warmLanes } from '../warm';
import { enlistChanger, isOpenTo } from './changers';
import { askToBeLetOut, changesForRoute } from './merge';
import { behind, gapAhead, gapBehind, neighbourAhead } from './neighbours';
import { isWantedByRamp, leavesForRamp } from './ramps';
import { isSafeChange } from './safe-change';
import { mayTrade, trade } from './trade';

const NEEDS = VehFlag.NeedsOutward | VehFlag.NeedsKerbward;
/** Drivers who stand, or whom nobody holds up, think of changing on two steps in this many, one to each side. */
const IDLE_STEPS = 8;
const QUEUING_STEPS = 16;
const STANDING_STEPS = 3;

/** To a rule that is made for streets, the end of the link is the end of the free road, on both lanes. */
function freeRoad(v: i32): i32 {
  return physics.asksAsInLab ? OPEN : vehicles.at(v)[Veh.End] - vehicles.at(v)[Veh.Position];
}

function ownGap(v: i32): i32 {
  const leader = vehicles.at(v)[Veh.Ahead];
  return select(tailOf(leader) - vehicles.at(v)[Veh.Position], freeRoad(v), leader);
}

/** On two lanes, two vehicles cannot want one place, so a rule of the lab needs no turns. */
function sideToTry(v: i32, side: i32): i32 {
  if (!physics.asksAsInLab) return side;
  const flags = segments.at(vehicles.at(v)[Veh.Segment])[Seg.Flags];
  if (((flags >> SegFlag.OutermostShift) & SegFlag.LaneMask) !== 1) return side;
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
  const wishes = changesLane(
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
  return wishes && (!physics.brakes || isSafeChange(v, target, front, habits.easyBraking >> 1));
}

function changesByChoice(v: i32, side: i32): bool {
  if (!physics.brakes) return changesForSpeed(v, side);
  const lane = vehicles.at(v)[Veh.Segment];
  if (side > 0 && isWantedByRamp(v, lane) && leavesForRamp(v, lane + side)) return true;
  if (
    isWantedByRamp(v, lane + side) &&
    makesWay(habits, vehicles.at(v)[Veh.Top], vehicles.at(v)[Veh.Speed] >> 2)
  )
    return false;
  if (changesForSpeed(v, side)) return true;
  askToBeLetOut(v, lane + side);
  return false;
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
    const thinks = v128.or(
      v128.or(v128.or(wishes, isAsked), v128.not(Four.lacks(flags, VehFlag.BesideRamp))),
      v128.not(Four.lacks(flags, NEEDS)),
    );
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
  vehicles.at(v)[Veh.Flags] &= ~VehFlag.Changing;
  unlink(v);
  linkBehind(v, target, neighbourAhead(v, target));
  settle(v);
}

function sideOfStep(): i32 {
  return tally[Tally.Step] & 1 ? Seg.Size : -Seg.Size;
}

/** Moves nobody, so it may look into other regions. */
export function chooseLanes(): void {
  const step = tally[Tally.Step];
  const side = sideOfStep();
  region.counts[Count.Changers] = 0;
  let traders = region.capacity;
  for (let i = 0, count = findThinkers(step); i < count; i++) {
    if (region.warms && i % (BATCH >> 2) === 0) warmLanes(i, min(i + (BATCH >> 2), count), side);
    const v = region.thinkers[i];
    const flags = vehicles.at(v)[Veh.Flags];
    const toEnd = vehicles.at(v)[Veh.End] - vehicles.at(v)[Veh.Position];
    const sorts = isSorting(habits, toEnd, vehicles.at(v)[Veh.Top]);
    if (flags & NEEDS && (sorts || flags & VehFlag.HasHalt)) {
      const needed = flags & VehFlag.NeedsOutward ? Seg.Size : -Seg.Size;
      if (changesForRoute(v, vehicles.at(v)[Veh.Segment] + needed, needed === side)) enlistChanger(v, false);
      else if (needed > 0 && side > 0 && mayTrade(v)) region.pending[--traders] = v;
    } else if (!(segments.at(vehicles.at(v)[Veh.Segment])[Seg.Flags] & SegFlag.OnRing)) {
      const tried = sideToTry(v, side);
      if (isOpenTo(v, tried, sorts) && changesByChoice(v, tried)) enlistChanger(v, tried !== side);
    }
  }
  region.counts[Count.Traders] = traders;
}

export function changeLanes(): void {
  const side = sideOfStep();
  for (let i = 0; i < region.counts[Count.Changers]; i++)
    moveSideways(abs(region.pending[i]), region.pending[i] > 0 ? side : -side);
  for (let i = region.counts[Count.Traders]; i < region.capacity; i++) trade(region.pending[i]);
}

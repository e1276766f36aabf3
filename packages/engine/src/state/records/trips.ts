// Trips, their routes and their way onto the road.

/** A halt on a route. A vehicle's halts follow each other, and end with a link of -1. */
export const enum Halt {
  Link,
  Cell,
  Lane,
  Steps,
  UntilStep,
  /** Of a waypoint, which is passed from `FromCell` on at this speed; else 0. */
  Speed,
  FromCell,
  Size,
}

/** A trip that waits or drives, in a slot that is used again after it. */
export const enum Trip {
  State,
  Vehicle,
  Route,
  DepartStep,
  EndStep,
  /** Fine; filled in when it ends. */
  FreeTime,
  /** Cells driven; while it drives, the odometer at its start. */
  Distance,
  /** Times that it came to a standstill. */
  Standstills,
  /** While it stands at a halt, the step at which it goes on. */
  HaltUntil,
  /** With `VehFlag.Slowed`. */
  SpeedCap,
  /** With `VehFlag.Pinned`: the lanes that its next connectors lead onto, four bits each from the lowest, and then a 1. */
  Pinned,
  Size,
}

/** How a trip begins and ends, as its driver's draws have it. */
export const enum Start {
  /** Trips are numbered as they fall due. */
  Number,
  /** From this step on it has had to wait. */
  LateStep,
  Id,
  Type,
  /** Fine. */
  SpeedFactor,
  Link,
  /** Of the front, as asked for. */
  Cell,
  /** The first to try, perhaps with `BEST_LANE`. */
  Lane,
  /** The most that it enters with. */
  Speed,
  /** The cell of its last link at which it arrives. */
  Arrival,
  /** Its first halt, or -1. */
  Halt,
  Size,
}

/** The freest lane of those that suit the route. */
export const BEST_LANE = 16;

/** Why a vehicle cannot enter yet. */
export const enum Refusal {
  NoRoom = -1,
  /** A vehicle that has stood for a while is in the way. */
  Jammed = -2,
}

/** A link's queue of trips, as a region is to try it. The region leaves what came of it in the same place. */
export const enum Admission {
  Link,
  /** The slot of the first that waits. */
  Slot,
  Entered,
  Refusal,
  Size,
}

export const enum TripState {
  Waiting,
  Driving,
  Arrived,
  Unroutable,
  Removed,
}

/** A route has a leg per link: the movement from its end, and the range of lanes that suit the way on. */
export const enum Leg {
  LaneMask = 15,
  LowestShift = 4,
  MovementShift = 8,
}

/** Stands for the movement in a route's last leg. */
export const LAST_LINK = 0x7fffff;

/** The connectors that `Trip.Pinned` holds. */
export const MOST_PINNED = 7;

// Lanes, connectors and the loops on them.

/** A lane or a connector: one cache line. Lanes come first. */
export const enum Seg {
  Cells,
  /** Fine. */
  Limit,
  Slowdown,
  /** The vehicle nearest the end, and the one nearest the start. */
  First,
  Last,
  /** The vehicle that left last, whose tail may still be here, and its odometer at the end. */
  Leaver,
  LeaverOdometer,
  Flags,
  /** The junction that a connector crosses, or that a lane leads to. */
  Junction,
  /** A lane's link; a connector's movement. */
  Owner,
  Entered,

  // Lanes only.
  LeftStep = 11,
  Left = 12,
  /** What the vehicles that have left the link here spent on it, in fine steps and cells, since it was last drained. */
  Time = 13,
  Distance = 14,
  FirstLoop = 15,

  // Connectors only, in the same places.
  From = LeftStep,
  Onto = Left,
  /** Its group of lights, or -1. */
  Group = Time,
  /** Time lost on the approach and here, in fine steps. */
  Delay = Distance,

  Shift = 4,
  Size = 16,
}

export const enum SegFlag {
  /** A lane's index on its link, then the index of the link's outermost lane. */
  LaneMask = 15,
  OutermostShift = 4,
  /** The classes that may change onto a lane. */
  AllowShift = 8,
  AllowMask = 0xff00,
  Connector = 1 << 16,
  /** Entering needs the junction's leave. */
  Contested = 1 << 17,
  StopSign = 1 << 18,
  HasLoop = 1 << 19,
  /** Out of a side road: drivers slow down to look. */
  GivesWay = 1 << 20,
  /** A ramp's traffic will want this lane. */
  BesideRamp = 1 << 21,
  /** A ring's lane, or a connector between two. */
  OnRing = 1 << 22,
  AllWayStop = 1 << 23,
  RegionShift = 24,
}

/** Of a lane that is beside a ramp: the ramp's lane, and the cells from this lane's end within which that matters. */
export const enum Ramp {
  Lane,
  Cells,
  Size,
}

/** A loop on one lane. */
export const enum Loop {
  Cell,
  /** The next on this lane, or -1. */
  Next,
  Count,
  SpeedSum,
  /** Fine steps with a body over it. */
  Covered,
  /** The last vehicle to reach it, that one's odometer there, and its cells already counted. */
  Vehicle,
  Odometer,
  Counted,
  /** The same of one that reached it in this step. */
  Newcomer,
  NewcomerOdometer,
  Size,
}

/** Per connector: the lane that it leaves, the lane that it reaches, and the classes that it is open to now. */
export const enum Choice {
  ToShift = 4,
  AllowShift = 8,
}

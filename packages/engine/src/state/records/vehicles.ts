// Vehicles on the road.

/** A vehicle: two cache lines, of which a plain step touches the first. Offset 0 is none. */
export const enum Veh {
  /** Under the street rule set, its `Drive`; else 0. */
  Drive,
  /** Of the front, from 0 to the segment's cells, which is at the line. */
  Position,
  Speed,
  /** The body and the standstill gap behind it. */
  Length,
  Ahead,
  /** The segment's cells, top speed and slow-down, kept here to spare a look-up. */
  End,
  Top,
  Slowdown,
  /** Keys its random draws. */
  Id,
  /** It only ever rises, also from one vehicle to the next in this place, so old references expire. */
  Odometer,
  /** Steps that it has stood; negative, steps since it last did. */
  Wait,
  Segment,
  /** With `Capped`: the most that it may drive in this step, to let a neighbour in. With `Asleep`: its group of lights. */
  Cap,
  Flags,
  /** The free road in this step, before junctions have answered. */
  Gap,
  /** The segment after this one, or `NO_WAY` or `ARRIVES`. */
  Next,

  Behind,
  Memory,
  /** The leg of the link that it is on, or is crossing a junction toward. */
  Route,
  /** Its trip's number, which breaks ties, and that trip's slot. */
  Trip,
  Slot,
  Type,
  /** Fine. */
  SpeedFactor,
  /** Fine: the time that its way up to the last junction takes at its free speed. */
  FreeTime,
  /** Where it entered this link or connector: the fine step, which wraps round, and its odometer. */
  EnterTime,
  EnterOdometer,
  /** The trip that it stands and waits for, or -1. */
  Blocker,
  /** Neighbours seen last on each side, from which the next search starts. */
  KerbHint,
  OuterHint,
  /** Its next halt. */
  Halt,
  /** Its row in the rule set's columns, for those that read their leader. */
  Row,
  /** Under bounded braking, in the same place: the odometer up to which a junction may have a hold for it. */
  HeldUntil = Row,
  Size = 32,
}

export const NO_WAY = -1;
export const ARRIVES = -2;

export const enum VehFlag {
  ClassMask = 255,
  SeveralLanes = 1 << 8,
  NeedsOutward = 1 << 9,
  NeedsKerbward = 1 << 10,
  Capped = 1 << 11,
  /** A junction that it is crossing still has a say. */
  Bound = 1 << 12,
  /** It has a halt still to make. */
  HasHalt = 1 << 13,
  /** A loop or its trip's end lies on this lane. */
  Watched = 1 << 14,
  /** It stands at a red light, and looks at nothing else until that changes. */
  Asleep = 1 << 15,
  /** A command has capped its speed. */
  Slowed = 1 << 16,
  /** It was too near some junctions to follow a change of route or a closure, and keeps to `Trip.Pinned`. */
  Pinned = 1 << 17,
  /** Within a step: it changes lanes. */
  Changing = 1 << 18,
  /** Its lane is so flagged. */
  BesideRamp = 1 << 19,
  /** The rest is the cell before which no loop or goal lies; 0 until that has been looked up. */
  MarkShift = 20,
  FarthestMark = 0xfff,
}

/** A vehicle type. */
export const enum Kind {
  Length,
  Body,
  /** Fine. */
  MaxSpeed,
  ClassBit,
  /** The rest is for the street rule set. */
  Drive,
  EmergencyBraking,
  /** Fine: how far its drivers stay below their free speed. */
  SpeedLoss,
  Size,
}

/** A type's braking, its acceleration in `GAIN_PARTS` and its time gap in `STEP_PARTS`: a byte each. */
export const enum Drive {
  GainShift = 8,
  TimeGapShift = 16,
  /** A vehicle keeps its driver's weariness of queues above them. */
  WearinessShift = 24,
  Mask = 255,
}

// The layout of the state. Each kind of record is a run of 32-bit numbers in one array, and is named by
// its offset there. Lengths are cells and times are steps; "fine" values carry 8 bits of fraction.
// The kernel is compiled from this file too, so it holds nothing but constants.

export const FINE = 256;
export const DELAY_UNITS = 16;
/** The byte at which the segments begin. Vehicles count from byte 0, where the one that is none lies. */
export const SEGMENTS_AT = 512;
/** A record before the segments that fills up a group of four vehicles. */
export const PADDING = 96;
/** Stages take this many vehicles at a time, so that what is read ahead is still in the cache when it is used. */
export const BATCH = 512;
/** A gap that nothing ends. */
export const OPEN = 1 << 20;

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
  /** What the vehicles that have left the link here spent on it. */
  Steps = 13,
  Distance = 14,
  FirstLoop = 15,

  // Connectors only, in the same places.
  From = LeftStep,
  Onto = Left,
  /** Its group of lights, or -1. */
  Group = Steps,
  /** Time lost on the approach and here, in sixteenths of a step. */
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
  RegionShift = 24,
}

/** What a junction needs to know of a connector, by the connector's number. */
export const enum Turn {
  FirstConflict,
  EndConflict,
  /** Where a turn waits inside the junction; 0 where it waits at the line. */
  WaitAt,
  /** Fine seconds. */
  CriticalGap,
  /** Fine. */
  FollowUp,
  /** How many connectors it gives way to; fewer go first. */
  Yields,
  /** 1 if standing on it would block crossing traffic. */
  Crosses,
  /** The roundabout that it enters, or -1. */
  Ring,
  Size,
}

/** One side of a conflict: what every search through them reads. */
export const enum Clash {
  Foe,
  Flags,
  Size,
}

/** The rest of a conflict, at twice its offset. A zone is the cells after `From`, up to and including `To`. */
export const enum Zone {
  From,
  To,
  FoeFrom,
  FoeTo,
  Size,
}

export const enum ClashFlag {
  Merge = 1,
  Yields = 2,
  /** The zone lies beyond the connector's waiting place. */
  Deferred = 4,
  FoeDeferred = 8,
  /** The paths never touch; one only gives way to the other. */
  Apart = 16,
  /** The rest is the foe's group of lights, or -1. */
  GroupShift = 8,
}

/** A junction; its holds follow it. */
export const enum Jct {
  Holds,
  MostHolds,
  /** This step's requests, in the order of serving. */
  FirstRequest,
  LastTicket,
  Size,
}

/** A vehicle's leave to cross a junction. Of two in conflict, the lower ticket goes first. */
export const enum Hold {
  Vehicle,
  Connector,
  /** The vehicle's odometer at the line. */
  Odometer,
  Ticket,
  /** The ticket for the zones beyond the waiting place. */
  Commit,
  /** The connector's count of entries when this was granted. */
  Entered,
  Size,
}

export const UNCOMMITTED = 0x7fffffff;

/** A vehicle's question to a junction in one step, and the answer. Offset 0 is none. */
export const enum Ask {
  Vehicle,
  Connector,
  /** To the line; negative once past it. */
  Distance,
  /** The most that the vehicle could drive in this step. */
  Reach,
  /** Its place in the region's list. */
  Entry,
  Next,
  /** The cells that it may drive; `OPEN` if the junction has no more say. */
  Answer,
  Blocker,
  Size,
}

/** A vehicle: two cache lines, of which a plain step touches the first. Offset 0 is none. */
export const enum Veh {
  Segment,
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
  Memory,
  /** With `Capped`: the most that it may drive in this step, to let a neighbour in. With `Asleep`: its group of lights. */
  Cap,
  Flags,
  /** The free road in this step, before junctions have answered. */
  Gap,
  /** The segment after this one, or `NO_WAY` or `ARRIVES`. */
  Next,

  Behind,
  /** The route entry of the link that it is on, or is crossing a junction toward. */
  Route,
  Trip,
  Type,
  /** Fine. */
  SpeedFactor,
  /** Fine: the time that its way up to the last junction takes at its free speed. */
  FreeTime,
  /** Since it entered this link or connector. */
  EnterStep,
  EnterOdometer,
  /** The trip that it stands and waits for, or -1. */
  Blocker,
  /** Neighbours seen last on each side, from which the next search starts. */
  KerbHint,
  OuterHint,
  Stop,
  StopUntil,
  /** The cell of its last link at which it arrives. */
  Arrival,
  /** Its place in the region's list, for rule sets that read their leader. */
  Entry,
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
  /** It has a stop still to make. */
  Stopping = 1 << 13,
  /** A loop or its trip's end lies on this lane. */
  Watched = 1 << 14,
  /** It stands at a red light, and looks at nothing else until that changes. */
  Asleep = 1 << 15,
  /** The rest is the cell before which none of those lies; 0 until that has been looked up. */
  MarkShift = 16,
  FarthestMark = 0x7fff,
}

/** A vehicle type. */
export const enum Kind {
  Length,
  Body,
  /** Fine. */
  MaxSpeed,
  ClassBit,
  Size,
}

/** A halt on a route. A vehicle's halts follow each other, and end with a link of -1. */
export const enum Halt {
  Link,
  Cell,
  Lane,
  Steps,
  UntilStep,
  Size,
}

export const enum Trip {
  State,
  Vehicle,
  Route,
  /** The next in its source's queue, or -1. */
  NextWaiting,
  DepartStep,
  EndStep,
  /** Fine; filled in when it ends. */
  FreeTime,
  /** Cells driven; while it drives, the odometer at its start. */
  Distance,
  /** Times that it came to a standstill. */
  Stops,
  Size,
}

/** How a trip begins and ends, as its driver's draws have it. */
export const enum Start {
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
export const enum Entrant {
  Link,
  /** The first that waits, or -1. */
  Trip,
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

/** A route has an entry per link: the movement from its end, and the range of lanes that suit the way on. */
export const enum Entry {
  LaneMask = 15,
  LowestShift = 4,
  MovementShift = 8,
}

/** Stands for the movement in a route's last entry. */
export const LAST_LINK = 0x7fffff;

/** Per connector: the lane that it leaves, the lane that it reaches, and the classes that it is open to now. */
export const enum Choice {
  ToShift = 4,
  AllowShift = 8,
}

/** The numbers of the signals' `Aspect`. */
export const enum Light {
  Red,
  Amber,
  Stop,
  Permitted,
  Protected,
}

/** A region's counts, on cache lines of their own. */
export const enum Count {
  Vehicles,
  /** What its last task has found. After a step: the vehicles that have arrived, or that cross into another region. */
  Handed,
  /** Its stretch of the requests. Those to its own junctions grow up from the start, the others down from the limit. */
  AsksStart,
  AsksEnd,
  ForeignAsksStart,
  AsksLimit,
  /** Free vehicle records. */
  Free,
  /** Queues that the region is to try in this step, and the first trip that has not had to wait. */
  Entrants,
  FirstFreshTrip,
  /** Microseconds at work since the map was last cut. */
  BusyUs,
  /** Means nothing. */
  Scratch,
  Size = 32,
}

/** Passed for a region where one thread has the whole map. */
export const ANY_REGION = -1;

/** What cannot happen. */
export const enum Fault {
  TooManyRequests,
  NoHold,
}

/** The run's own numbers that change. */
export const enum Tally {
  Step,
  /** The first trip that is not yet due. */
  NextTrip,
  /** Vehicle records ever used. */
  UsedVehicles,
  Driving,
  Arrived,
  Unroutable,
  Removed,
  /** Sources with a queue. */
  BusySources,
  Size,
}

// Units, and the counts of a run and its regions.

export const FINE = 256;
/** The byte at which the segments begin. Vehicles count from byte 0, where the one that is none lies. */
export const SEGMENTS_AT = 512;
/** A record before the segments that fills up a group of four vehicles. */
export const PADDING = 96;
/** Stages take this many vehicles at a time, so that what is read ahead is still in the cache when it is used. */
export const BATCH = 512;
/** A gap that nothing ends. */
export const OPEN = 1 << 20;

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
  /** Queues that the region is to try in this step. */
  Admissions,
  /** Between the two stages of changing lanes: those who change, and those who trade places. */
  Changers,
  Traders,
  /** Since they were last collected. */
  EmergencyStops,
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
  /** Vehicle records ever used. */
  UsedVehicles,
  Driving,
  /** Of any vehicle so far: the length, and the fine speed factor. */
  LongestCells,
  HighestFactor,
  /** Of any type, under bounded braking. */
  WeakestBraking,
  /** 1 once a meter adds up each step's motion. */
  IsMetered,
  Size,
}

/** A meter's table has a rate for each class, speed and change of speed. Greater ones count as the greatest. */
export const enum Motion {
  Classes = 8,
  Speeds = 128,
  Changes = 32,
  NoChange = 20,
}

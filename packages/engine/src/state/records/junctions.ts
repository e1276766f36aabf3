// Conflicts, and who may pass them.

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
export const enum Conflict {
  Foe,
  Flags,
  Size,
}

/** The rest of a conflict, at twice its offset. An overlap is the cells after `From`, up to and including `To`. */
export const enum Overlap {
  From,
  To,
  FoeFrom,
  FoeTo,
  Size,
}

export const enum ConflictFlag {
  Merge = 1,
  Yields = 2,
  /** The overlap lies beyond the connector's waiting place. */
  Deferred = 4,
  FoeDeferred = 8,
  /** The paths never touch; one only gives way to the other. */
  Apart = 16,
}

/** Above its flags, a conflict holds the foe's group of lights, or -1. */
export const FOE_GROUP_SHIFT = 8;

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
  /** The ticket for the overlaps beyond the waiting place. */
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
  /** The most that the vehicle could drive in this step, and under bounded braking until it stands. */
  Reach,
  /** Its row in the region's list. */
  Row,
  Next,
  /** The cells that it may drive; `OPEN` if the junction has no more say. */
  Answer,
  /** Under bounded braking: the highest speed that is safe, and 1 if it has a hold. */
  Speed,
  IsAdmitted,
  Blocker,
  Size,
}

// A checkpoint of version 1 is a dump of records of 32-bit numbers. These are their fields. They never change.
import type { DetectorCount } from '../../between-steps/detectors.ts';
import type { Removal } from '../../between-steps/incidents.ts';
import type { RestrictionsState } from '../../between-steps/restrictions.ts';

export const enum OldVeh {
  Segment = 0,
  Position = 1,
  Speed = 2,
  Length = 3,
  Odometer = 9,
  Wait = 10,
  Memory = 11,
  Flags = 13,
  Gap = 14,
  Route = 17,
  Trip = 18,
  FreeTime = 21,
  EnterStep = 22,
  EnterOdometer = 23,
  Blocker = 24,
  Halt = 27,
  HaltUntil = 28,
  Arrival = 29,
  Size = 32,
}

export const enum OldFlag {
  Bound = 1 << 12,
  Asleep = 1 << 15,
}

export const enum OldSeg {
  Cells = 0,
  Leaver = 5,
  LeaverOdometer = 6,
  Entered = 10,
  LeftStep = 11,
  Left = 12,
  Steps = 13,
  /** On a connector, its delay in sixteenths of a step. */
  Distance = 14,
  Size = 16,
}

export const enum OldTrip {
  State = 0,
  Route = 2,
  DepartStep = 4,
  EndStep = 5,
  FreeTime = 6,
  Distance = 7,
  Standstills = 8,
  Size = 9,
}

export const enum OldJunction {
  Holds = 0,
  MostHolds = 1,
  Size = 4,
}

export const enum OldHold {
  Vehicle = 0,
  Connector = 1,
  Odometer = 2,
  Ticket = 3,
  Commit = 4,
  Entered = 5,
  Size = 6,
}

export const enum OldLoop {
  Count = 2,
  SpeedSum = 3,
  Covered = 4,
  Vehicle = 5,
  Odometer = 6,
  Counted = 7,
  Size = 10,
}

export const enum OldTally {
  Step = 0,
  NextTrip = 1,
  BusySources = 7,
}

export const enum OldQueue {
  Checked = 2,
  RetryStep = 3,
  Size = 4,
}

export const OLD_HALT_SIZE = 5;
export const OLD_UNCOMMITTED = 0x7fffffff;

/** What its first line of JSON holds beside the fingerprint. */
export interface OldPlain {
  /** Records refer to vehicles by their place in memory, which counts from here. */
  firstVehicle: number;
  lights: unknown;
  incidents: { removals: Removal[]; counts: { detours: number; cutShort: number; missedStops: number } };
  detectorCounts: DetectorCount[];
  restrictions: RestrictionsState;
}

export interface OldDump {
  plain: OldPlain;
  arrays: Record<string, Uint8Array>;
}

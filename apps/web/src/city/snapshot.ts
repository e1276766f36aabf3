// What the worker tells of a run after some steps.
import type { TrafficSummary } from '@cellway/engine';
import type { Detail } from './detail.ts';
import type { LinkTraffic } from './link-traffic.ts';

/** The numbers of one vehicle: the middle of its body, now and in the snapshot before. */
export const enum Pose {
  X,
  Y,
  /** Radians, anticlockwise from east. */
  Heading,
  EarlierX,
  EarlierY,
  EarlierHeading,
  LengthM,
  /** Of the free speed where it is. */
  SpeedShare,
  Size,
}

/** The whole network at one time. */
export interface Sample extends TrafficSummary {
  timeS: number;
  /** Since the sample before. */
  speedKmh: number;
}

export interface Snapshot {
  timeS: number;
  /** Once the run is over. */
  digest?: string;
  poses: Float32Array;
  /** The trip of each pose. */
  trips: Int32Array;
  /** A letter of `ASPECT_LETTERS` per group of lights. */
  lights: string;
  /** Those taken since the snapshot before, and with them the links' traffic. */
  samples: Sample[];
  traffic?: LinkTraffic;
  detail?: Detail;
}

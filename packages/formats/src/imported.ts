import type { Demand } from '@cellway/demand';
import type { Detector, Network, VehicleClass } from '@cellway/network';
import type { Signal } from '@cellway/signals';

/** The engine's restrictions, as far as another simulator has them. Lanes count from the kerb. */
export type LaneRestriction = { link: string; lanes?: number[]; beginS?: number; endS?: number } & (
  { kind: 'closure'; allow?: VehicleClass[] } | { kind: 'speed-limit'; speedLimitMs: number }
);

/** What another simulator's scenario holds, in cellway's terms. */
export interface Imported {
  network: Network;
  signals: Signal[];
  demand: Demand;
  detectors: Detector[];
  restrictions?: LaneRestriction[];
  /** Seconds from midnight. */
  startS: number;
  /** Absent where the run goes on until the last arrival. */
  durationS?: number;
}

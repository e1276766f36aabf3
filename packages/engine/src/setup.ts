import type { Demand } from '@cellway/demand';
import type { Detector, Network, VehicleClass } from '@cellway/network';
import type { Signal, SpeedSign } from '@cellway/signals';
import type { Model } from './model.ts';

interface Period {
  /** Seconds from midnight; from the start and to the end unless given. */
  beginS?: number;
  endS?: number;
}

/**
 * Something that holds on the road for a time. Lanes count from the kerb; all of them unless given.
 * A closure leaves them open to the classes in `allow`.
 */
export type Restriction = Period &
  (
    | { kind: 'closure'; link: string; lanes?: number[]; allow?: VehicleClass[] }
    | { kind: 'speed-limit'; link: string; speedLimitMs: number; lanes?: number[] }
    | ({ kind: 'variable-limit' } & SpeedSign)
    | { kind: 'turn-ban'; link: string; toLink: string }
  );

/** All that a run needs but its seed. */
export interface Setup {
  network: Network;
  demand: Demand;
  signals: Signal[];
  detectors: Detector[];
  restrictions: Restriction[];
  model: Model;
  /** Seconds from midnight. */
  startS: number;
}

/** Where a vehicle is to go instead: by the quickest way to `to` or its old goal, or along `route`. */
export interface Redirection {
  to?: string;
  via?: string[];
  /** It must hold the link that the vehicle is on. */
  route?: string[];
}

// What a study finds. Figures are means over the seeds and the period; null is "nobody came" or "does not apply".
import type { Notice } from '@cellway/base';
import type { LevelOfService, TurnControl } from '@cellway/measures';
import type { Control } from '@cellway/network';
import type { Estimate } from '../statistics.ts';

export interface Service {
  demandPerH: number;
  servedPerH: number;
  /** Control delay, with the wait of those who could not enter, and its 95% interval. */
  delayS: number | null;
  delayLowS: number | null;
  delayHighS: number | null;
  level: LevelOfService | null;
  /** Over the junction's busiest quarter of an hour. */
  peakDelayS: number | null;
  peakLevel: LevelOfService | null;
  /** In delay from the case before, paired by seed. */
  changeS: Estimate | null;
  /** That change is beyond chance, and a second or more. */
  worse: boolean;
}

export interface StudiedMovement extends Service {
  name: string;
  fromLink: string;
  toLink: string;
  control: TurnControl;
  /** Those that it leaves by, from 0 at the kerb. */
  lanes: number[];
  /** Measured; its part of a shared lane's. Null for a turn that has the right of way. */
  capacityPerH: number | null;
  volumeToCapacity: number | null;
  /** The manual's delay for the busiest quarter, from the measured capacity and greens. */
  formulaDelayS: number | null;
  /** Of its lane group. */
  queueMeanM: number;
  queue95M: number;
  storageM: number | null;
  /** Shares of the time with a turning vehicle standing outside the bay: as it was full, or as a queue shut it off. */
  overflowShare: number | null;
  blockedShare: number | null;
}

export interface StudiedApproach extends Service {
  /** Like `NB`. */
  name: string;
  street: string | null;
}

export interface StudiedPhase {
  number: number;
  /** Of the greens that were shown. */
  meanGreenS: number;
  shortestGreenS: number;
  longestGreenS: number;
  greensPerH: number;
  /** Shares of its greens. The rest ended by the plan. */
  gapOutShare: number;
  maxOutShare: number;
  forceOffShare: number;
}

export interface StudiedJunction extends Service {
  id: string;
  name: string;
  control: Control;
  /** Its volumes were worked out from its neighbours'. */
  predicted: boolean;
  /** When its busiest quarter begins, in seconds from midnight. */
  peakFromS: number;
  /** Of its turning volumes, if it has any. */
  peakHourFactor: number | null;
  heavyShare: number | null;
  approaches: StudiedApproach[];
  movements: StudiedMovement[];
  /** The signal that runs it, and that signal's phases. */
  signal?: string;
  phases?: StudiedPhase[];
}

export interface StudiedCase {
  name: string;
  /** Seconds from midnight. */
  fromS: number;
  toS: number;
  warmUpS: number;
  /** Means over the seeds, of the whole run. */
  vehicles: Record<'demanded' | 'arrived' | 'driving' | 'waiting' | 'unroutable' | 'removed', number>;
  junctions: StudiedJunction[];
  /** Counts are sums over the seeds. */
  notices: Notice[];
}

export interface Study {
  seeds: number;
  firstSeed: number;
  cases: StudiedCase[];
}

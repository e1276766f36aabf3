/** What was counted for one turn. */
export interface TurnVolume {
  /** The link at the stop line and the link that it turns into, by their ids before any cut or after. */
  from: string;
  to: string;
  /** The mean over the period. */
  perHour: number;
  /** Like `NBL`; by the heading and the turn unless given. */
  name?: string;
  /** Lorries and buses, from 0 to 1. */
  heavyShare?: number;
  /** The mean rate over that of the busiest quarter of the period. */
  peakHourFactor?: number;
  /** The relative rates in equal parts of the period, in place of the factor. */
  profile?: number[];
  /** Nobody counted it: `perHour` is worked out from the neighbours. */
  predicted?: boolean;
}

export interface TurningVolumes {
  /** Seconds from midnight. */
  beginS: number;
  endS: number;
  volumes: TurnVolume[];
}

/** Rates in equal parts of the period, with a mean of 1. A factor's peak is the second quarter. */
export function relativeRates({ profile, peakHourFactor = 1 }: TurnVolume): number[] {
  const total = profile?.reduce((sum, rate) => sum + rate, 0);
  if (profile && total) return profile.map((rate) => (rate * profile.length) / total);
  if (peakHourFactor >= 1) return [1];
  const peak = 1 / Math.max(peakHourFactor, 0.25);
  const rest = (4 - peak) / 3;
  return [rest, peak, rest, rest];
}

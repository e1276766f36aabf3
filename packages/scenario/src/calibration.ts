/** What one detector measured and what its simulated twin counted. Flows are hourly. */
export interface DetectorRecord {
  /** That of one of the scenario's detectors, unless it is left out or counts a turn. */
  id: string;
  /** Null where it could not be placed. */
  link: string | null;
  heldOut: boolean;
  /** These three are null where `leftOut` gives the reason. */
  observed: number | null;
  simulated: number | null;
  geh: number | null;
  leftOut: string | null;
  /** By the counts' own intervals. A blank or doubtful count is null. */
  series: {
    startS: number;
    durationS: number;
    observed: number | null;
    simulated: number;
    /** Where the count has a speed. */
    observedSpeedKmh?: number;
    simulatedSpeedKmh?: number;
  }[];
}

/** What a scenario remembers of its calibration. It describes the scenario as it was then. */
export interface CalibrationRecord {
  /** The period judged, in seconds from midnight. */
  fromS: number;
  toS: number;
  /** The detectors that the fit never saw. */
  heldOut: string[];
  detectors: DetectorRecord[];
}

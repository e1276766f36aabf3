/** A vehicle that was taken out of a circle of vehicles that waited for each other. */
export interface Removal {
  vehicle: string;
  timeS: number;
  link: string;
  junction: string;
  /** How many were in the circle. */
  locked: number;
}

/** What went otherwise than the demand asked, so that it can be reported. Plain data. */
export interface Incidents {
  removals: Removal[];
  counts: {
    detours: number;
    cutShort: number;
    missedHalts: number;
    givenUp: number;
    takenOff: number;
    emergencyStops: number;
  };
}

export function createIncidents(): Incidents {
  return {
    removals: [],
    counts: { detours: 0, cutShort: 0, missedHalts: 0, givenUp: 0, takenOff: 0, emergencyStops: 0 },
  };
}

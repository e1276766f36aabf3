// The names of a turning count's detectors.

/** `JUNCTION/NBL` counts motor vehicles, `JUNCTION/NBL/cyclists` cyclists, and `JUNCTION/S/walkers` those who cross a leg. */
export interface TurnDetector {
  junction: string;
  /** The heading on arrival and the turn, such as `NBL` or `NET`; or the leg, such as `S`, where no turn is told. */
  movement: string;
  users: 'vehicles' | 'cyclists' | 'walkers';
}

const VEHICLES = /^(.*)\/((?:[NSEW]B|[NS][EW])(?:[LR]2?|[TU]))$/;
const OTHERS = /^(.*)\/((?:[NSEW]B|[NS][EW])(?:[LR]2?|[TU])|[NS][EW]?|[EW])\/(cyclists|walkers)$/;

export function parseTurnDetector(id: string): TurnDetector | undefined {
  const [, junction, movement, users = 'vehicles'] = VEHICLES.exec(id) ?? OTHERS.exec(id) ?? [];
  return movement ? { junction, movement, users: users as TurnDetector['users'] } : undefined;
}

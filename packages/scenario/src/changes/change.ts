import type { Demand, Trip } from '@cellway/demand';
import type { Restriction } from '@cellway/engine';
import type {
  Control,
  Detector,
  HEADINGS,
  Junction,
  Link,
  Network,
  ROAD_CONTROLS,
  SlipControl,
  VehicleClass,
} from '@cellway/network';
import type { Signal } from '@cellway/signals';
import type { PlanText } from '../file/signals-section.ts';
import type { Coordinate, JunctionName, RoadName } from '../places.ts';

export interface Period {
  /** Seconds from midnight; from the start and to the end unless given. */
  beginS?: number;
  endS?: number;
}

/** The approach that this link is part of; of a street's several, the one to that junction with that heading. */
interface AtApproach {
  link: RoadName;
  junction?: JunctionName;
  heading?: (typeof HEADINGS)[number];
}

/** One length for all of a side's bays, or one each from the edge of the road inward. */
type BayLengths = number | number[];

interface Development {
  kind: 'development';
  name: string;
  /** The road by which the site is reached. */
  road: RoadName;
  inPerHour: number;
  outPerHour: number;
  /** Where its trips come from and go to: the far ends of these roads. */
  distribution: { road: RoadName; toward?: (typeof HEADINGS)[number]; share: number }[];
  type?: string;
}

interface NewRoad {
  kind: 'add-road';
  name: string;
  path: [lon: number, lat: number][];
  control?: (typeof ROAD_CONTROLS)[number];
  lanes?: number;
  speedKmh?: number;
  oneWay?: boolean;
}

interface RampMeter extends Pick<Signal, 'settings'> {
  kind: 'ramp-meter';
  ramp: string | Coordinate;
  /** From the stop line to the ramp's end. */
  beforeM?: number;
  watches?: string | Coordinate;
}

interface VariableLimit extends Period, Pick<Signal, 'settings'> {
  kind: 'variable-limit';
  road: RoadName;
  watches: string | Coordinate;
}

/** A what-if. Lanes count from 0 at the kerb. */
export type Change =
  | (Period & { kind: 'close'; road: RoadName; lanes?: number[]; allow?: VehicleClass[] })
  | (Period & { kind: 'speed-limit'; road: RoadName; speedKmh: number; lanes?: number[] })
  | (Period & { kind: 'lanes'; road: RoadName; count: number })
  | (Period & { kind: 'ban-turn'; from: RoadName; to: RoadName })
  | (Period & { kind: 'scale-demand'; factor: number })
  | { kind: 'reserve-lane'; road: RoadName; lane?: number; for: VehicleClass[] }
  | { kind: 'control'; junction: JunctionName; control: Control }
  | (AtApproach & { kind: 'approach'; lanes: string; bayM?: { left?: BayLengths; right?: BayLengths } })
  | (AtApproach & { kind: 'slip-lane'; control?: SlipControl })
  | RampMeter
  | VariableLimit
  | NewRoad
  | { kind: 'remove-road'; road: RoadName }
  | { kind: 'signs'; junction: JunctionName; stop?: RoadName; giveWay?: RoadName }
  | { kind: 'roundabout'; junction: JunctionName; diameterM?: number; lanes?: number }
  | { kind: 'signal-plan'; plan: PlanText }
  | { kind: 'growth'; percent: number; years?: number }
  | Development;

export type ChangeOf<Kind extends Change['kind']> = Extract<Change, { kind: Kind }>;

/** What a scenario's changes have done to it, so that it can be written without them. */
export interface Undo {
  /** As they were before the first change, by id. */
  links: Record<string, Link>;
  junctions: Record<string, Junction>;
  detectors: Record<string, Detector>;
  /** The plans of lights that were taken down. */
  signals: Signal[];
  /** What the changes added. */
  restrictions: Restriction[];
  scalings: Demand['scalings'];
  /** The whole network before the first change, once a street has been edited; it stands for `links` and `junctions`. */
  network?: Network;
  /** The signals whose plans the changes made, as they left them. */
  planned?: Record<string, Signal>;
  /** Those that began or ended on a road that was removed. */
  trips?: Trip[];
}

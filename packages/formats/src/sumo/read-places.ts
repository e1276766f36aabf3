// Things that stand on lanes: stopping places and induction loops.
import type { Halt } from '@cellway/demand';
import { InputError } from '@cellway/base';
import type { Detector } from '@cellway/network';
import { quoted } from '../text/names.ts';
import type { Attributes } from '../xml/read-xml.ts';
import { amountOf, badValue, isTrue, numberOf, textOf, timeOf, undefinedId } from './attributes.ts';
import type { Omissions } from './omissions.ts';
import { edgeById, laneById, type SumoNet } from './sumo-net.ts';

type Place = Pick<Halt, 'link' | 'lane' | 'positionM'>;
type Stretch = Place & { fromM: number };

export const STOPPING_PLACES = ['busStop', 'trainStop', 'containerStop', 'chargingStation', 'parkingArea'];
/** For a loop that names no period, where SUMO would sum over the whole run. */
const DEFAULT_INTERVAL_S = 3600;

function placeKey(kind: string, id: string): string {
  return `${kind === 'trainStop' ? 'busStop' : kind} ${id}`;
}

export class PlaceReader {
  readonly detectors = new Map<string, Detector>();
  /** Undefined for one that lies off the roads. */
  private readonly stoppingPlaces = new Map<string, Stretch | undefined>();

  constructor(
    private readonly net: SumoNet,
    private readonly omissions: Omissions,
  ) {}

  addStoppingPlace(kind: string, attributes: Attributes): void {
    this.stoppingPlaces.set(placeKey(kind, textOf(attributes, 'id')), this.stretchOf(attributes, 0));
  }

  addLoop(attributes: Attributes): void {
    const id = textOf(attributes, 'id');
    if (this.detectors.has(id)) throw new InputError(`there are two loops ${quoted(id)}; rename one`);
    const place = this.placeOf(attributes, 'pos');
    if (!place) return this.omissions.add('loops off the roads or inside junctions');
    const intervalS = timeOf(attributes, 'period', timeOf(attributes, 'freq', DEFAULT_INTERVAL_S));
    if (intervalS <= 0) throw badValue('period', String(intervalS), 'a time above 0');
    const lanes = place.lane === undefined ? undefined : [place.lane];
    this.detectors.set(id, { id, link: place.link, positionM: place.positionM, lanes, intervalS });
  }

  /** None for a stop that is not simulated, and two for a waypoint at whose end the vehicle waits for its time. */
  stopsOf(attributes: Attributes): Halt[] {
    const kind = STOPPING_PLACES.find((name) => attributes[name]);
    const stretch = kind ? this.namedPlace(kind, textOf(attributes, kind)) : this.stretchOf(attributes);
    if (!stretch) {
      this.omissions.add('stops off the roads or inside junctions');
      return [];
    }
    const { fromM, ...place } = stretch;
    const speedMs = amountOf(attributes, 'speed', 0);
    const halt = this.haltOf(place, kind, attributes);
    if (speedMs === 0) return [halt];
    const waypoint = { ...place, durationS: 0, fromM, speedMs };
    return halt.untilS === undefined ? [waypoint] : [waypoint, { ...halt, durationS: 0 }];
  }

  private haltOf(place: Place, kind: string | undefined, attributes: Attributes): Halt {
    const durationS = Math.max(timeOf(attributes, 'duration', 0), 0);
    const untilS = timeOf(attributes, 'until', -1);
    const isParked = kind === 'parkingArea' || isTrue(attributes.parking);
    // A bus in a bay keeps its dwell time; a parked car would block the lane for hours.
    if (isParked && kind !== 'busStop') {
      this.omissions.add('parking stops');
      return { ...place, durationS: 0 };
    }
    if (isParked) this.omissions.add('halts in bus bays, made in the lane');
    return untilS < 0 ? { ...place, durationS } : { ...place, durationS, untilS };
  }

  private namedPlace(kind: string, id: string): Stretch | undefined {
    if (!this.stoppingPlaces.has(placeKey(kind, id))) throw undefinedId(kind, id);
    return this.stoppingPlaces.get(placeKey(kind, id));
  }

  /** Where it names no start, a stopping place has the lane's, and a stop has no length. */
  private stretchOf(attributes: Attributes, startM?: number): Stretch | undefined {
    const end = this.placeOf(attributes, 'endPos');
    if (!end) return undefined;
    const fromM =
      attributes.startPos === undefined ? startM : this.placeOf(attributes, 'startPos')?.positionM;
    return { ...end, fromM: Math.min(fromM ?? Infinity, end.positionM) };
  }

  /** A negative position counts from the lane's end, which is the default. */
  private placeOf(attributes: Attributes, position: string): Place | undefined {
    const { edge, lane } =
      attributes.edge && !attributes.lane
        ? { edge: edgeById(this.net, attributes.edge), lane: undefined }
        : laneById(this.net, textOf(attributes, 'lane'));
    if (!edge.link || lane?.keptIndex === -1) return undefined;
    const { id, lengthM } = edge.link;
    const writtenM = numberOf(attributes, position, lengthM);
    const positionM = Math.min(Math.max(writtenM < 0 ? lengthM + writtenM : writtenM, 0), lengthM);
    return { link: id, lane: lane?.keptIndex, positionM };
  }
}

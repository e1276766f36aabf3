// Finds the directed link that a position, a bearing and a street name point to.
import { round } from '@cellway/base';
import type { DetectorSite } from '@cellway/formats';
import {
  bearingDeg,
  createProjector,
  linksOf,
  nearestOnShape,
  shapeLengthM,
  type Link,
  type Network,
  type Point,
  type Projector,
} from '@cellway/network';
import Flatbush from 'flatbush';
import { isSameStreet } from './street-names.ts';

/** A detector's place on a link, and how well it fits there. */
export interface Place {
  link: string;
  /** From the link's start. */
  positionM: number;
  /** From the detector's coordinates to the link; absent where the table named the link. */
  distanceM?: number;
  /** Between the detector's bearing and the link's. */
  angleDeg?: number;
  /** What a person should check. */
  doubts: string[];
}

interface Candidate {
  link: Link;
  alongM: number;
  distanceM: number;
  bearingDeg: number;
  angleDeg?: number;
  isNamesake?: boolean;
  /** The distance, with the other evidence turned into metres. */
  costM: number;
}

const REACH_M = 50;
const SURE_M = 25;
/** A compass word can be 45° off, and "northbound" more. */
const MOST_ANGLE_DEG = 80;
const SURE_ANGLE_DEG = 50;
const METRES_PER_DEGREE = 0.25;
const NAMESAKE_BONUS_M = 25;
/** Agencies count through roads, and hardly ever the service road beside one. */
const BYWAY_PENALTY_M = 10;
/** Coordinates are rarely good enough to tell two carriageways apart within this. */
const RIVAL_CARRIAGEWAY_M = 15;
const RIVAL_PARALLEL_M = 3;

function angleBetweenDeg(firstDeg: number, secondDeg: number): number {
  return Math.abs(((firstDeg - secondDeg + 540) % 360) - 180);
}

function candidate(link: Link, point: Point, site: DetectorSite): Candidate {
  const { alongM, offM, heading } = nearestOnShape(link.shape, point);
  const linkDeg = bearingDeg(heading);
  const angleDeg = site.bearingDeg === undefined ? undefined : angleBetweenDeg(site.bearingDeg, linkDeg);
  const isNamesake = isSameStreet(site.name, link.name);
  const isByway = link.roadClass === 'service' || link.roadClass === 'living_street';
  const costM =
    offM +
    METRES_PER_DEGREE * (angleDeg ?? 0) -
    (isNamesake ? NAMESAKE_BONUS_M : 0) +
    (isByway ? BYWAY_PENALTY_M : 0);
  return { link, alongM, distanceM: offM, bearingDeg: linkDeg, angleDeg, isNamesake, costM };
}

function doubtsAbout(best: Candidate, others: readonly Candidate[], site: DetectorSite): string[] {
  const follows = ({ link }: Candidate): boolean => link.from === best.link.to || link.to === best.link.from;
  const rival = others.find((other) => other.costM - best.costM < RIVAL_PARALLEL_M && !follows(other));
  return [
    best.distanceM > SURE_M && `it lies ${Math.round(best.distanceM)} m from the link`,
    (best.angleDeg ?? 0) > SURE_ANGLE_DEG && `its bearing is ${Math.round(best.angleDeg!)}° off the link's`,
    best.isNamesake === false && `it is named "${site.name}" and the link "${best.link.name}"`,
    rival !== undefined && `link ${rival.link.id} fits about as well`,
  ].filter((doubt) => doubt !== false);
}

export class LinkFinder {
  private readonly links: Link[];
  private readonly index?: Flatbush;
  private readonly projector?: Projector;

  constructor(network: Network) {
    this.links = linksOf(network);
    if (!network.projection || this.links.length === 0) return;
    this.projector = createProjector(network.projection);
    this.index = new Flatbush(this.links.length);
    for (const { shape } of this.links) {
      const [xs, ys] = [shape.map(([x]) => x), shape.map(([, y]) => y)];
      this.index.add(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys));
    }
    this.index.finish();
  }

  /** Where on a known link the detector's coordinates fall. */
  positionOnM(link: Link, site: DetectorSite): number | undefined {
    const point = this.pointOf(site);
    return point && positionM(candidate(link, point, site));
  }

  /** The place, or the reason why there is none. */
  find(site: DetectorSite): Place | string {
    if (site.lon === undefined) return 'unmatched: it has no coordinates';
    const point = this.pointOf(site);
    if (!point) return 'unmatched: the network has no place on Earth; name its link';
    const [x, y] = point;
    const near = this.index!.search(x - REACH_M, y - REACH_M, x + REACH_M, y + REACH_M)
      .map((at) => candidate(this.links[at], point, site))
      .filter(({ distanceM }) => distanceM <= REACH_M)
      .sort((a, b) => a.costM - b.costM || (a.link.id < b.link.id ? -1 : 1));
    if (near.length === 0) return `unmatched: no road lies within ${REACH_M} m`;
    const [best, ...others] = near.filter(({ angleDeg = 0 }) => angleDeg <= MOST_ANGLE_DEG);
    if (!best) return `unmatched: no road within ${REACH_M} m runs towards ${site.bearingDeg}°`;
    const rival = site.bearingDeg === undefined ? others.find((other) => isOtherWay(other, best)) : undefined;
    if (rival) return `ambiguous: without a bearing it may be on link ${best.link.id} or ${rival.link.id}`;
    return {
      link: best.link.id,
      positionM: positionM(best),
      distanceM: round(best.distanceM, 1),
      angleDeg: best.angleDeg === undefined ? undefined : Math.round(best.angleDeg),
      doubts: doubtsAbout(best, others, site),
    };
  }

  private pointOf({ lon, lat }: DetectorSite): Point | undefined {
    return lon === undefined || lat === undefined ? undefined : this.projector?.toMetres([lon, lat]);
  }
}

function isOtherWay(other: Candidate, best: Candidate): boolean {
  const turnsAway = angleBetweenDeg(other.bearingDeg, best.bearingDeg) > MOST_ANGLE_DEG;
  return other.link.id === best.link.reverse || (turnsAway && other.costM - best.costM < RIVAL_CARRIAGEWAY_M);
}

/** A link's stored length may differ from its drawing. */
function positionM({ link, alongM }: Candidate): number {
  return Math.min(round((alongM / (shapeLengthM(link.shape) || 1)) * link.lengthM, 1), link.lengthM);
}

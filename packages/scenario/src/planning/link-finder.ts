import { round } from '@cellway/base';
import {
  createProjector,
  type Link,
  linksOf,
  type LonLat,
  nearestOnShape,
  type Network,
  type Projector,
  shapeLengthM,
} from '@cellway/network';
import Flatbush from 'flatbush';

export interface NearLink {
  link: Link;
  /** From the link's start, in its stored length. */
  positionM: number;
  offM: number;
}

const BOXES_TRIED = 24;

/** Finds the links near many coordinates. */
export class LinkFinder {
  private readonly links: Link[];
  private readonly index: Flatbush;
  private readonly toMetres: Projector['toMetres'];

  constructor(network: Network) {
    this.links = linksOf(network);
    this.toMetres = createProjector(network.projection).toMetres;
    this.index = new Flatbush(this.links.length);
    for (const { shape } of this.links) {
      const [xs, ys] = [0, 1].map((axis) => shape.map((point) => point[axis]));
      this.index.add(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys));
    }
    this.index.finish();
  }

  /** The nearest first. `isWanted` is asked with an index of `linksOf`. */
  near(place: LonLat, isWanted?: (link: number) => boolean): NearLink[] {
    const point = this.toMetres(place);
    const found = this.index.neighbors(point[0], point[1], BOXES_TRIED, Infinity, isWanted).map((i) => {
      const link = this.links[i];
      const { alongM, offM } = nearestOnShape(link.shape, point);
      return { link, offM, positionM: positionOn(link, alongM) };
    });
    return found.sort((a, b) => a.offM - b.offM);
  }
}

/** From metres along a link's drawing to metres of its stored length. */
export function positionOn({ shape, lengthM }: Link, alongM: number): number {
  return round((lengthM * alongM) / (shapeLengthM(shape) || 1), 1);
}

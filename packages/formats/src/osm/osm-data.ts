import { InputError } from '@cellway/base';
import type { LonLat } from '@cellway/network';
import { isObstacle } from './tags/barriers.ts';
import type { Tags } from './tags/rules.ts';

export type { Tags };
export type Bounds = [west: number, south: number, east: number, north: number];

export interface Way {
  id: number;
  nodes: number[];
  tags: Tags;
}

export interface Member {
  type: string;
  ref: number;
  role: string;
}

export interface Relation {
  id: number;
  members: Member[];
  tags: Tags;
}

/** What the readers keep of an OpenStreetMap file: all nodes' places, and the little else that concerns roads. */
export class OsmData {
  readonly ways: Way[] = [];
  readonly restrictions: Relation[] = [];
  readonly nodeTags = new Map<number, Tags>();
  bounds?: Bounds;
  /** Id, longitude and latitude of each node. */
  private nodes = new Float64Array(3 * 4096);
  private count = 0;
  private isSorted = true;

  addNode(id: number, lon: number, lat: number, tags?: Tags): void {
    if (!Number.isSafeInteger(id) || !(Math.abs(lon) <= 180 && Math.abs(lat) <= 90))
      throw new InputError(
        `the node ${id} has no id or no place on Earth (${lon}, ${lat}); fetch the map again`,
      );
    const at = 3 * this.count++;
    if (at === this.nodes.length) {
      const more = new Float64Array(2 * at);
      more.set(this.nodes);
      this.nodes = more;
    }
    if (at > 0 && id < this.nodes[at - 3]) this.isSorted = false;
    this.nodes[at] = id;
    this.nodes[at + 1] = lon;
    this.nodes[at + 2] = lat;
    if (tags && (tags.highway || tags.crossing || isObstacle(tags))) this.nodeTags.set(id, tags);
  }

  addWay(way: Way): void {
    if (way.tags.highway) this.ways.push(way);
  }

  addRelation(relation: Relation): void {
    if (relation.tags.type?.startsWith('restriction')) this.restrictions.push(relation);
  }

  placeOf(id: number): LonLat | undefined {
    if (!this.isSorted) this.sort();
    const { nodes } = this;
    let low = 0;
    let high = this.count - 1;
    while (low <= high) {
      const middle = (low + high) >> 1;
      if (nodes[3 * middle] === id) return [nodes[3 * middle + 1], nodes[3 * middle + 2]];
      if (nodes[3 * middle] < id) low = middle + 1;
      else high = middle - 1;
    }
    return undefined;
  }

  private sort(): void {
    const old = this.nodes;
    const order = new Uint32Array(this.count).map((_, i) => i).sort((a, b) => old[3 * a] - old[3 * b]);
    this.nodes = old.map((_, at) =>
      at < 3 * order.length ? old[3 * order[Math.floor(at / 3)] + (at % 3)] : 0,
    );
    this.isSorted = true;
  }
}

/** A tag's key comes from a stranger, so no key may mean anything to JavaScript. */
export function emptyTags(): Tags {
  return Object.create(null) as Tags;
}

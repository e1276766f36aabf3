import { KMH_PER_MS } from '@cellway/base';
import type { Frame } from '@cellway/engine';
import type { CompiledNetwork } from '@cellway/network';
import type { RouteLine } from './route-line.ts';

const STRETCH_M = 100;
const MOST_STRETCHES = 200;

/** Speed over place and time along a named route, which is cut into stretches of equal length. */
export interface SpeedContour {
  route: string;
  lengthM: number;
  /** Per stretch from the route's start: the space-mean speed, or null where nobody was. */
  intervals: { startS: number; durationS: number; speedsKmh: (number | null)[] }[];
}

/** Plain data. */
export interface SavedContour {
  intervals: SpeedContour['intervals'];
  /** Per stretch, in the open interval. Speeds are whole cm/s, so that no order of adding changes a sum. */
  seen: number[];
  speedSums: number[];
}

/** Per lane and connector on the route: how far along it begins, once for each time that the route passes it. */
function segmentStarts(compiled: CompiledNetwork, line: RouteLine): Map<number, number[]> {
  const { firstLane, firstConnector, links } = compiled;
  const startsM = new Map<number, number[]>();
  const add = (first: number, end: number, startM: number): void => {
    for (let segment = first; segment < end; segment++)
      startsM.set(segment, [...(startsM.get(segment) ?? []), startM]);
  };
  const laneCount = firstLane[links.length];
  for (const { link, startM } of line.links) add(firstLane[link], firstLane[link + 1], startM);
  for (const { movement, startM } of line.movements)
    add(laneCount + firstConnector[movement], laneCount + firstConnector[movement + 1], startM);
  return startsM;
}

export class ContourMeter {
  private readonly startsM: Map<number, number[]>;
  private state: SavedContour;

  constructor(
    compiled: CompiledNetwork,
    private readonly line: RouteLine,
  ) {
    const stretches = Math.min(Math.ceil(line.lengthM / STRETCH_M), MOST_STRETCHES);
    const zeros = (): number[] => new Array<number>(stretches).fill(0);
    this.startsM = segmentStarts(compiled, line);
    this.state = { intervals: [], seen: zeros(), speedSums: zeros() };
  }

  get contour(): SpeedContour {
    return { route: this.line.name, lengthM: this.line.lengthM, intervals: this.state.intervals };
  }

  sample({ count, segment, positionM, speedMs }: Frame): void {
    const { seen, speedSums } = this.state;
    const stretchM = this.line.lengthM / seen.length;
    for (let i = 0; i < count; i++) {
      const startsM = this.startsM.get(segment[i]);
      if (!startsM) continue;
      for (const startM of startsM) {
        const stretch = Math.min(Math.floor((startM + positionM[i]) / stretchM), seen.length - 1);
        seen[stretch]++;
        speedSums[stretch] += Math.round(100 * speedMs[i]);
      }
    }
  }

  closeInterval(startS: number, durationS: number): void {
    const { intervals, seen, speedSums } = this.state;
    const speedsKmh = seen.map((count, i) =>
      count > 0 ? Math.round((KMH_PER_MS * speedSums[i]) / 100 / count) : null,
    );
    intervals.push({ startS, durationS, speedsKmh });
    seen.fill(0);
    speedSums.fill(0);
  }

  save(): SavedContour {
    return structuredClone(this.state);
  }

  restore(saved: SavedContour): void {
    this.state = structuredClone(saved);
  }
}

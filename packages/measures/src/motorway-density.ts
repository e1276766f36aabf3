// How dense the main road is on either side of each junction of a motorway.
import type { Frame, Simulation } from '@cellway/engine';
import { type CompiledNetwork, isMainRoad } from '@cellway/network';

/** The Highway Capacity Manual's influence area of a ramp, 1,500 ft. */
const REACH_M = 450;
/** As in the manual, on level ground. */
const CARS_PER_HEAVY = 2;
/** The manual grades the busiest quarter of an hour. */
const PEAK = { blockS: 300, blocks: 3 };

/** The main road just before a junction, or just after it. */
interface Zone {
  junction: number;
  laneKm: number;
}

/** The part of a zone that lies on one link. */
interface Piece {
  zone: number;
  fromM: number;
  toM: number;
}

/** Plain data: per five minutes, the samples taken and the cars that they saw in each zone. */
export type SavedDensity = { samples: number; cars: number[] }[];

/** Per link: the main road's next link and the one before, or -1. */
function mainRoads({
  links,
  movementFrom,
  movementTo,
}: CompiledNetwork): Record<'next' | 'before', Int32Array> {
  const [next, before] = [0, 1].map(() => new Int32Array(links.length).fill(-1));
  const isWider = (link: number, than: number): boolean =>
    than < 0 || links[link].lanes.length > links[than].lanes.length;
  movementFrom.forEach((from, movement) => {
    const to = movementTo[movement];
    if (!isMainRoad(links[from]) || !isMainRoad(links[to]) || links[from].reverse === links[to].id) return;
    if (isWider(to, next[from])) next[from] = to;
    if (isWider(from, before[to])) before[to] = from;
  });
  return { next, before };
}

export class MotorwayDensity {
  private readonly zones: Zone[] = [];
  /** Per lane. */
  private readonly pieces: (Piece[] | undefined)[];
  private readonly carsPerType: number[];
  private readonly samplesPerBlock: number;
  private blocks: SavedDensity = [];

  constructor(
    private readonly simulation: Simulation,
    sampleS: number,
  ) {
    const { links, linkTo, firstLane } = simulation.roads.compiled;
    this.samplesPerBlock = Math.round(PEAK.blockS / sampleS);
    this.pieces = new Array<Piece[] | undefined>(firstLane[links.length]).fill(undefined);
    this.carsPerType = simulation.types.map(({ vehicleClass }) =>
      vehicleClass === 'lorry' || vehicleClass === 'bus' ? CARS_PER_HEAVY : 1,
    );
    const { next, before } = mainRoads(simulation.roads.compiled);
    next.forEach((onward, link) => {
      if (onward < 0) return;
      this.layZone(linkTo[link], link, before, 'upstream');
      this.layZone(linkTo[link], onward, next, 'downstream');
    });
  }

  sample({ count, segment, positionM, type }: Frame): void {
    if (this.zones.length === 0) return;
    if ((this.blocks.at(-1)?.samples ?? Infinity) >= this.samplesPerBlock)
      this.blocks.push({ samples: 0, cars: this.zones.map(() => 0) });
    const block = this.blocks.at(-1)!;
    block.samples++;
    for (let i = 0; i < count; i++) {
      const pieces = segment[i] < this.pieces.length ? this.pieces[segment[i]] : undefined;
      if (!pieces) continue;
      for (const { zone, fromM, toM } of pieces)
        if (positionM[i] > fromM && positionM[i] <= toM) block.cars[zone] += this.carsPerType[type[i]];
    }
  }

  /** By junction: cars per km and lane on its denser side, in the densest quarter of an hour. */
  peaks(): Map<number, number> {
    const peaks = new Map<number, number>();
    for (let first = 0; first <= Math.max(this.blocks.length - PEAK.blocks, 0); first++) {
      const blocks = this.blocks.slice(first, first + PEAK.blocks);
      const samples = blocks.reduce((all, block) => all + block.samples, 0);
      this.zones.forEach(({ junction, laneKm }, zone) => {
        const cars = blocks.reduce((all, block) => all + block.cars[zone], 0);
        peaks.set(junction, Math.max(peaks.get(junction) ?? 0, cars / Math.max(samples, 1) / laneKm));
      });
    }
    return peaks;
  }

  save(): SavedDensity {
    return structuredClone(this.blocks);
  }

  restore(saved: SavedDensity): void {
    this.blocks = structuredClone(saved);
  }

  private layZone(junction: number, first: number, onward: Int32Array, way: 'upstream' | 'downstream'): void {
    const { links, firstLane } = this.simulation.roads.compiled;
    const zone = this.zones.push({ junction, laneKm: 0 }) - 1;
    for (let link = first, leftM = REACH_M; link >= 0 && leftM > 0; link = onward[link]) {
      const { lengthM, lanes } = links[link];
      const [fromM, toM] =
        leftM >= lengthM
          ? [-Infinity, Infinity]
          : way === 'upstream'
            ? [lengthM - leftM, Infinity]
            : [-Infinity, leftM];
      for (let lane = firstLane[link]; lane < firstLane[link + 1]; lane++)
        (this.pieces[lane] ??= []).push({ zone, fromM, toM });
      this.zones[zone].laneKm += (lanes.length * Math.min(leftM, lengthM)) / 1000;
      leftM -= Math.max(lengthM, 1);
    }
  }
}

import { Purpose, uniformStream } from '@cellway/base';
import { type Point, type Road, Sketch } from '@cellway/network';
import { createScenario, type Scenario, withTrips } from '../scenario.ts';
import { MORNING_S } from './flows.ts';
import { loopHalfwayAlong, range } from './parts.ts';

const BLOCK_M = 170;
/** Every third line is a main road. */
const MAIN_EVERY = 3;
const MOTORWAY_BELOW_M = 420;
const RING_RADIUS_M = 24;
const TRIPS_PER_CROSSING = 520;
const MISSING_SIDE_STREETS = 0.3;

const NORTH_SOUTH = ['Mill Road', 'Station Road', 'Bridge Street', 'Castle Road', 'Abbey Road'];
const WEST_EAST = ['Canal Street', 'High Street', 'Park Road', 'Hill Road', 'Heath Road'];
const TREES = ['Alder', 'Birch', 'Cedar', 'Elm', 'Hazel', 'Larch', 'Maple', 'Oak', 'Rowan', 'Willow', 'Yew'];
const MOTORWAY: Road = {
  roadClass: 'motorway',
  lanes: 2,
  speedKmh: 110,
  oneWay: true,
  name: 'Southern Motorway',
};
const SLIP_ROAD: Road = { roadClass: 'motorway', lanes: 1, speedKmh: 60, oneWay: true, ramp: true };
const RING: Road = {
  roadClass: 'secondary',
  lanes: 1,
  speedKmh: 30,
  oneWay: true,
  roundabout: true,
  name: 'Park Circus',
};

class Town {
  readonly sketch: Sketch;
  readonly counted: string[] = [];
  /** Lines run from 0 to `last`; the widest road runs along `middle`. */
  private readonly last: number;
  private readonly middle: number;
  private readonly ring: Point;

  constructor(size: number) {
    this.last = MAIN_EVERY * size + 1;
    this.middle = 2 + MAIN_EVERY * (size >> 1);
    this.ring = [2, this.last - 2];
    const halfM = (this.last * BLOCK_M) / 2;
    // Gentle bends, from a polynomial so that every machine draws the same town.
    this.sketch = new Sketch(([x, y]) => {
      const [u, v] = [x / halfM - 1, y / halfM - 1];
      return [
        x + halfM * (0.09 * v * v * v - 0.1 * v + 0.05 * u * v),
        y + halfM * (0.07 * u * u - 0.05 * u * u * u + 0.04 * u * v),
      ];
    });
  }

  drawStreets(): void {
    const random = uniformStream(1, Purpose.Layout);
    for (const isColumn of [true, false]) {
      for (const line of range(this.last + 1)) {
        const road = this.roadOf(line, isColumn);
        for (const at of range(this.last + 2, -1)) {
          const [a, b] = [at, at + 1].map((k): Point => (isColumn ? [line, k] : [k, line]));
          const isSkipped =
            !this.isBuiltUp(a) || !this.isBuiltUp(b) || (isColumn && random() < MISSING_SIDE_STREETS);
          if (road.roadClass === 'residential' && isSkipped) continue;
          const link = this.sketch.street(this.nodeAt(a, b), this.nodeAt(b, a), road);
          if (isMain(line) && at % MAIN_EVERY === 0) this.counted.push(link, `-${link}`);
        }
      }
    }
  }

  drawRoundabout(): void {
    const [x, y] = this.ring.map((line) => line * BLOCK_M);
    const arms: Point[] = [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ];
    arms.forEach(([east, north], i) => {
      const [from, to] = [arms[i], arms[(i + 1) % 4]].map((arm) =>
        this.nodeAt(this.ring, [this.ring[0] + arm[0], this.ring[1] + arm[1]]),
      );
      const arc: Point[] = [
        [0.966, 0.259],
        [0.866, 0.5],
        [0.707, 0.707],
        [0.5, 0.866],
        [0.259, 0.966],
      ];
      const via = arc.map(([along, across]): Point => [
        x + RING_RADIUS_M * (along * east - across * north),
        y + RING_RADIUS_M * (along * north + across * east),
      ]);
      this.sketch.street(from, to, RING, via);
    });
  }

  /** A diamond interchange where the widest road passes under the motorway. */
  drawMotorway(): void {
    const { sketch } = this;
    const [x, y] = [this.middle * BLOCK_M, -MOTORWAY_BELOW_M];
    const reachM = (this.last * BLOCK_M) / 2 + 500;
    const terminals = [-1, 1].map((way) => {
      const name = way > 0 ? 'east' : 'west';
      const along = (part: string, offsetM: number, boundary?: boolean): string =>
        sketch.node(`${name}.${part}`, [x + way * offsetM, y - way * 9], { boundary });
      const nodes = [
        along('in', -reachM, true),
        along('off', -380),
        along('on', 380),
        along('out', reachM, true),
      ];
      const terminal = sketch.node(`${name}.slip`, [x, y - way * 75], { signal: true });
      this.counted.push(...sketch.chain(nodes, MOTORWAY).slice(0, 2));
      sketch.street(nodes[1], terminal, SLIP_ROAD, [
        [x - way * 230, y - way * 30],
        [x - way * 70, y - way * 72],
      ]);
      sketch.street(terminal, nodes[2], SLIP_ROAD, [
        [x + way * 70, y - way * 72],
        [x + way * 230, y - way * 30],
      ]);
      return terminal;
    });
    const road = this.roadOf(this.middle, true);
    sketch.chain([terminals[1], terminals[0], this.nodeAt([this.middle, -1], [0, 0])], road);
    sketch.street(sketch.node('south', [x, y - 330], { boundary: true }), terminals[1], {
      ...road,
      roadClass: 'tertiary',
      lanes: 1,
    });
  }

  private roadOf(line: number, isColumn: boolean): Road {
    if (!isMain(line))
      return {
        roadClass: 'residential',
        lanes: 1,
        speedKmh: 30,
        name: `${TREES[line % TREES.length]} ${isColumn ? 'Lane' : 'Avenue'}`,
      };
    const name = (isColumn ? NORTH_SOUTH : WEST_EAST)[Math.floor(line / MAIN_EVERY) % NORTH_SOUTH.length];
    return line === this.middle
      ? { roadClass: 'primary', lanes: 2, speedKmh: 50, name }
      : { roadClass: 'secondary', lanes: 1, speedKmh: 50, name };
  }

  private isBuiltUp([column, row]: Point): boolean {
    const [u, v] = [(2 * column) / this.last - 1, (2 * row) / this.last - 1];
    return Math.max(Math.abs(u), Math.abs(v)) <= 1 && u * u + v * v < 1.4;
  }

  /** At the roundabout, the node on its ring that faces `toward`. */
  private nodeAt([column, row]: Point, toward: Point): string {
    const [x, y] = [column * BLOCK_M, row * BLOCK_M];
    if (column === this.ring[0] && row === this.ring[1]) {
      const [east, north] = [toward[0] - column, toward[1] - row];
      const arm = east ? (east > 0 ? 'e' : 'w') : north > 0 ? 'n' : 's';
      return this.sketch.node(`ring.${arm}`, [x + east * RING_RADIUS_M, y + north * RING_RADIUS_M]);
    }
    const isOutside = Math.min(column, row) < 0 || Math.max(column, row) > this.last;
    const boundary = isOutside && !(column === this.middle && row < 0);
    return this.sketch.node(`${column + 1}.${row + 1}`, [x, y], {
      boundary,
      signal: !isOutside && isMain(column) && isMain(row),
    });
  }
}

function isMain(line: number): boolean {
  return line % MAIN_EVERY === 2;
}

/** Main roads with signals and a roundabout, side streets between them, and a motorway. `size` counts the main roads each way. */
export function town(size = 3): Scenario {
  const drawing = new Town(size);
  drawing.drawStreets();
  drawing.drawRoundabout();
  drawing.drawMotorway();
  const network = drawing.sketch.build();
  const detectors = drawing.counted.map((link, i) => loopHalfwayAlong(network, link, `d${i + 1}`));
  return withTrips(
    createScenario('town', network, { startS: MORNING_S, detectors }),
    TRIPS_PER_CROSSING * size * size,
  );
}

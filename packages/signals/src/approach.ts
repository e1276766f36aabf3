// The lanes and turns of one signal, read through the sensors.
import type { Turn } from '@cellway/network';
import type { ApproachLane, LaneTurn } from './controller.ts';
import { type Layout, SENSOR_RANGE_M, type Stretch } from './layout.ts';
import { CRAWL_MS, createReading, type Reading, type Sensors } from './sensors.ts';
import type { Signal } from './signal.ts';

/** Before anything is counted, going straight on is taken to be this much likelier than a turn. */
const PRIOR_VEHICLES: Record<Turn, number> = { straight: 3, left: 1, right: 1, 'u-turn': 0.1 };
const EXIT_SIGHT_M = 60;

const seen = createReading(512);

export interface Roadside {
  layout: Layout;
  sensors: Sensors;
  signals: readonly Signal[];
}

/** The share of its lane's vehicles that have taken a connector. */
function turnShare({ layout, sensors }: Roadside, connector: number): number {
  const { first, items } = layout.leaving;
  const lane = layout.fromLane[connector];
  if (first[lane + 1] - first[lane] === 1) return 1;
  let own = 0;
  let all = 0;
  for (let i = first[lane]; i < first[lane + 1]; i++) {
    const other = items[i];
    const count =
      sensors.entered(layout.laneCount + other) + PRIOR_VEHICLES[layout.compiled.connectors[other].turn];
    all += count;
    if (other === connector) own = count;
  }
  return own / all;
}

class SensedTurn implements LaneTurn {
  readonly group: number;
  readonly turn: Turn;
  readonly toLink: string;
  readonly speedLimitMs: number;
  readonly foes: LaneTurn[] = [];
  readonly #roadside: Roadside;

  constructor(
    roadside: Roadside,
    readonly connector: number,
    readonly lane: ApproachLane,
  ) {
    const { group = 0, turn, toLink, speedLimitMs } = roadside.layout.compiled.connectors[connector];
    [this.group, this.turn, this.toLink, this.speedLimitMs] = [group, turn, toLink, speedLimitMs];
    this.#roadside = roadside;
  }

  passed(): number {
    return this.#roadside.sensors.entered(this.#roadside.layout.laneCount + this.connector);
  }

  share(): number {
    return turnShare(this.#roadside, this.connector);
  }

  exitQueue(rangeM: number = SENSOR_RANGE_M): number {
    const { layout, sensors } = this.#roadside;
    const exit = layout.toLane[this.connector];
    const beyondM = layout.lengthM(exit) - rangeM;
    seen.count = 0;
    sensors.scan(exit, Infinity, seen);
    let queue = 0;
    for (let i = 0; i < seen.count; i++)
      if (seen.distanceM[i] >= beyondM && seen.speedMs[i] < CRAWL_MS) queue++;
    return queue;
  }

  exitRoomM(): number {
    const { layout, sensors } = this.#roadside;
    const { first, items } = layout.leaving;
    let lane = layout.toLane[this.connector];
    for (let passedM = 0; ;) {
      const roomM = sensors.roomM(lane);
      if (roomM < Infinity) return passedM + roomM;
      passedM += layout.lengthM(lane);
      // A short lane with one way on is only the start of the exit.
      if (passedM > EXIT_SIGHT_M || first[lane + 1] - first[lane] !== 1) return Infinity;
      passedM += layout.lengthM(layout.laneCount + items[first[lane]]) + 1;
      lane = layout.toLane[items[first[lane]]];
    }
  }
}

class SensedLane implements ApproachLane {
  readonly link: string;
  readonly street: string | undefined;
  readonly speedLimitMs: number;
  readonly sightM: number;
  readonly turns: SensedTurn[];
  readonly #roadside: Roadside;
  readonly #stretches: Stretch[];

  constructor(
    roadside: Roadside,
    readonly index: number,
    connectors: readonly number[],
  ) {
    const { compiled, fromLane } = roadside.layout;
    const link = compiled.links[compiled.linkIndex.get(compiled.connectors[connectors[0]].fromLink)!];
    [this.link, this.street, this.speedLimitMs] = [link.id, link.name, link.speedLimitMs];
    this.turns = connectors.map((connector) => new SensedTurn(roadside, connector, this));
    this.#roadside = roadside;
    this.#stretches = roadside.layout.approachTo(fromLane[connectors[0]]);
    const reachesM = this.#stretches.map(
      ({ segment, offsetM }) => offsetM + roadside.layout.lengthM(segment),
    );
    this.sightM = Math.min(Math.max(...reachesM), SENSOR_RANGE_M);
  }

  scan(rangeM: number = SENSOR_RANGE_M): Reading {
    const stretches = this.#stretches;
    const { sensors } = this.#roadside;
    const sightM = Math.min(rangeM, SENSOR_RANGE_M);
    seen.count = 0;
    for (let i = 0; i < stretches.length && stretches[i].offsetM <= sightM; i++) {
      const { segment, offsetM } = stretches[i];
      const before = seen.count;
      sensors.scan(segment, sightM - offsetM, seen, offsetM);
      if (seen.count === before) continue;
      const share = this.#shareFrom(i);
      for (let v = before; v < seen.count; v++) seen.share[v] = share;
    }
    return seen;
  }

  count(rangeM?: number): number {
    const { count, share } = this.scan(rangeM);
    let sum = 0;
    for (let i = 0; i < count; i++) sum += share[i];
    return sum;
  }

  queue(rangeM?: number): number {
    const { count, share, speedMs } = this.scan(rangeM);
    let sum = 0;
    for (let i = 0; i < count; i++) if (speedMs[i] < CRAWL_MS) sum += share[i];
    return sum;
  }

  passed(): number {
    let sum = 0;
    for (const turn of this.turns) sum += turn.passed();
    return sum;
  }

  #shareFrom(stretch: number): number {
    let share = 1;
    for (let i = stretch; i > 0; i = this.#stretches[i].parent) {
      const { via } = this.#stretches[i];
      if (via >= 0) share *= turnShare(this.#roadside, via);
    }
    return share;
  }
}

export function occupancyOf(
  { layout, sensors }: Pick<Roadside, 'layout' | 'sensors'>,
  id: string,
  rangeM: number = SENSOR_RANGE_M,
): number {
  const { linkIndex, firstLane, links } = layout.compiled;
  const link = linkIndex.get(id);
  if (link === undefined) throw new RangeError(`there is no link "${id}"; check its id`);
  const { lengthM, lanes } = links[link];
  let coveredM = 0;
  for (let lane = firstLane[link]; lane < firstLane[link + 1]; lane++)
    coveredM += sensors.coveredM(lane, rangeM);
  return Math.min(coveredM / (lanes.length * Math.min(lengthM, rangeM)), 1);
}

export function lanesOf(roadside: Roadside, signal: string): ApproachLane[] {
  const { layout } = roadside;
  const connectors = layout.connectorsOf(signal);
  const numbers = [...new Set(connectors.map((c) => layout.fromLane[c]))].sort((a, b) => a - b);
  const lanes = numbers.map(
    (lane, index) =>
      new SensedLane(
        roadside,
        index,
        connectors.filter((c) => layout.fromLane[c] === lane),
      ),
  );
  const turns = lanes.flatMap((lane) => lane.turns);
  for (const turn of turns) {
    const foes = layout.foesOf(turn.connector);
    turn.foes.push(...turns.filter(({ connector, lane }) => lane !== turn.lane && foes.includes(connector)));
  }
  return lanes;
}

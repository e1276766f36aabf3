// A scene: a few vehicles placed by hand on a tiny network, stepped with the invariants checked, and filmed.
import { createDemand, type Journey, STANDARD_TYPES, type Trip } from '@cellway/demand';
import { junctionsOf, type Network } from '@cellway/network';
import { generateSignals, type Signal } from '@cellway/signals';
import { Simulation } from '../api/simulation.ts';
import type { Model } from '../model.ts';
import type { Restriction, Setup } from '../setup.ts';

/** Every driver wants the limit exactly. */
export const STEADY_TYPES = Object.values(STANDARD_TYPES).map((type) => ({ ...type, speedDeviation: 0 }));

/** Each scene is played under each of these. Nobody dawdles. */
export const MODELS: Model[] = ['street', 'stca'].map((id) => ({ id, settings: { p: 0 } }));

export interface Placing extends Partial<Omit<Journey, 'from'>> {
  on: string;
  /** Its front, back from the link's end. At the link's start unless given. */
  beforeLineM?: number;
  lane?: number;
  /** As fast as it may unless given. */
  speedMs?: number;
  type?: string;
  atS?: number;
}

export interface Shot {
  timeS: number;
  /** None inside a junction. */
  link?: string;
  lane: number;
  positionM: number;
  speedMs: number;
}

/** What one vehicle did. */
export class Track {
  readonly shots: Shot[] = [];

  /** When it was first seen beyond this link; infinite if it never was. */
  leavesS(link: string) {
    const on = this.shots.findIndex((shot) => shot.link === link);
    return this.shots.slice(Math.max(on, 0)).find((shot) => shot.link !== link)?.timeS ?? Infinity;
  }

  reachesS(link: string) {
    return this.on(link)[0]?.timeS ?? Infinity;
  }

  on(link: string | undefined) {
    return this.shots.filter((shot) => shot.link === link);
  }

  /** The lanes that it took on a link, in order. */
  lanesOn(link: string) {
    return this.on(link)
      .map(({ lane }) => lane)
      .filter((lane, i, lanes) => lane !== lanes[i - 1]);
  }

  get slowestMs() {
    return Math.min(...this.shots.map(({ speedMs }) => speedMs));
  }

  /** The most speed that it lost from one second to the next. */
  get hardestBrakingMs2() {
    return Math.max(0, ...this.shots.slice(1).map(({ speedMs }, i) => this.shots[i].speedMs - speedMs));
  }

  standsS(link: string | undefined) {
    return this.on(link).filter(({ speedMs }) => speedMs === 0).length;
  }
}

/** Letters by link, or by `from>to` for one turn. All else is red. */
type Letters = Record<string, string>;

export class Scene {
  simulation!: Simulation;
  private readonly trips: Trip[] = [];
  private readonly restrictions: Restriction[] = [];
  private readonly tracks = new Map<string, Track>();
  private signals: Signal[];

  constructor(
    private readonly network: Network,
    private readonly model: Model,
    private readonly parts: Partial<Setup> = {},
  ) {
    this.signals = generateSignals(network);
  }

  place(id: string, { on, beforeLineM, lane, speedMs, type = 'car', atS = 0, to = on, ...rest }: Placing) {
    // A place that counts from the end must be negative.
    const departPositionM = beforeLineM === undefined ? undefined : -Math.max(beforeLineM, 0.01);
    const journey = { from: on, to, departPositionM, departLane: lane, departSpeedMs: speedMs, ...rest };
    this.trips.push({ id, departS: atS, type, journey });
    return this;
  }

  /** Cars that stand bumper to bumper, named `id.0` from the front. */
  queue(id: string, count: number, { beforeLineM = 0, ...placing }: Placing) {
    for (let i = 0; i < count; i++)
      this.place(`${id}.${i}`, { ...placing, beforeLineM: beforeLineM + 7.5 * i, speedMs: 0 });
    return this;
  }

  /** Cars that follow each other at one headway, named `id.0` from the first. */
  stream(id: string, count: number, headwayS: number, { atS = 0, ...placing }: Placing) {
    for (let i = 0; i < count; i++) this.place(`${id}.${i}`, { ...placing, atS: atS + i * headwayS });
    return this;
  }

  /** A vehicle that stands with its front so far along a link. */
  park(id: string, on: string, positionM: number, durationS: number, placing: Partial<Placing> = {}) {
    const stops = [{ link: on, positionM, durationS, lane: placing.lane }];
    return this.place(id, { on, departPositionM: positionM, speedMs: 0, stops, ...placing });
  }

  /** The plan of one junction's lights, stage by stage. */
  lights(junction: string, ...stages: [durationS: number, letters: Letters][]) {
    const { connectors } = junctionsOf(this.network).find(({ id }) => id === junction)!;
    const stateOf = (letters: Letters) => {
      const state: string[] = [];
      for (const { group, fromLink, toLink } of connectors)
        state[group!] = letters[`${fromLink}>${toLink}`] ?? letters[fromLink] ?? 'r';
      return state.join('');
    };
    const id = connectors[0].signal!;
    const planned = stages.map(([durationS, letters]) => ({ durationS, state: stateOf(letters) }));
    this.signals = [
      ...this.signals.filter((one) => one.id !== id),
      { id, plan: { offsetS: 0, stages: planned } },
    ];
    return this;
  }

  restrict(restriction: Restriction) {
    this.restrictions.push(restriction);
    return this;
  }

  get setup(): Setup {
    const { network, model, trips, signals, restrictions, parts } = this;
    const demand = createDemand({ types: STEADY_TYPES, ...parts.demand, trips });
    return { network, model, signals, restrictions, detectors: [], startS: 0, ...parts, demand };
  }

  /** Plays on until this time. */
  play(untilS: number) {
    const simulation = (this.simulation ??= new Simulation(this.setup, { check: true }));
    simulation.runFor(untilS, { afterStep: () => this.film() });
    return this;
  }

  of(id: string) {
    if (!this.tracks.has(id)) this.tracks.set(id, new Track());
    return this.tracks.get(id)!;
  }

  /** Those of a queue or a stream that have been seen. */
  all(id: string) {
    return [...this.tracks].filter(([name]) => name.startsWith(`${id}.`)).map(([, track]) => track);
  }

  result(id: string) {
    return [...this.simulation.trips()].find(({ vehicle }) => vehicle === id)!;
  }

  get vehicles() {
    return this.simulation.summary().vehicles;
  }

  private film() {
    const { simulation, network } = this;
    const frame = simulation.vehicles();
    for (let i = 0; i < frame.count; i++) {
      const { link, lane } = frame.placeOf(frame.segment[i]);
      this.of(simulation.trip(frame.trip[i]).vehicle).shots.push({
        timeS: simulation.timeS,
        link: network.graph.hasEdge(link) ? link : undefined,
        lane,
        positionM: frame.positionM[i],
        speedMs: frame.speedMs[i],
      });
    }
  }
}

/** Keeps a lane for these classes alone. */
export function withLaneFor(network: Network, link: string, lane: number, allow: number) {
  const { lanes } = network.graph.getEdgeAttributes(link);
  network.graph.setEdgeAttribute(link, 'lanes', lanes.with(lane, { ...lanes[lane], allow }));
  return network;
}

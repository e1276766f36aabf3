// Vehicles and lights along a row of links, for a time-space diagram.
import type { Simulation } from '@cellway/engine';
import { round } from '@cellway/base';
import { findMovement, freeSpeedMs } from '@cellway/network';
import { isGreen } from '@cellway/signals';

export interface TraceRequest {
  /** Each leads to the next. */
  links: string[];
  /** From this time of day to the end of the run. */
  fromS: number;
}

export interface TracedLight {
  junction: string;
  atM: number;
  /** From the start of the first link, at the free speed. */
  freeTimeS: number;
  greensS: [fromS: number, toS: number][];
}

export interface Trace {
  fromS: number;
  toS: number;
  lengthM: number;
  lights: TracedLight[];
  /** One for each stay of a vehicle on the links. */
  paths: [timeS: number, atM: number][][];
}

export class Tracer {
  readonly trace: Trace;
  /** Where each lane and connector on the way begins. */
  private readonly startsM = new Map<number, number>();
  private readonly heads: { signal: string; groups: number[] }[] = [];
  private open = new Map<number, Trace['paths'][number]>();

  constructor(
    private readonly simulation: Simulation,
    { links: ids, fromS }: TraceRequest,
  ) {
    const { compiled } = simulation.roads;
    const { links, linkIndex, firstLane, firstConnector } = compiled;
    const lights: TracedLight[] = [];
    let [atM, freeTimeS] = [0, 0];
    ids.forEach((id, n) => {
      const link = linkIndex.get(id)!;
      for (let lane = firstLane[link]; lane < firstLane[link + 1]; lane++) this.startsM.set(lane, atM);
      atM += links[link].lengthM;
      freeTimeS += links[link].lengthM / freeSpeedMs(links[link]);
      if (n + 1 === ids.length) return;
      const movement = findMovement(compiled, link, linkIndex.get(ids[n + 1])!);
      const connectors = compiled.connectors.slice(firstConnector[movement], firstConnector[movement + 1]);
      connectors.forEach((_, c) =>
        this.startsM.set(firstLane[links.length] + firstConnector[movement] + c, atM),
      );
      const [{ signal, lengthM, speedLimitMs }] = connectors;
      if (signal !== undefined) {
        lights.push({ junction: links[link].to, atM, freeTimeS, greensS: [] });
        this.heads.push({ signal, groups: connectors.map(({ group = 0 }) => group) });
      }
      atM += lengthM;
      freeTimeS += lengthM / speedLimitMs;
    });
    this.trace = { fromS, toS: fromS, lengthM: atM, lights, paths: [] };
  }

  observe(): void {
    if (this.simulation.timeS <= this.trace.fromS) return;
    this.readLights();
    this.readVehicles();
    this.trace.toS = this.simulation.timeS;
  }

  private readLights(): void {
    const { lights, timeS } = this.simulation;
    this.heads.forEach(({ signal, groups }, n) => {
      const { state } = lights.status(signal);
      if (!groups.some((group) => isGreen(state[group]))) return;
      const { greensS } = this.trace.lights[n];
      const last = greensS.at(-1);
      if (last?.[1] === this.trace.toS) last[1] = timeS;
      else greensS.push([this.trace.toS, timeS]);
    });
  }

  private readVehicles(): void {
    const frame = this.simulation.vehicles();
    const stillOpen: typeof this.open = new Map();
    const entries = Array.from({ length: frame.count }, (_, i) => i).filter((i) =>
      this.startsM.has(frame.segment[i]),
    );
    for (const i of entries.sort((a, b) => frame.trip[a] - frame.trip[b])) {
      const path = this.open.get(frame.trip[i]) ?? [];
      if (path.length === 0) this.trace.paths.push(path);
      path.push([this.simulation.timeS, round(this.startsM.get(frame.segment[i])! + frame.positionM[i], 1)]);
      stillOpen.set(frame.trip[i], path);
    }
    this.open = stillOpen;
  }
}

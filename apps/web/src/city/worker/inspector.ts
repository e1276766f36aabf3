import { type JunctionMeasures, Measures } from '@cellway/measures';
import type { Simulation } from '@cellway/engine';
import { KMH_PER_MS, SECONDS_PER_HOUR } from '@cellway/base';
import { bearingDeg, direction, freeSpeedMs } from '@cellway/network';
import {
  type Detail,
  type DetectorDetail,
  type LinkDetail,
  type Selection,
  Trace,
  TRACED_S,
  type VehicleDetail,
} from '../detail.ts';
import { describeJunction } from './junction.ts';
import { type LinkMeter, READ_EVERY_S } from './link-meter.ts';

/** Describes the selected thing. A link is traced from the moment that it is selected. */
export class Inspector {
  private selection?: Selection;
  private traces: number[] = [];
  private readonly measures: Measures;
  private measured = { timeS: -Infinity, junctions: [] as JunctionMeasures[] };

  constructor(
    private readonly simulation: Simulation,
    private readonly meter: LinkMeter,
  ) {
    this.measures = new Measures(simulation);
  }

  select(selection?: Selection): void {
    this.selection = selection;
    this.traces = [];
  }

  afterStep(): void {
    this.measures.observe();
    if (this.selection?.kind !== 'link') return;
    const { simulation, traces } = this;
    const { links, linkIndex, firstLane } = simulation.roads.compiled;
    const link = linkIndex.get(this.selection.id)!;
    const { count, segment, trip, positionM, speedMs } = simulation.vehicles();
    for (let i = 0; i < count; i++) {
      if (segment[i] >= firstLane[link] && segment[i] < firstLane[link + 1])
        traces.push(simulation.timeS, trip[i], positionM[i], speedMs[i] / freeSpeedMs(links[link]));
    }
    let old = 0;
    while (traces[old + Trace.TimeS] < simulation.timeS - TRACED_S) old += Trace.Size;
    traces.splice(0, old);
  }

  describe(): Detail | undefined {
    const { selection } = this;
    switch (selection?.kind) {
      case 'link':
        return this.link(selection.id);
      case 'junction':
        return describeJunction(this.simulation, selection.id, this.measuresAt(selection.id));
      case 'detector':
        return this.detector(selection.id);
      case 'vehicle':
        return this.vehicle(selection.trip);
    }
  }

  /** Finishing only cuts the measures' intervals short, and the page shows none of those. */
  private measuresAt(id: string): JunctionMeasures | undefined {
    const { timeS } = this.simulation;
    if (timeS >= this.measured.timeS + READ_EVERY_S)
      this.measured = { timeS, junctions: this.measures.finish().junctions };
    return this.measured.junctions.find(({ junction }) => junction === id);
  }

  private link(id: string): LinkDetail {
    const { links, linkIndex } = this.simulation.roads.compiled;
    const link = linkIndex.get(id)!;
    const { name, reverse, roadClass, lanes, lengthM, speedLimitMs, shape } = links[link];
    return {
      kind: 'link',
      ...{ id, name, reverse, roadClass, lengthM },
      lanes: lanes.length,
      limitKmh: speedLimitMs * KMH_PER_MS,
      bearingDeg: bearingDeg(direction(shape[0], shape.at(-1)!)),
      now: this.meter.figures(link),
      diagram: this.meter.diagram(link),
      traces: Float32Array.from(this.traces),
    };
  }

  private detector(id: string): DetectorDetail {
    const { simulation } = this;
    const counts = simulation.detectorCounts().filter(({ detector }) => detector === id);
    return {
      kind: 'detector',
      id,
      street: this.streetOf(simulation.setup.detectors.find((detector) => detector.id === id)!.link),
      counted: {
        timeS: counts.map(({ startS, durationS }) => startS + durationS / 2),
        flowPerH: counts.map(({ count, durationS }) => (count * SECONDS_PER_HOUR) / durationS),
      },
    };
  }

  private vehicle(trip: number): VehicleDetail | undefined {
    const { simulation } = this;
    if (trip >= simulation.dueTrips) return undefined;
    const frame = simulation.vehicles();
    const entry = frame.trip.subarray(0, frame.count).indexOf(trip);
    const linksAhead = simulation.linksAhead(trip);
    const names = linksAhead.flatMap((link) => this.streetOf(link) ?? []);
    return {
      kind: 'vehicle',
      ...simulation.trip(trip),
      speedKmh: frame.speedMs[entry] * KMH_PER_MS,
      linksAhead,
      streetsAhead: names.filter((name, i) => name !== names[i - 1]),
    };
  }

  private streetOf(link: string): string | undefined {
    return this.simulation.setup.network.graph.getEdgeAttribute(link, 'name');
  }
}

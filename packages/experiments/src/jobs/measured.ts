// The measures that policies are compared by, cut down to what is worth sending from a worker.
import { type Measured, Measures } from '@cellway/measures';
import type { Simulation } from '@cellway/engine';

const QUANTILES = 200;

export interface RunMeasures {
  /** Per routable trip. */
  meanStops: number;
  /** All queues end to end, as a mean over the run. */
  meanQueueM: number;
  co2Kg: number;
  /** The trips' delays at the middles of equal shares, from the least. */
  delayQuantilesS: Float32Array;
  /** Per link that ends at a stop line. */
  approaches: Record<'vehicles' | 'totalDelayS' | 'queue95M', Float32Array>;
}

function approachesOf(
  { roads: { compiled } }: Simulation,
  { junctions }: Measured,
): RunMeasures['approaches'] {
  const [vehicles, totalDelayS, queue95M] = [0, 1, 2].map(() => new Float32Array(compiled.links.length));
  for (const movement of junctions.flatMap(({ movements }) => movements)) {
    const link = compiled.linkIndex.get(movement.fromLink)!;
    vehicles[link] += movement.vehicles;
    totalDelayS[link] += movement.totalDelayS;
    queue95M[link] = Math.max(queue95M[link], movement.queue95M);
  }
  return { vehicles, totalDelayS, queue95M };
}

function tripMeasures(simulation: Simulation): Pick<RunMeasures, 'meanStops' | 'delayQuantilesS'> {
  const delaysS: number[] = [];
  let stops = 0;
  for (const trip of simulation.trips()) {
    if (trip.state !== 'unroutable') delaysS.push(trip.timeLossS + trip.departDelayS);
    stops += trip.stops;
  }
  const sortedS = Float32Array.from(delaysS).sort();
  const quantile = (_: number, n: number): number =>
    sortedS[Math.floor(((n + 0.5) * sortedS.length) / QUANTILES)] ?? 0;
  return {
    meanStops: stops / Math.max(delaysS.length, 1),
    delayQuantilesS: new Float32Array(QUANTILES).map(quantile),
  };
}

export class Meter {
  private readonly measures: Measures;
  private queueMS = 0;

  constructor(private readonly simulation: Simulation) {
    this.measures = new Measures(simulation, {
      onLinkInterval: ({ meanQueueM, durationS }) => (this.queueMS += meanQueueM * durationS),
    });
  }

  observe(): void {
    this.measures.observe();
  }

  finish(): RunMeasures {
    const measured = this.measures.finish();
    return {
      ...tripMeasures(this.simulation),
      meanQueueM: this.queueMS / (measured.durationS || 1),
      co2Kg: measured.travel.co2Kg,
      approaches: approachesOf(this.simulation, measured),
    };
  }
}

export function linkDelaysS(simulation: Simulation): Float64Array {
  const { links, linkIndex, movementFrom } = simulation.roads.compiled;
  const [{ delayS }, pendingS] = [simulation.movementTotals(), simulation.pendingDelaysS()];
  const totalsS = new Float64Array(links.length);
  movementFrom.forEach((link, m) => (totalsS[link] += delayS[m] + pendingS[m]));
  for (const { from, departDelayS } of simulation.trips()) totalsS[linkIndex.get(from)!] += departDelayS;
  return totalsS;
}

import { InputError, SECONDS_PER_HOUR } from '@cellway/base';
import {
  type LinkTotals,
  type Simulation,
  summariseTrips,
  type TrafficSummary,
  type TripResult,
} from '@cellway/engine';
import { summariseNetwork } from '@cellway/network';
import { Approaches } from './approaches.ts';
import { type JunctionMeasures, measureJunctions } from './junctions.ts';
import { type LinkInterval, linkIntervals } from './link-intervals.ts';
import { MotorwayDensity, type SavedDensity } from './motorway-density.ts';
import { Queues, type SavedQueues } from './queues.ts';
import {
  growth,
  type Reading,
  readTotals,
  restoreReading,
  type SavedReading,
  saveReading,
} from './readings.ts';
import { type NamedRoute, routeLine } from './route-line.ts';
import { type RouteTime, RouteTimer } from './route-times.ts';
import { ContourMeter, type SavedContour, type SpeedContour } from './speed-contour.ts';
import {
  type NetworkInterval,
  type SavedTravel,
  type Sums,
  type Travel,
  travelBetween,
  TravelMeter,
} from './travel.ts';

/** Queues, densities and contours are sampled this often. */
const SAMPLE_S = 4;
const NETWORK_INTERVAL_S = 60;
const LINK_INTERVAL_S = 900;

export interface MeasurePlan {
  /** From the scenario's start; left out of every measure. */
  warmUpS?: number;
  /** Of links and routes; 15 minutes unless given. */
  intervalS?: number;
  routes?: NamedRoute[];
}

export interface MeasureOptions extends MeasurePlan {
  /** Takes each link's interval as it ends; none is kept. */
  onLinkInterval?: (interval: LinkInterval) => void;
}

/** The period after the warm-up. */
export interface Measured {
  startS: number;
  durationS: number;
  travel: Travel;
  /** Of those due in the period. */
  trips: TrafficSummary;
  links: LinkTotals;
  /** From the one that causes most loss of time to the least. */
  junctions: JunctionMeasures[];
  /** Minute by minute. */
  network: NetworkInterval[];
  routes: RouteTime[];
  routeIntervals: RouteTime[];
  /** One for each route, minute by minute. */
  contours: SpeedContour[];
}

/** Where the period and its open intervals began, and the intervals that are kept. */
interface Marks<Totals> {
  period: { timeS: number; totals: Totals; sums: Sums };
  links: { timeS: number; totals: Totals };
  network: { timeS: number; sums: Sums };
  networkIntervals: NetworkInterval[];
  routeIntervals: RouteTime[];
}

/** Plain data, which JSON can hold. */
export interface SavedMeasures {
  travel: SavedTravel;
  queues: SavedQueues;
  /** Older checkpoints lack these two, which then begin where the checkpoint ends. */
  density?: SavedDensity;
  contours?: SavedContour[];
  /** Null during the warm-up. */
  marks: Marks<SavedReading> | null;
}

function convertMarks<From, To>(marks: Marks<From>, convert: (totals: From) => To): Marks<To> {
  const { period, links, network, networkIntervals, routeIntervals } = marks;
  return {
    period: { ...period, totals: convert(period.totals) },
    links: { ...links, totals: convert(links.totals) },
    network,
    networkIntervals: [...networkIntervals],
    routeIntervals: [...routeIntervals],
  };
}

/** Watches a run for what engineers read. Make it before the first step, and call `observe` after each. */
export class Measures {
  private readonly approaches: Approaches;
  private readonly queues: Queues;
  private readonly travel: TravelMeter;
  private readonly routes: RouteTimer;
  private readonly density: MotorwayDensity;
  private readonly contours: ContourMeter[];
  private readonly laneKm: number;
  private readonly steps: Record<'warmUp' | 'sample' | 'network' | 'links', number>;
  private marks?: Marks<Reading>;

  constructor(
    private readonly simulation: Simulation,
    private readonly options: MeasureOptions = {},
  ) {
    const { warmUpS = 0, intervalS = LINK_INTERVAL_S, routes = [] } = options;
    if (!(warmUpS >= 0 && intervalS > 0))
      throw new InputError('measures need a warm-up of 0 s or more, and an interval above 0 s');
    const stepsIn = (durationS: number): number => Math.max(Math.round(durationS / simulation.stepS), 1);
    const [sample, network, links] = [SAMPLE_S, NETWORK_INTERVAL_S, intervalS].map(stepsIn);
    this.steps = { warmUp: Math.round(warmUpS / simulation.stepS), sample, network, links };
    this.approaches = new Approaches(simulation.roads.compiled);
    this.queues = new Queues(simulation, this.approaches);
    this.travel = new TravelMeter(simulation);
    const lines = routes.map((route) => routeLine(simulation.roads, route));
    this.routes = new RouteTimer(simulation, lines);
    this.contours = lines.map((line) => new ContourMeter(simulation.roads.compiled, line));
    this.density = new MotorwayDensity(simulation, sample * simulation.stepS);
    this.laneKm = laneKmOf(simulation);
    if (this.stepsMeasured >= 0) this.begin();
  }

  observe(): void {
    const { steps, stepsMeasured: step, marks } = this;
    const endsMinute = step % steps.network === 0;
    if (step > 0 && step % steps.sample === 0) this.sample();
    if (step < 0) return;
    if (!marks) return this.begin();
    if (endsMinute) this.closeNetworkInterval(marks);
    if (step % steps.links === 0) this.closeLinkInterval(marks, readTotals(this.simulation));
  }

  /** Ends the open intervals. A run that ended in its warm-up has a period of no length. */
  finish(): Measured {
    const { simulation, travel } = this;
    if (!this.marks) this.begin();
    const marks = this.marks!;
    const [totals, startS] = [readTotals(simulation), marks.period.timeS];
    if (simulation.timeS > marks.network.timeS) this.closeNetworkInterval(marks);
    if (simulation.timeS > marks.links.timeS) this.closeLinkInterval(marks, totals);
    const [grown, durationS] = [growth(marks.period.totals, totals), simulation.timeS - startS];
    return {
      startS,
      durationS,
      travel: travelBetween(marks.period.sums, travel.read()),
      trips: summariseTrips(tripsFrom(simulation, startS)),
      links: grown,
      junctions: measureJunctions(
        simulation.roads.compiled,
        this.approaches,
        grown,
        this.queues,
        this.density.peaks(),
      ),
      network: marks.networkIntervals,
      routes: this.routes.times(grown, startS, durationS),
      routeIntervals: marks.routeIntervals,
      contours: this.contours.map(({ contour }) => contour),
    };
  }

  /** Call it before `finish`, so that a resumed run goes on with its open intervals. */
  save(): SavedMeasures {
    const marks = this.marks ? convertMarks(this.marks, saveReading) : null;
    return {
      travel: { sums: this.travel.read() },
      queues: this.queues.save(),
      density: this.density.save(),
      contours: this.contours.map((meter) => meter.save()),
      marks,
    };
  }

  /** For a simulation that was restored to the same moment, with the same plan. */
  restore({ travel, queues, density = [], contours = [], marks }: SavedMeasures): void {
    this.travel.restore(travel);
    this.queues.restore(queues);
    this.density.restore(density);
    contours.forEach((saved, i) => this.contours[i].restore(saved));
    this.marks = marks ? convertMarks(marks, restoreReading) : undefined;
  }

  /** Negative during the warm-up. */
  private get stepsMeasured(): number {
    const { timeS, stepS, setup } = this.simulation;
    return Math.round((timeS - setup.startS) / stepS) - this.steps.warmUp;
  }

  private sample(): void {
    const frame = this.simulation.vehicles();
    for (const meter of [this.queues, this.density, ...this.contours]) meter.sample(frame);
  }

  private begin(): void {
    const [timeS, totals, sums] = [this.simulation.timeS, readTotals(this.simulation), this.travel.read()];
    this.marks = {
      period: { timeS, totals, sums },
      links: { timeS, totals },
      network: { timeS, sums },
      networkIntervals: [],
      routeIntervals: [],
    };
  }

  private closeNetworkInterval(marks: Marks<Reading>): void {
    const { timeS } = this.simulation;
    const { waiting } = this.simulation.travelTotals();
    const [startS, sums] = [marks.network.timeS, this.travel.read()];
    const [travel, durationS] = [travelBetween(marks.network.sums, sums), timeS - startS];
    const hours = durationS / SECONDS_PER_HOUR;
    marks.networkIntervals.push({
      startS,
      durationS,
      ...travel,
      driving: travel.vehicleHours / hours,
      densityPerLaneKm: travel.vehicleHours / hours / this.laneKm,
      flowPerLaneH: travel.vehicleKm / hours / this.laneKm,
      waiting,
    });
    for (const meter of this.contours) meter.closeInterval(startS, durationS);
    marks.network = { timeS, sums };
  }

  private closeLinkInterval(marks: Marks<Reading>, totals: Reading): void {
    const { timeS, roads } = this.simulation;
    const [startS, grown] = [marks.links.timeS, growth(marks.links.totals, totals)];
    const { onLinkInterval } = this.options;
    const period = { startS, durationS: timeS - startS, cellM: roads.physics.cellM };
    if (onLinkInterval)
      for (const one of linkIntervals(roads.compiled.links, grown, this.queues, period)) onLinkInterval(one);
    marks.routeIntervals.push(...this.routes.times(grown, startS, period.durationS));
    marks.links = { timeS, totals };
    this.queues.beginInterval();
  }
}

/** The summary's figure includes junctions, but is too coarse for a very small network. */
function laneKmOf({ setup, roads }: Simulation): number {
  const linksM = roads.compiled.links.reduce((sum, link) => sum + link.lengthM * link.lanes.length, 0);
  return Math.max(summariseNetwork(setup.network).laneKm, linksM / 1000);
}

function* tripsFrom(simulation: Simulation, startS: number): Iterable<TripResult> {
  for (const trip of simulation.trips()) if (trip.plannedS >= startS) yield trip;
}

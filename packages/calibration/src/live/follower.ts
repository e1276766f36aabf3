import { forCaller, InputError, Notices, optionName, Purpose, round, uniformStream } from '@cellway/base';
import type { Journey } from '@cellway/demand';
import { Roads, Simulation } from '@cellway/engine';
import type { Count, DetectorSite } from '@cellway/formats';
import type { Scenario } from '@cellway/scenario';
import { endS, sumOf } from '../counts/series.ts';
import { priorOf } from '../demand/candidates.ts';
import { Routes } from '../demand/routes.ts';
import { type PlacedDetector, placeDetectors } from '../placing/place-detectors.ts';
import { knownSites, PARTIAL } from '../survey/survey.ts';
import { emptyTally, type Tally, Valve } from './valve.ts';

/** A stretch of time in which no count began or ended. */
export interface FollowedInterval {
  startS: number;
  endS: number;
  /** Those that had a count. */
  detectors: (Tally & { id: string })[];
}

/** The loops keep one running count. */
const ENDLESS_S = Number.MAX_SAFE_INTEGER;
/** A row this far ahead of the run has a wrong date, and would cost hours to reach. */
const LONGEST_LEAP_S = 7 * 86_400;

/** An added vehicle goes on as one of the trips that pass the place would. */
function journeysFrom(
  routes: Routes,
  place: PlacedDetector,
  random: () => number,
): () => (Journey & { route: string[] }) | undefined {
  const onward = routes.passages(place).map(({ route, hops }) => {
    const { journey, weight } = routes.candidates[route];
    const { to, arrivalPositionM } = journey;
    return {
      weight,
      journey: {
        from: place.link,
        to,
        route: journey.route.slice(hops),
        departPositionM: place.positionM,
        arrivalPositionM,
      },
    };
  });
  const total = sumOf(onward, ({ weight }) => weight);
  return () => {
    let rest = random() * total;
    return onward.find(({ weight }) => (rest -= weight) < 0)?.journey;
  };
}

function steerable(scenario: Scenario, sites: readonly DetectorSite[], notices: Notices): PlacedDetector[] {
  // A table stands alone, or its loops would be added to the scenario's on the same spot.
  const { placed, unplaced } = placeDetectors(
    scenario.network,
    sites.length > 0 ? sites : [...knownSites(scenario, []).values()],
  );
  for (const { id } of unplaced) notices.add('detectors not followed, as they match no link', id);
  const links = placed.filter(({ id, isPartial, toLink }) => {
    if (toLink || isPartial)
      notices.add(`detectors not followed (${toLink ? 'it counts a turn' : PARTIAL})`, id);
    return !toLink && !isPartial;
  });
  if (links.length > 0) return links;
  throw new InputError(
    `no detector has a place on the network; give their places with ${forCaller('`sites`', optionName('detectors'))}`,
  );
}

/**
 * A run that tracks counts as they come, by adding and removing vehicles at the detectors.
 * It agrees with them by force, so their agreement validates nothing.
 */
export class Follower {
  readonly simulation: Simulation;
  readonly notices = new Notices();
  private readonly valves: Valve[];
  /** By the ids in the stream: the counts that the run has not passed. */
  private readonly pending: Map<string, Count[]>;
  private readonly sums = new Map<string, Tally>();

  constructor(
    scenario: Scenario,
    { sites = [], seed = 1 }: { sites?: readonly DetectorSite[]; seed?: number } = {},
  ) {
    const places = steerable(scenario, sites, this.notices);
    const roads = new Roads(scenario.network, scenario.model);
    const prior = priorOf(scenario, roads, {
      loops: places,
      startS: 0,
      endS: Infinity,
      seed,
      notices: new Notices(),
    });
    const [routes, random] = [
      new Routes(roads.compiled, prior.candidates),
      uniformStream(seed, Purpose.Entry),
    ];
    this.valves = places.map((place) => new Valve(place, journeysFrom(routes, place, random)));
    this.pending = new Map(places.flatMap(({ members }) => members.map((id) => [id, []])));
    const detectors = places.map(({ id, link, positionM }) => ({
      id,
      link,
      positionM,
      intervalS: ENDLESS_S,
    }));
    this.simulation = new Simulation({ ...scenario, detectors }, { seed, roads });
  }

  /** Runs on as far as the counts are complete: to where every detector has reported, or a later interval has begun. */
  *receive(counts: readonly Count[]): Iterable<FollowedInterval> {
    for (const count of counts) this.accept(count);
    const series = [...this.pending.values()];
    const latest = (own: Count[], time: (count: Count) => number): number =>
      own.reduce((most, count) => Math.max(most, time(count)), 0);
    const reportedS = series.reduce((least, own) => Math.min(least, latest(own, endS)), Infinity);
    yield* this.runTo(
      Math.max(
        reportedS,
        latest(series.flat(), ({ startS }) => startS),
      ),
    );
  }

  /** Runs on through the counts that are left, once the stream has ended. */
  finish(): Iterable<FollowedInterval> {
    return this.runTo(Infinity);
  }

  totals(): FollowedInterval['detectors'] {
    return [...this.sums].map(([id, tally]) => ({ id, ...tally, observed: round(tally.observed, 1) }));
  }

  private accept(count: Count): void {
    const [own, { timeS }] = [this.pending.get(count.detector), this.simulation];
    if (!own) this.notices.add('rows left out, as their detector has no place', count.detector);
    else if (endS(count) <= timeS)
      this.notices.add('rows left out, as the run had passed their time', count.detector);
    else if (count.startS > Math.max(timeS, own.at(-1)?.startS ?? 0) + LONGEST_LEAP_S)
      this.notices.add('rows left out, as they lie over a week ahead', count.detector);
    else {
      if (count.count === null)
        this.notices.add('intervals not followed, as they are blank or flagged', count.detector);
      own.push(count);
    }
  }

  private *runTo(limitS: number): Iterable<FollowedInterval> {
    for (;;) {
      const startS = this.simulation.timeS;
      let nextS = Infinity;
      for (const [id, own] of this.pending) {
        const ahead = own.filter((count) => endS(count) > startS);
        this.pending.set(id, ahead);
        for (const count of ahead)
          nextS = Math.min(nextS, count.startS > startS ? count.startS : endS(count));
      }
      if (nextS === Infinity || nextS > limitS) return;
      for (const valve of this.valves) valve.aim(this.pending, startS);
      while (this.simulation.timeS < nextS) this.step();
      const detectors = this.closeTallies();
      if (detectors.length > 0) yield { startS, endS: nextS, detectors };
    }
  }

  private step(): void {
    const { simulation, valves } = this;
    for (const valve of valves) valve.regulate(simulation);
    simulation.step();
    simulation.detectorCounts().forEach(({ count }, i) => valves[i].record(count, simulation.stepS));
  }

  private closeTallies(): FollowedInterval['detectors'] {
    return this.valves
      .filter(({ ratePerS }) => ratePerS !== undefined)
      .map((valve) => {
        const [{ id }, { tally }] = [valve.place, valve];
        const sum = this.sums.get(id) ?? emptyTally();
        for (const name of ['observed', 'simulated', 'added', 'removed'] as const) sum[name] += tally[name];
        this.sums.set(id, sum);
        valve.tally = emptyTally();
        return { id, ...tally, observed: round(tally.observed, 1) };
      });
  }
}

// The whole trips that a fit chooses among.
import { type Departure, drawTimetable, type Journey, type Trip } from '@cellway/demand';
import type { Roads } from '@cellway/engine';
import { Notices, Purpose, round, uniformStream } from '@cellway/base';
import { type ClassMask, classMask, type CompiledNetwork, findMovement, groupBy } from '@cellway/network';
import type { Scenario } from '@cellway/scenario';
import { sumOf } from '../counts/series.ts';
import type { Loop } from '../survey/survey.ts';
import { weighByEdges } from './map-edges.ts';
import { OPINIONS, RouteChoice } from './route-choice.ts';

export interface Candidate {
  /** With its route, and with positions that are no longer left to chance. */
  journey: Journey & { route: string[] };
  type: string;
  movements: Int32Array;
  /** Its share of the prior demand. */
  weight: number;
}

export interface Prior {
  candidates: Candidate[];
  /** Buses, and trips with halts, keep their times. */
  timetabled: Trip[];
  /** The scenario had trips of its own. */
  isGiven: boolean;
}

const DRAWS = { perLink: 3, least: 4000, most: 60_000 };
/** Beside a given demand, drawn trips only fill its gaps. */
const DRAWN_SHARE = 0.1;
/** A loop that few likely trips pass gets some that go a little out of their way. */
const ROUTES_PER_LOOP = 24;
const TRIES_PER_LOOP = 30;
const DETOUR_WEIGHT = 0.1;
const CAR = classMask('car');
const TOWN_CLASSES = classMask('car', 'van', 'lorry', 'bus');

class CandidateDraft {
  readonly compiled: CompiledNetwork;
  readonly choice: RouteChoice;
  readonly random: () => number;
  readonly byRoute = new Map<string, Candidate>();

  constructor(
    readonly roads: Roads,
    seed: number,
  ) {
    this.compiled = roads.compiled;
    this.choice = new RouteChoice(roads, seed);
    this.random = uniformStream(seed, Purpose.Layout);
  }

  linksOf({ from, via = [], to }: Journey): number[] {
    return [from, ...via, to].map((id) => this.compiled.linkIndex.get(id)!);
  }

  /** With no type, the usual mix where all of it may drive the route. */
  add(journey: Journey, movements: number[], weight: number, givenType?: string): void {
    const { links, movementTo, movementAllow } = this.compiled;
    const key = `${givenType} ${journey.from} ${movements.join()}`;
    const known = this.byRoute.get(key);
    if (known) return void (known.weight += weight);
    const route = [journey.from, ...movements.map((m) => links[movementTo[m]].id)];
    const isOpen =
      movements.length > 0 && movements.every((m) => (movementAllow[m] & TOWN_CLASSES) === TOWN_CLASSES);
    const departPositionM = this.fixed(journey.departPositionM, journey.from);
    const arrivalPositionM = this.fixed(journey.arrivalPositionM, journey.to);
    this.byRoute.set(key, {
      journey: { ...journey, via: undefined, route, departPositionM, arrivalPositionM },
      type: givenType ?? (isOpen ? 'town' : 'car'),
      movements: Int32Array.from(movements),
      weight,
    });
  }

  private fixed(positionM: Journey['departPositionM'], link: string): number | undefined {
    const { lengthM } = this.compiled.network.graph.getEdgeAttributes(link);
    return positionM === 'random' ? round(this.random() * lengthM, 0) : positionM;
  }
}

function addDrawn(draft: CandidateDraft, totalWeight: number): void {
  const { choice, roads, random } = draft;
  const draws = Math.min(Math.max(DRAWS.perLink * roads.compiled.links.length, DRAWS.least), DRAWS.most);
  const journeys: Journey[] = [];
  while (journeys.length < draws) {
    const journey = roads.gravity.draw(CAR, random);
    if (!journey) break;
    journeys.push(journey);
  }
  const weights = weighByEdges(roads.compiled, journeys);
  for (let opinion = 0; opinion < OPINIONS; opinion++) {
    choice.adopt(opinion, CAR);
    for (let i = opinion; i < journeys.length; i += OPINIONS) {
      const movements = choice.find(draft.linksOf(journeys[i]));
      if (movements) draft.add(journeys[i], movements, totalWeight * weights[i]);
    }
  }
}

function followed(
  { compiled }: CandidateDraft,
  route: readonly string[],
  allowed: ClassMask,
): number[] | undefined {
  const links = route.map((id) => compiled.linkIndex.get(id)!);
  const movements = links.slice(1).map((link, i) => findMovement(compiled, links[i], link));
  return movements.every((m) => m >= 0 && compiled.movementAllow[m] & allowed) ? movements : undefined;
}

type GivenTrip = Omit<Departure, 'type'> & { type: string; vehicleClass: ClassMask };

function addGiven(draft: CandidateDraft, trips: readonly GivenTrip[], notices: Notices): void {
  const groups = groupBy(trips, ({ key, vehicleClass }) => [
    vehicleClass * OPINIONS + ((key >>> 4) % OPINIONS),
  ]);
  for (const [group, own] of groups) {
    if (own.some(({ journey }) => !journey.route)) draft.choice.adopt(group % OPINIONS, own[0].vehicleClass);
    for (const { id, journey, type, vehicleClass } of own) {
      const movements = journey.route
        ? followed(draft, journey.route, vehicleClass)
        : draft.choice.find(draft.linksOf(journey));
      if (movements) draft.add(journey, movements, (1 - DRAWN_SHARE) / trips.length, type);
      else notices.add('given trips left out, as they have no route', id);
    }
  }
}

/** The least roundabout way through a loop, of those between a few likely places. */
function addWayThrough(draft: CandidateDraft, through: number[], weight: number): void {
  const { choice, roads, random, compiled } = draft;
  let best: { journey: Journey; movements: number[]; detour: number } | undefined;
  const lengthM = (movements: number[]): number =>
    1 + sumOf(movements, (m) => compiled.links[compiled.movementTo[m]].lengthM);
  for (let i = 0; i < TRIES_PER_LOOP; i++) {
    const journey = roads.gravity.draw(CAR, random);
    if (!journey) return;
    const [from, to] = draft.linksOf(journey);
    const movements = choice.find([from, ...through, to]);
    if (!movements || new Set(movements).size < movements.length) continue;
    const detour = lengthM(movements) / lengthM(choice.find([from, to]) ?? movements);
    if (!best || detour < best.detour) best = { journey, movements, detour };
  }
  if (best) draft.add(best.journey, best.movements, weight / best.detour);
}

function addWaysThroughLoops(draft: CandidateDraft, loops: readonly Pick<Loop, 'link' | 'toLink'>[]): void {
  const { compiled, byRoute } = draft;
  const [starting, turning] = [
    new Int32Array(compiled.links.length),
    new Int32Array(compiled.movementTo.length),
  ];
  for (const { movements } of byRoute.values()) for (const m of movements) turning[m]++;
  turning.forEach((count, m) => (starting[compiled.movementTo[m]] += count));
  const lonely = loops
    .map(({ link, toLink }) => (toLink ? [link, toLink] : [link]).map((id) => compiled.linkIndex.get(id)!))
    .filter(
      ([link, next]) =>
        (next === undefined ? starting[link] : turning[findMovement(compiled, link, next)]) < ROUTES_PER_LOOP,
    );
  const weight = DETOUR_WEIGHT / Math.max(byRoute.size, 1);
  for (let opinion = 0; opinion < OPINIONS && lonely.length > 0; opinion++) {
    draft.choice.adopt(opinion, CAR);
    for (const through of lonely)
      for (let i = 0; i < ROUTES_PER_LOOP / OPINIONS; i++) addWayThrough(draft, through, weight);
  }
}

function givenTrips({ demand }: Scenario, roads: Roads, seed: number): GivenTrip[] {
  const { departures, types } = drawTimetable(
    { ...demand, generated: [] },
    { seed, startS: 0, gravity: () => roads.gravity, notices: new Notices() },
  );
  return departures.map((trip) => {
    const { id, vehicleClass } = types[trip.type];
    return { ...trip, type: id, vehicleClass: classMask(vehicleClass) };
  });
}

export interface PriorOptions {
  loops: readonly Pick<Loop, 'link' | 'toLink'>[];
  startS: number;
  endS: number;
  seed: number;
  notices: Notices;
}

/** The scenario's own trips, those of the period if it has any, and trips drawn from its streets. */
export function priorOf(
  scenario: Scenario,
  roads: Roads,
  { loops, startS, endS, seed, notices }: PriorOptions,
): Prior {
  const isDue = ({ departS }: GivenTrip): boolean => departS >= startS && departS < endS;
  const keepsTime = ({ journey, vehicleClass }: GivenTrip): boolean =>
    Boolean(journey.stops?.length) || vehicleClass === classMask('bus');
  const given = givenTrips(scenario, roads, seed);
  const [fixed, free] = [given.filter(keepsTime), given.filter((trip) => !keepsTime(trip))];
  for (const { id } of fixed.filter((trip) => !isDue(trip)))
    notices.add('buses and trips with halts left out, as they depart outside the period', id);
  const pattern = free.some(isDue) ? free.filter(isDue) : free;
  if (pattern.length > 0 && !free.some(isDue))
    notices.add('the given demand is for another time of day; only its routes were used');
  const draft = new CandidateDraft(roads, seed);
  addGiven(draft, pattern, notices);
  addDrawn(draft, draft.byRoute.size > 0 ? DRAWN_SHARE : 1);
  addWaysThroughLoops(draft, loops);
  return {
    candidates: [...draft.byRoute.values()],
    timetabled: fixed.filter(isDue).map(({ id, departS, type, journey }) => ({ id, departS, type, journey })),
    isGiven: pattern.length > 0,
  };
}

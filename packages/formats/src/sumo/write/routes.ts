import {
  type Demand,
  type Flow,
  type Journey,
  type Mix,
  STANDARD_TYPES,
  type Stop,
  TOWN_MIX,
  type Trip,
  type VehicleType,
} from '@cellway/demand';
import type { Notices } from '@cellway/base';
import { SUMO_CLASS } from '../classes.ts';
import { Ids } from './ids.ts';
import { element, type Values, xmlFile } from './xml.ts';

/** SUMO reads a route file as the run goes on, so departures must come in order. */
interface Departure {
  timeS: number;
  text: string;
}

/** SUMO refuses 0. */
const LEAST_TAU_S = 0.01;

function typeElement(type: VehicleType, id: string): string {
  const { speedFactorRange: range, timeGapS } = type;
  return element('vType', {
    id,
    vClass: SUMO_CLASS[type.vehicleClass],
    length: type.lengthM,
    minGap: type.standstillGapM,
    maxSpeed: type.maxSpeedMs,
    speedFactor: range
      ? `normc(${[type.speedFactor, type.speedDeviation, ...range].join()})`
      : type.speedFactor,
    speedDev: type.speedDeviation,
    accel: type.accelerationMs2,
    decel: type.brakingMs2,
    emergencyDecel: type.emergencyBrakingMs2,
    tau: timeGapS === undefined ? undefined : Math.max(timeGapS, LEAST_TAU_S),
  });
}

/** The types and mixes that are used, the built-in ones among them. */
function typeElements(demand: Demand, notices: Notices): { elements: string[]; ids: Ids } {
  const used = new Set([...demand.trips, ...demand.flows].map(({ type }) => type));
  const builtIn: Record<string, Mix> = demand.types.some((type) => type.id === 'town')
    ? {}
    : { town: TOWN_MIX };
  const mixes = Object.entries<Mix>({ ...builtIn, ...demand.mixes }).filter(([id]) => used.has(id));
  for (const [id, mix] of mixes) {
    used.delete(id);
    for (const member of Object.keys(mix)) used.add(member);
  }
  const known = new Map([...Object.values(STANDARD_TYPES), ...demand.types].map((type) => [type.id, type]));
  const types = [...known.values()].filter((type) => used.has(type.id));
  const ids = new Ids([...types.map((type) => type.id), ...mixes.map(([id]) => id)], notices);
  const distributions = mixes.map(([id, mix]) =>
    element('vTypeDistribution', {
      id: ids.of(id),
      vTypes: Object.keys(mix)
        .map((member) => ids.of(member))
        .join(' '),
      probabilities: Object.values(mix).join(' '),
    }),
  );
  return { elements: [...types.map((type) => typeElement(type, ids.of(type.id))), ...distributions], ids };
}

function stopElement({ link, lane, positionM, durationS, untilS }: Stop, links: Ids): string {
  const place = lane === undefined ? { edge: links.of(link) } : { lane: links.lane(link, lane) };
  return element('stop', {
    ...place,
    endPos: positionM,
    friendlyPos: 'true',
    duration: durationS,
    until: untilS,
  });
}

function journeyElement(name: 'trip' | 'flow', values: Values, journey: Journey, links: Ids): string {
  const list = (ids: readonly string[] = []): string | undefined =>
    ids.map((id) => links.of(id)).join(' ') || undefined;
  const stops = (journey.stops ?? []).map((stop) => stopElement(stop, links));
  const entering = {
    ...values,
    departLane: journey.departLane ?? 'best',
    departPos: journey.departPositionM,
    departSpeed: journey.departSpeedMs ?? 'max',
    arrivalPos: journey.arrivalPositionM,
  };
  if (journey.route)
    return element(name === 'trip' ? 'vehicle' : name, entering, [
      element('route', { edges: list(journey.route) }),
      ...stops,
    ]);
  return element(
    name,
    { ...entering, from: links.of(journey.from), to: links.of(journey.to), via: list(journey.via) },
    stops,
  );
}

/** A SUMO flow has one way, so each journey gets a flow of its share. Regular ones are staggered. */
function splitFlow(flow: Flow): Flow[] {
  const journeys = flow.journeys.filter(({ weight }) => weight > 0);
  const total = journeys.reduce((sum, { weight }) => sum + weight, 0);
  const parts = journeys.map((choice, i): Flow => {
    const perHour = (flow.perHour * choice.weight) / total;
    const lagS = flow.arrivals === 'regular' ? (3600 * i) / journeys.length / perHour : 0;
    const id = journeys.length === 1 ? flow.id : `${flow.id}#${i}`;
    return { ...flow, id, beginS: flow.beginS + lagS, perHour, journeys: [choice] };
  });
  return parts.filter(({ perHour, beginS, endS }) => perHour > 0 && beginS < endS);
}

function flowTiming({ beginS, endS, perHour, arrivals }: Flow): Values {
  if (arrivals === 'poisson') return { begin: beginS, end: endS, period: `exp(${perHour / 3600})` };
  return { begin: beginS, end: endS, vehsPerHour: perHour };
}

export function writeRoutes(demand: Demand, links: Ids, notices: Notices): string {
  const types = typeElements(demand, notices);
  const flows = demand.flows.flatMap(splitFlow);
  const ids = new Ids(
    [...demand.trips, ...flows].map(({ id }) => id),
    notices,
  );
  const identity = ({ id, type }: Trip | Flow): Values => ({ id: ids.of(id), type: types.ids.of(type) });
  const departures: Departure[] = [
    ...demand.trips.map((trip) => ({
      timeS: trip.departS,
      text: journeyElement('trip', { ...identity(trip), depart: trip.departS }, trip.journey, links),
    })),
    ...flows.map((flow) => ({
      timeS: flow.beginS,
      text: journeyElement(
        'flow',
        { ...identity(flow), ...flowTiming(flow) },
        flow.journeys[0].journey,
        links,
      ),
    })),
  ];
  departures.sort((a, b) => a.timeS - b.timeS);
  return xmlFile('routes', {}, [...types.elements, ...departures.map(({ text }) => text)]);
}

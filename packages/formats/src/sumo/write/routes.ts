import type { Demand, Flow, Journey, Halt, Trip } from '@cellway/demand';
import type { Notices } from '@cellway/base';
import { Ids } from './ids.ts';
import type { WrittenTypes } from './types.ts';
import { element, type Values, xmlFile } from './xml.ts';

/** SUMO reads a route file as the run goes on, so departures must come in order. */
interface Departure {
  timeS: number;
  text: string;
}

function stopElement({ link, lane, positionM, durationS, untilS, fromM, speedMs }: Halt, links: Ids): string {
  const place = lane === undefined ? { edge: links.of(link) } : { lane: links.lane(link, lane) };
  return element('stop', {
    ...place,
    startPos: fromM,
    endPos: positionM,
    friendlyPos: 'true',
    duration: speedMs === undefined ? durationS : undefined,
    speed: speedMs,
    until: untilS,
  });
}

function journeyElement(name: 'trip' | 'flow', values: Values, journey: Journey, links: Ids): string {
  const list = (ids: readonly string[] = []): string | undefined => links.list(ids) || undefined;
  const stops = (journey.stops ?? []).map((stop) => stopElement(stop, links));
  const entering = {
    ...values,
    departLane: journey.departLane ?? 'best',
    departPos: journey.departPositionM,
    departSpeed: journey.departSpeedMs ?? 'max',
    arrivalPos: journey.arrivalPositionM,
    speedFactor: journey.speedFactor,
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
  let weightBefore = 0;
  const countUpTo = (weight: number): number => Math.round(((flow.count ?? 0) * weight) / total);
  const parts = journeys.map((choice, i): Flow => {
    const count = flow.count && countUpTo(weightBefore + choice.weight) - countUpTo(weightBefore);
    weightBefore += choice.weight;
    const perHour = (flow.perHour * choice.weight) / total;
    const lagS = flow.arrivals === 'regular' ? (3600 * i) / journeys.length / perHour : 0;
    const id = journeys.length === 1 ? flow.id : `${flow.id}#${i}`;
    return { ...flow, id, beginS: flow.beginS + lagS, perHour, count, journeys: [choice] };
  });
  return parts.filter(({ perHour, count, beginS, endS }) => perHour > 0 && count !== 0 && beginS < endS);
}

/** SUMO 1.15 never gets past an `exp` flow of a very small rate, so a thin flow is a chance in each second. */
const LEAST_EXP_PER_S = 0.05;

/** SUMO takes an end or a number, so a flow with both gets the one that it meets first on average. */
function flowTiming({ beginS, endS, perHour, arrivals, count = Infinity }: Flow): Values {
  const last = count < ((endS - beginS) * perHour) / 3600 ? { number: count } : { end: endS };
  const perS = perHour / 3600;
  const random = perS < LEAST_EXP_PER_S ? { probability: perS } : { period: `exp(${perS})` };
  const rate = arrivals === 'poisson' ? random : { vehsPerHour: perHour };
  return { begin: beginS, ...last, ...rate };
}

export function writeRoutes(demand: Demand, types: WrittenTypes, links: Ids, notices: Notices): string {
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

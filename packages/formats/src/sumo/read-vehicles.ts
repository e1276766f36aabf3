import { type Flow, type Journey, MOST_TRIPS, type Halt, type Trip } from '@cellway/demand';
import { InputError, type Notices } from '@cellway/base';
import { quoted } from '../text/names.ts';
import type { Attributes } from '../xml/read-xml.ts';
import { badValue, idOf, timeOf } from './attributes.ts';
import { Choice } from './choice.ts';
import { countBefore, type FlowTiming, flowTiming, scaledTiming } from './flow-timing.ts';
import { makeJourney, withoutRoute } from './journeys.ts';
import type { Omissions } from './omissions.ts';
import type { SumoConfig } from './read-config.ts';
import type { DistrictReader } from './read-districts.ts';
import { delayStops, type Route } from './read-routes.ts';
import { DEFAULT_TYPE, type TypeReader } from './read-types.ts';
import { Scaling } from './scaling.ts';
import type { SumoNet } from './sumo-net.ts';
import type { Ways } from './ways.ts';

/** A `vehicle`, `trip` or `flow` with what its element holds. */
export interface Vehicle {
  attributes: Attributes;
  routes: Choice<Route> | undefined;
  stops: Halt[];
}

const NOT_MOTOR = 'bicycles, trains and ships';
const OFF_ROAD = 'vehicles whose way leaves the roads';
const EARLY = 'vehicles left out, as they depart before the scenario begins';
const MOST_LISTED_TRIPS = 100_000;
const UNREAD_ENDS = ['XY', 'LonLat'];

/** Turns vehicles into trips and flows. */
export class VehicleReader {
  readonly trips: Trip[] = [];
  readonly flows: Flow[] = [];
  private readonly ids = new Set<string>();
  private readonly motorChoices = new Map<string, Choice<boolean>>();
  private readonly scaling = new Scaling();
  private readonly routedAnew: Choice<boolean>;

  constructor(
    private readonly net: SumoNet,
    private readonly ways: () => Ways,
    private readonly config: SumoConfig,
    private readonly types: TypeReader,
    private readonly districts: DistrictReader,
    private readonly omissions: Omissions,
    private readonly notices: Notices,
  ) {
    const share = config.departureRoutingShare ?? 0;
    this.routedAnew = new Choice<boolean>().add(true, share).add(false, 1 - share);
  }

  addTrip(vehicle: Vehicle): void {
    const { attributes } = vehicle;
    const id = this.claimId('vehicle', attributes);
    if (/^(triggered|containerTriggered|split)$/.test(attributes.depart ?? ''))
      return this.omissions.add('vehicles that wait for a passenger');
    const departS = attributes.depart === 'begin' ? this.config.beginS : timeOf(attributes, 'depart');
    const scale = this.scaleOf(attributes);
    if (this.trips.length + scale > MOST_TRIPS) throw badValue('the scale', String(scale), 'a smaller one');
    const copies = departS < this.config.beginS ? 1 : this.scaling.copiesOfNext(scale);
    for (let copy = 0; copy < copies; copy++)
      this.addDeparture(copy === 0 ? id : id + this.config.scaleSuffix + copy, departS, vehicle, 0);
  }

  addFlow(vehicle: Vehicle): void {
    const id = this.claimId('flow', vehicle.attributes);
    const timing = scaledTiming(
      flowTiming(vehicle.attributes, this.config),
      this.scaleOf(vehicle.attributes),
    );
    if (this.differEach(vehicle)) return this.addEach(id, timing, vehicle);

    const type = vehicle.attributes.type ?? DEFAULT_TYPE;
    const [count, motorShare] = [countBefore(timing, Infinity), this.types.motorShare(type)];
    this.omissions.add(NOT_MOTOR, Math.round(count * (1 - motorShare)));
    if (motorShare === 0 || count === 0 || this.hasUnreadEnds(vehicle, count)) return;
    const journeys = this.journeysOf(vehicle);
    const roadShare =
      journeys.reduce((sum, { weight }) => sum + weight, 0) / (vehicle.routes?.totalWeight ?? 1);
    this.omissions.add(OFF_ROAD, Math.round(count * motorShare * (1 - roadShare)));
    const beginS = this.firstDepartureS(id, timing);
    const flow = { id, type, ...timing, beginS, perHour: timing.perHour * motorShare * roadShare, journeys };
    if (flow.count !== undefined)
      flow.count = Math.round((count - countBefore(timing, beginS)) * motorShare * roadShare);
    if (flow.perHour > 0 && beginS < timing.endS) this.flows.push(flow);
  }

  private scaleOf({ type }: Attributes): number {
    return this.config.scale * this.types.scaleOf(type || DEFAULT_TYPE);
  }

  /** Whether a flow's vehicles have ends or a timetable of their own. */
  private differEach({ attributes, routes, stops }: Vehicle): boolean {
    const allStops = [...stops, ...(routes?.options.flatMap(({ value }) => value.stops) ?? [])];
    return (
      allStops.some((stop) => stop.untilS !== undefined) ||
      [attributes.departEdge, attributes.arrivalEdge].includes('random') ||
      (!routes && this.districts.isDrawn(attributes))
    );
  }

  private journeysOf(vehicle: Vehicle): Flow['journeys'] {
    const routes = vehicle.routes?.options ?? [{ value: undefined, weight: 1 }];
    return routes.flatMap(({ value, weight }) => {
      const journey = this.journeyOf(vehicle, value, 0, 0);
      if (!journey?.route) return journey ? [{ journey, weight }] : [];
      return this.routedAnew.options.map(({ value: isAnew, weight: share }) => {
        return { journey: isAnew ? withoutRoute(journey) : journey, weight: weight * share };
      });
    });
  }

  private claimId(kind: string, attributes: Attributes): string {
    const id = idOf(attributes);
    const key = kind === 'flow' ? ` ${id}` : id;
    if (this.ids.has(key)) throw new InputError(`there are two ${kind}s ${quoted(id)}; rename one`);
    this.ids.add(key);
    return id;
  }

  private firstDepartureS(id: string, timing: FlowTiming): number {
    const early = countBefore(timing, this.config.beginS);
    if (early === 0) return timing.beginS;
    this.notices.add(EARLY, id, early);
    return timing.arrivals === 'poisson'
      ? this.config.beginS
      : Math.max(timing.beginS + (3600 * early) / timing.perHour, this.config.beginS);
  }

  /** They depart evenly. */
  private addEach(id: string, timing: FlowTiming, vehicle: Vehicle): void {
    const count = countBefore(timing, Infinity);
    if (count > MOST_LISTED_TRIPS) throw badValue('the size of the flow', String(count), 'it fewer vehicles');
    for (let i = 0; i < count; i++) {
      const laterS = (3600 * i) / timing.perHour;
      const attributes = { ...vehicle.attributes, id: `${id}.${i}` };
      this.addDeparture(attributes.id, timing.beginS + laterS, { ...vehicle, attributes }, laterS);
    }
  }

  private addDeparture(id: string, departS: number, vehicle: Vehicle, laterS: number): void {
    const type = vehicle.attributes.type ? idOf(vehicle.attributes, 'type') : DEFAULT_TYPE;
    if (!this.drawsMotorVehicle(type)) return this.omissions.add(NOT_MOTOR);
    if (departS < this.config.beginS) return this.notices.add(EARLY, id);
    if (this.hasUnreadEnds(vehicle, 1)) return;
    const journey = this.journeyOf(vehicle, vehicle.routes?.draw(), departS, laterS);
    if (!journey) return this.omissions.add(OFF_ROAD);
    const isAnew = this.config.departureRoutingShare && journey.route && this.routedAnew.draw();
    this.trips.push({ id, departS, type, journey: isAnew ? withoutRoute(journey) : journey });
  }

  private drawsMotorVehicle(type: string): boolean {
    let choice = this.motorChoices.get(type);
    if (!choice) {
      const share = this.types.motorShare(type);
      this.motorChoices.set(type, (choice = new Choice<boolean>().add(true, share).add(false, 1 - share)));
    }
    return choice.draw();
  }

  private hasUnreadEnds({ attributes, routes }: Vehicle, count: number): boolean {
    const isUnread = (end: string): boolean =>
      attributes[end] === undefined && UNREAD_ENDS.some((kind) => attributes[end + kind] !== undefined);
    if (routes || !(isUnread('from') || isUnread('to'))) return false;
    this.omissions.add('trips between coordinates, which duarouter can route first', count);
    return true;
  }

  private journeyOf(
    vehicle: Vehicle,
    route: Route | undefined,
    departS: number,
    laterS: number,
  ): Journey | undefined {
    const routeStops = delayStops(route?.stops ?? [], route?.isOwn ? laterS : departS);
    const stops = routeStops.concat(delayStops(vehicle.stops, laterS));
    const vehicleClass = this.types.classOf(vehicle.attributes.type || DEFAULT_TYPE);
    const attributes = route
      ? vehicle.attributes
      : this.districts.withEdges(vehicle.attributes, vehicleClass);
    return (
      attributes && makeJourney(attributes, route, stops, { net: this.net, ways: this.ways, vehicleClass })
    );
  }
}

import { InputError } from '@cellway/base';
import type { Attributes, XmlHandler } from '../xml/read-xml.ts';
import { textOf } from './attributes.ts';
import type { Choice } from './choice.ts';
import type { DistrictReader } from './read-districts.ts';
import { type PlaceReader, STOPPING_PLACES } from './read-places.ts';
import type { ProgramReader } from './read-programs.ts';
import type { RerouterReader } from './read-rerouters.ts';
import type { Route, RouteReader } from './read-routes.ts';
import type { ScheduleReader } from './read-schedules.ts';
import type { SignReader } from './read-signs.ts';
import type { TypeReader } from './read-types.ts';
import type { Vehicle, VehicleReader } from './read-vehicles.ts';
import type { Survey } from './support/survey.ts';

export interface Readers {
  survey: Survey;
  programs: ProgramReader;
  schedules: ScheduleReader;
  types: TypeReader;
  routes: RouteReader;
  places: PlaceReader;
  districts: DistrictReader;
  vehicles: VehicleReader;
  signs: SignReader;
  rerouters: RerouterReader;
}

/** Reads a route file or an additional file; SUMO takes the same elements in both. */
export class AdditionReader implements XmlHandler {
  private vehicle?: Vehicle;
  private interval: Attributes = {};
  /** The depth of the element whose contents are passed over. */
  private skippedDepth = Infinity;

  constructor(
    private readonly readers: Readers,
    private readonly include: (file: string) => void,
  ) {}

  open(name: string, attributes: Attributes, depth: number): void {
    if (depth === 0 && name === 'net') throw new InputError('this is a network; name it as the net-file');
    // A root has any name, but a rerouter may include a file that is one interval.
    if (depth === 0 && name === 'interval') this.openDemand(name, attributes);
    if (depth === 0 || depth > this.skippedDepth) return;
    if (name === 'param') this.readers.programs.open(name, attributes);
    if (!this.readers.survey.admit(name, attributes)) this.skippedDepth = depth;
    else if (!this.openDemand(name, attributes)) this.openRoadside(name, attributes);
  }

  close(name: string, depth: number): void {
    if (depth === this.skippedDepth) return void (this.skippedDepth = Infinity);
    if (depth === 0 || depth > this.skippedDepth) return;
    const { programs, types, routes, signs, rerouters } = this.readers;
    if (name === 'vehicle' || name === 'trip' || name === 'flow') this.closeVehicle(name);
    else if (name === 'route') this.offerRoutes(routes.closeRoute());
    else if (name === 'routeDistribution') this.offerRoutes(routes.closeDistribution());
    else if (name === 'vTypeDistribution') types.closeDistribution();
    else if (name === 'vType') types.closeType();
    else if (name === 'interval') this.interval = {};
    else if (name === 'tlLogic') programs.close();
    else if (name === 'variableSpeedSign') signs.closeSign();
    else if (name === 'rerouter') rerouters.closeRerouter();
  }

  /** False for an element that is no part of the demand. */
  private openDemand(name: string, attributes: Attributes): boolean {
    const { types, routes, districts, rerouters } = this.readers;
    if (name === 'vehicle' || name === 'trip') this.openVehicle(attributes);
    else if (name === 'route') routes.openRoute(attributes, this.vehicle !== undefined);
    else if (name === 'flow') this.openVehicle({ ...this.interval, ...attributes });
    else if (name === 'stop') this.addStop(attributes);
    else if (name === 'routeDistribution') routes.openDistribution(attributes);
    else if (name === 'vTypeDistribution') types.openDistribution(attributes);
    else if (name === 'vType') types.openType(attributes);
    else if (name.startsWith('carFollowing-')) types.addFollowing(attributes);
    else if (name.startsWith('taz')) districts.open(name, attributes);
    else if (name !== 'interval') return false;
    else if (rerouters.isOpen) rerouters.openInterval(attributes);
    else this.interval = { begin: attributes.begin, end: attributes.end };
    return true;
  }

  private openRoadside(name: string, attributes: Attributes): void {
    const { programs, schedules, places, signs, rerouters } = this.readers;
    if (name === 'tlLogic' || name === 'phase') programs.open(name, attributes);
    else if (name === 'WAUT') schedules.openWaut(attributes);
    else if (name === 'wautSwitch') schedules.addSwitch(attributes);
    else if (name === 'wautJunction') schedules.addJunction(attributes);
    else if (name === 'e1Detector' || name === 'inductionLoop') places.addLoop(attributes);
    else if (STOPPING_PLACES.includes(name)) places.addStoppingPlace(name, attributes);
    else if (name === 'variableSpeedSign') signs.openSign(attributes);
    else if (name === 'step') signs.addStep(attributes);
    else if (name === 'rerouter') rerouters.openRerouter(attributes);
    else if (name.endsWith('Reroute')) rerouters.addAction(name, attributes);
    else if (name === 'include') this.include(textOf(attributes, 'href'));
    if (attributes.file && (name === 'variableSpeedSign' || name === 'rerouter'))
      this.include(attributes.file);
  }

  private openVehicle(attributes: Attributes): void {
    if (this.vehicle) throw new InputError('a vehicle stands inside another; close the first');
    const routes = attributes.route ? this.readers.routes.choiceOf(attributes.route) : undefined;
    this.vehicle = { attributes, routes, stops: [] };
  }

  private closeVehicle(name: string): void {
    const vehicle = this.vehicle!;
    this.vehicle = undefined;
    if (
      name === 'vehicle' &&
      !vehicle.routes &&
      !Object.keys(vehicle.attributes).some((key) => key.startsWith('from'))
    )
      throw new InputError('the vehicle has no route; give it one, or make it a <trip>');
    if (name === 'flow') this.readers.vehicles.addFlow(vehicle);
    else this.readers.vehicles.addTrip(vehicle);
  }

  private offerRoutes(routes: Choice<Route> | undefined): void {
    if (this.vehicle && routes) this.vehicle.routes = routes;
  }

  private addStop(attributes: Attributes): void {
    (this.readers.routes.route ?? this.vehicle)?.stops.push(...this.readers.places.stopsOf(attributes));
  }
}

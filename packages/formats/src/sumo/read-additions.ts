import { InputError } from '@cellway/base';
import { quoted } from '../text/names.ts';
import type { Attributes, XmlHandler } from '../xml/read-xml.ts';
import { textOf } from './attributes.ts';
import type { Choice } from './choice.ts';
import type { Omissions } from './omissions.ts';
import type { DistrictReader } from './read-districts.ts';
import { type PlaceReader, STOPPING_PLACES } from './read-places.ts';
import type { ProgramReader } from './read-programs.ts';
import type { Route, RouteReader } from './read-routes.ts';
import type { ScheduleReader } from './read-schedules.ts';
import type { TypeReader } from './read-types.ts';
import type { Vehicle, VehicleReader } from './read-vehicles.ts';

export interface Readers {
  programs: ProgramReader;
  schedules: ScheduleReader;
  types: TypeReader;
  routes: RouteReader;
  places: PlaceReader;
  districts: DistrictReader;
  vehicles: VehicleReader;
  omissions: Omissions;
}

const OMITTED = new Map([
  ['person', 'pedestrians'],
  ['personFlow', 'flows of pedestrians'],
  ['container', 'containers'],
  ['containerFlow', 'flows of containers'],
  ['e2Detector', 'area detectors'],
  ['laneAreaDetector', 'area detectors'],
  ['e3Detector', 'entry-exit detectors'],
  ['entryExitDetector', 'entry-exit detectors'],
  ['rerouter', 'rerouters'],
  ['variableSpeedSign', 'variable speed signs'],
  ['calibrator', 'calibrators'],
]);
/** Drawings and requests for output, which change no traffic. */
const WITHOUT_EFFECT = /^(param|poly|poi|location|edgeData|laneData|timedEvent|routeProbe|vTypeProbe)$/;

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
    if (depth === 0 || depth > this.skippedDepth) return;
    const { programs, types, routes, places } = this.readers;
    if (name === 'vehicle' || name === 'trip') this.openVehicle(attributes);
    else if (name === 'flow') this.openVehicle({ ...this.interval, ...attributes });
    else if (name === 'route') routes.openRoute(attributes);
    else if (name === 'routeDistribution') routes.openDistribution(attributes);
    else if (name === 'vTypeDistribution') types.openDistribution(attributes);
    else if (name === 'vType') types.openType(attributes);
    else if (name.startsWith('carFollowing-')) types.addFollowing(attributes);
    else if (name === 'interval') this.interval = { begin: attributes.begin, end: attributes.end };
    else if (name === 'tlLogic' || name === 'phase') programs.open(name, attributes);
    else if (name === 'WAUT') this.readers.schedules.openWaut(attributes);
    else if (name === 'wautSwitch') this.readers.schedules.addSwitch(attributes);
    else if (name === 'wautJunction') this.readers.schedules.addJunction(attributes);
    else if (/^taz(Source|Sink)?$/.test(name)) this.readers.districts.open(name, attributes);
    else {
      this.skippedDepth = depth;
      if (name === 'stop') this.addStop(attributes);
      else if (name === 'e1Detector' || name === 'inductionLoop') places.addLoop(attributes);
      else if (STOPPING_PLACES.includes(name)) places.addStoppingPlace(name, attributes);
      else if (name === 'include') this.include(textOf(attributes, 'href'));
      else if (!WITHOUT_EFFECT.test(name))
        this.readers.omissions.add(OMITTED.get(name) ?? `${quoted(name)} elements`);
    }
  }

  close(name: string, depth: number): void {
    if (depth === this.skippedDepth) return void (this.skippedDepth = Infinity);
    if (depth === 0 || depth > this.skippedDepth) return;
    const { programs, types, routes } = this.readers;
    if (name === 'vehicle' || name === 'trip' || name === 'flow') this.closeVehicle(name);
    else if (name === 'route') this.offerRoutes(routes.closeRoute());
    else if (name === 'routeDistribution') this.offerRoutes(routes.closeDistribution());
    else if (name === 'vTypeDistribution') types.closeDistribution();
    else if (name === 'vType') types.closeType();
    else if (name === 'interval') this.interval = {};
    else if (name === 'tlLogic') programs.close();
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
    const stop = this.readers.places.stopOf(attributes);
    if (stop) (this.readers.routes.route ?? this.vehicle)?.stops.push(stop);
  }
}

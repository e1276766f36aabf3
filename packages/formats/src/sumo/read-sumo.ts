import { createDemand, type Demand } from '@cellway/demand';
import { InputError, type Notices, type Progress } from '@cellway/base';
import type { Network } from '@cellway/network';
import type { Signal } from '@cellway/signals';
import { besideFile, type Files, unpackedChunks } from '../files.ts';
import type { Imported } from '../imported.ts';
import { readXml } from '../xml/read-xml.ts';
import { checkPlan, connectorsBySignal } from './check-plans.ts';
import { connectNet } from './connect-net.ts';
import { namingFile } from './naming-file.ts';
import { Omissions } from './omissions.ts';
import { AdditionReader, type Readers } from './read-additions.ts';
import { readConfig, type SumoConfig } from './read-config.ts';
import { DistrictReader } from './read-districts.ts';
import { nemaSignal } from './read-nema.ts';
import { NetReader } from './read-net.ts';
import { PlaceReader } from './read-places.ts';
import { type Program, ProgramReader } from './read-programs.ts';
import { RerouterReader } from './read-rerouters.ts';
import { RouteReader } from './read-routes.ts';
import { ScheduleReader } from './read-schedules.ts';
import { SignReader } from './read-signs.ts';
import { TypeReader } from './read-types.ts';
import { VehicleReader } from './read-vehicles.ts';
import type { SumoNet } from './sumo-net.ts';
import { Survey } from './support/survey.ts';
import { Ways } from './ways.ts';

const TASK = 'reading the SUMO scenario';
const MOST_INCLUDES = 1000;
const DEEPEST_INCLUDE = 8;

function readAdditions(files: Files, path: string, readers: Readers): void {
  let includes = 0;
  const read = (file: string, depth: number): void => {
    const reader = new AdditionReader(readers, (included) => {
      if (depth === DEEPEST_INCLUDE || ++includes > MOST_INCLUDES)
        throw new InputError('files include each other without end; remove this <include>');
      read(besideFile(file, included), depth + 1);
      readers.programs.file = file;
    });
    readers.programs.file = file;
    readXml(unpackedChunks(files, file), file, reader);
  };
  read(path, 0);
}

function signalsOf(
  network: Network,
  programs: Map<string, Program>,
  omissions: Omissions,
  notices: Notices,
): Signal[] {
  const controlled = connectorsBySignal(network);
  return [...programs.values()].flatMap(({ signal: read, file, isOff, nema }) => {
    const connectors = controlled.get(read.id);
    const signal =
      connectors && nema ? namingFile(file, () => nemaSignal(nema, read, network, connectors)) : read;
    if (connectors) checkPlan(signal, connectors, file, notices);
    else omissions.add(isOff ? 'signals that are switched off' : 'signals that control no road');
    return connectors ? [signal] : [];
  });
}

function demandOf({ types, vehicles, rerouters }: Readers, config: SumoConfig): Demand {
  const { reroutingShare, maxDepartDelayS } = config;
  const diversions = rerouters.diversions(types);
  return createDemand({
    types: types.types,
    mixes: Object.fromEntries(types.mixes),
    trips: vehicles.trips.sort((a, b) => a.departS - b.departS),
    flows: vehicles.flows,
    routing: 'at-departure',
    reroutingShare,
    ...(maxDepartDelayS !== undefined && { maxDepartDelayS }),
    ...(diversions.length > 0 && { diversions }),
  });
}

function readersOver(
  net: SumoNet,
  programs: ProgramReader,
  config: SumoConfig,
  omissions: Omissions,
  notices: Notices,
): Readers {
  // Few files need a router, and the signals are not settled yet, so it gets a network of its own when asked for.
  let built: Ways | undefined;
  const ways = (): Ways => (built ??= new Ways(connectNet(net, programs.running)));
  const types = new TypeReader(net.permissions, config, notices);
  const districts = new DistrictReader(net, ways, notices);
  const routes = new RouteReader(net);
  return {
    survey: new Survey(omissions),
    programs,
    schedules: new ScheduleReader(net, programs, config.beginS, omissions),
    types,
    routes,
    places: new PlaceReader(net, omissions),
    districts,
    vehicles: new VehicleReader(net, ways, config, types, districts, omissions, notices),
    signs: new SignReader(net, omissions),
    rerouters: new RerouterReader(net, routes, omissions),
  };
}

/** Reads a `.sumocfg` and the network, additional and route files that it names, gzipped or not. */
export function readSumo(files: Files, configPath: string, notices: Notices, progress?: Progress): Imported {
  progress?.(TASK, 0);
  const omissions = new Omissions();
  const config = readConfig(files, configPath, omissions);
  const programs = new ProgramReader(config.beginS, omissions);
  const netReader = new NetReader(programs, omissions, notices);
  programs.file = config.netFile;
  readXml(unpackedChunks(files, config.netFile), config.netFile, netReader);

  const { net } = netReader;
  const readers = readersOver(net, programs, config, omissions, notices);
  [...config.additionalFiles, ...config.routeFiles].forEach((path, i, paths) => {
    progress?.(TASK, 0.5 + (0.3 * i) / paths.length);
    readAdditions(files, path, readers);
  });

  progress?.(TASK, 0.8);
  const running = readers.schedules.finish();
  if (config.areSignalsOff) for (const program of running.values()) program.isOff = true;
  const network = namingFile(config.netFile, () => connectNet(net, running));
  const signals = signalsOf(network, running, omissions, notices);
  omissions.report(notices);
  progress?.(TASK, 1);
  return {
    network,
    signals,
    demand: demandOf(readers, config),
    detectors: [...readers.places.detectors.values()],
    restrictions: [...readers.signs.restrictions(), ...readers.rerouters.closures.list()],
    startS: config.beginS,
    durationS: config.endS === undefined ? undefined : config.endS - config.beginS,
  };
}

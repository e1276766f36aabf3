import {
  type Files,
  headOf,
  type Imported,
  isCityFlowConfig,
  isUtdf,
  isZip,
  openZip,
  type OsmOptions,
  readCityFlow,
  readOsm,
  readSumo,
} from '@cellway/formats';
import { InputError, Notices, parseClockS, type Progress } from '@cellway/base';
import type { Moment } from '@cellway/network';
import * as z from 'zod';
import { readScenario, SCENARIO_FILE } from './file/read-scenario.ts';
import { BUNDLED, generateScenario, isBundled } from './generate/index.ts';
import { loadUtdf } from './load-utdf.ts';
import { mainFile } from './main-file.ts';
import { createScenario, type Scenario } from './scenario.ts';

export interface LoadOptions extends OsmOptions {
  /** When a scenario made of a bare map starts, as `08:00` or `2006-10-03T08:00`. */
  start?: string;
  progress?: Progress;
}

function nameOf(path: string): string {
  const [file, folder] = path.split(/[/\\]/).reverse();
  const name = file.replace(/(\.(osm|pbf|gz|xml|json|sumocfg|csv|ya?ml))+$/i, '');
  return ['scenario', 'config'].includes(name) && folder && !folder.startsWith('.')
    ? folder.replace(/\.zip$/i, '')
    : name;
}

/** Reads `08:00` or `2006-10-03T08:00`. */
export function momentOf(text: string): Moment {
  const [, date, clock = '00:00'] = /^(\d{4}-\d\d-\d\d)?[T ]?(.+)?$/s.exec(text)!;
  if (date && !z.iso.date().safeParse(date).success)
    throw new InputError(`"${text}" is no date; write it like 2006-10-03T08:00`);
  return { date, timeS: parseClockS(clock) };
}

function refuseMapOptions(input: string, { bbox, drivingSide, service, start }: LoadOptions): void {
  if (bbox || drivingSide || service || start)
    throw new InputError(
      `${input}: an area, a driving side, a start and service roads can be chosen only for an OpenStreetMap file`,
    );
}

/** A base that leads back to its own case would never end. */
const MOST_BASES = 20;
let openBases = 0;

function loadBase(files: Files, input: string, progress?: Progress): Scenario {
  try {
    if (++openBases > MOST_BASES)
      throw new InputError(`${input}: its bases lead round in a circle; let one of them name a network`);
    return loadScenario(files, input, { progress });
  } finally {
    openBases--;
  }
}

function loadFile(files: Files, path: string, { progress, ...osm }: LoadOptions): Scenario {
  const notices = new Notices();
  const name = nameOf(path);
  const head = headOf(files, path);
  if (isZip(head)) {
    const archive = openZip(files, path);
    const main = mainFile(archive.files, archive.paths, path);
    if (isZip(headOf(archive.files, main)))
      throw new InputError(`${main}: it is an archive within an archive; unpack the outer one`);
    return loadFile(archive.files, main, { progress, ...osm });
  }
  if (isUtdf(head)) {
    refuseMapOptions(path, osm);
    return loadUtdf(files, path, name);
  }
  const isSumo =
    /\.sumocfg$/i.test(path) ||
    /<(sumoC|c)onfiguration\b/.test(new TextDecoder().decode(head.subarray(0, 4096)));
  const isYaml = /\.ya?ml$/i.test(path);
  if (!isSumo && !isYaml && !isCityFlowConfig(head)) {
    const start = osm.start === undefined ? undefined : momentOf(osm.start);
    const network = readOsm(files, path, notices, { ...osm, at: start ?? osm.at }, progress);
    return createScenario(name, network, {
      ...(start && { date: start.date, startS: start.timeS }),
      notices: notices.list(),
    });
  }
  refuseMapOptions(path, osm);
  if (isYaml) return readScenario(files, path, name, (base) => loadBase(files, base, progress), progress);
  const imported: Imported = (isSumo ? readSumo : readCityFlow)(files, path, notices, progress);
  return createScenario(name, imported.network, {
    ...imported,
    durationS: imported.durationS,
    notices: notices.list(),
  });
}

/** Opens a scenario's folder or file, a map, a SUMO or CityFlow configuration, a zip of any of these, or a bundled scenario by its name. */
export function loadScenario(files: Files, input: string, options: LoadOptions = {}): Scenario {
  const inFolder = `${input.replace(/[/\\]+$/, '')}/${SCENARIO_FILE}`;
  if (files.has(input)) return loadFile(files, input, options);
  if (files.has(inFolder)) return loadFile(files, inFolder, options);
  if (isBundled(input)) {
    refuseMapOptions(input, options);
    return generateScenario(input);
  }
  throw new InputError(
    `${input}: there is no such file, nor a folder with a ${SCENARIO_FILE}; check the path, or name one of ${BUNDLED.join(', ')}`,
  );
}

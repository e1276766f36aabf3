import { InputError } from '@cellway/base';
import { besideFile, type Files, unpackedChunks } from '../files.ts';
import { readXml } from '../xml/read-xml.ts';
import { amountOf, isTrue, numberOf, timeOf } from './attributes.ts';

export interface SumoConfig {
  netFile: string;
  additionalFiles: string[];
  routeFiles: string[];
  beginS: number;
  endS?: number;
  scale: number;
  reroutingShare: number;
  areSignalsOff?: boolean;
  /** For the types that give none. */
  speedDeviation?: number;
  emergencyBraking?: number | 'decel';
}

const FULL_NAMES = new Map([
  ['n', 'net-file'],
  ['net', 'net-file'],
  ['r', 'route-files'],
  ['routes', 'route-files'],
  ['a', 'additional-files'],
  ['additional', 'additional-files'],
  ['b', 'begin'],
  ['e', 'end'],
]);

export function readConfig(files: Files, path: string): SumoConfig {
  const config: SumoConfig = {
    netFile: '',
    additionalFiles: [],
    routeFiles: [],
    beginS: 0,
    scale: 1,
    reroutingShare: 0,
  };
  let reroutingPeriodS = 0;

  function pathsIn(list: string): string[] {
    const names = list.split(/[,;]/).map((name) => name.trim());
    return names.filter(Boolean).map((name) => {
      // SUMO saves a space in a file's name as %20.
      const candidates = [name, name.replaceAll('%20', ' ')].map((named) => besideFile(path, named));
      const found = candidates.find((candidate) => files.has(candidate));
      if (!found) throw new InputError(`there is no file ${candidates[0]}; add it, or correct the name`);
      return found;
    });
  }

  function setOption(name: string, value: string): void {
    const option = { [name]: value };
    if (name === 'net-file') config.netFile = pathsIn(value)[0] ?? '';
    else if (name === 'route-files') config.routeFiles = pathsIn(value);
    else if (name === 'additional-files') config.additionalFiles = pathsIn(value);
    else if (name === 'begin') config.beginS = Math.max(timeOf(option, name), 0);
    else if (name === 'end') config.endS = timeOf(option, name) < 0 ? undefined : timeOf(option, name);
    else if (name === 'scale') config.scale = amountOf(option, name);
    else if (name === 'tls.all-off') config.areSignalsOff = isTrue(value);
    else if (name === 'default.speeddev' && numberOf(option, name) >= 0)
      config.speedDeviation = numberOf(option, name);
    else if (name === 'default.emergencydecel' && value !== 'default')
      config.emergencyBraking = value === 'decel' ? value : amountOf(option, name);
    else if (name === 'device.rerouting.period') reroutingPeriodS = timeOf(option, name);
    else if (name === 'device.rerouting.probability')
      config.reroutingShare = Math.min(Math.max(numberOf(option, name), 0), 1);
  }

  readXml(unpackedChunks(files, path), path, {
    open(name, { value, v }) {
      const given = value ?? v;
      if (given) setOption(FULL_NAMES.get(name) ?? name, given);
    },
  });
  if (!config.netFile) throw new InputError(`${path}: it names no network; add <net-file value="…"/>`);
  if (config.endS !== undefined && config.endS <= config.beginS)
    throw new InputError(`${path}: it ends at ${config.endS} s and begins at ${config.beginS} s; end later`);
  // Without a period, SUMO's device only routes before departure.
  return reroutingPeriodS > 0 ? config : { ...config, reroutingShare: 0 };
}

import { InputError } from '@cellway/base';
import { besideFile, type Files, unpackedChunks } from '../files.ts';
import { readXml } from '../xml/read-xml.ts';
import { amountOf, isTrue, numberOf, timeOf } from './attributes.ts';
import type { Omissions } from './omissions.ts';
import { fullOptionName } from './support/options.ts';
import { optionIndex } from './support/survey.ts';

export interface SumoConfig {
  netFile: string;
  additionalFiles: string[];
  routeFiles: string[];
  beginS: number;
  endS?: number;
  scale: number;
  /** Stands between a vehicle's id and the number of its copy. */
  scaleSuffix: string;
  maxDepartDelayS?: number;
  reroutingShare: number;
  reroutingPeriodS: number;
  /** Of the vehicles that bring a route, those that are routed anew as they depart. */
  departureRoutingShare?: number;
  areSignalsOff?: boolean;
  /** For the types that give none. */
  speedDeviation?: number;
  emergencyBraking?: number | 'decel';
}

/** SUMO switches an option off with a negative value. */
function unlessNegative(value: number): number | undefined {
  return value < 0 ? undefined : value;
}

function valuesOf(name: string, value: string, pathsIn: (list: string) => string[]): Partial<SumoConfig> {
  const option = { [name]: value };
  switch (name) {
    case 'net-file':
      return { netFile: pathsIn(value)[0] ?? '' };
    case 'route-files':
      return { routeFiles: pathsIn(value) };
    case 'additional-files':
      return { additionalFiles: pathsIn(value) };
    case 'begin':
      return { beginS: Math.max(timeOf(option, name), 0) };
    case 'end':
      return { endS: unlessNegative(timeOf(option, name)) };
    case 'scale':
      return { scale: amountOf(option, name) };
    case 'scale-suffix':
      return { scaleSuffix: value };
    case 'max-depart-delay':
      return { maxDepartDelayS: unlessNegative(timeOf(option, name)) };
    case 'tls.all-off':
      return { areSignalsOff: isTrue(value) };
    case 'default.speeddev':
      return { speedDeviation: unlessNegative(numberOf(option, name)) };
    case 'default.emergencydecel':
      if (value === 'default') return {};
      return { emergencyBraking: value === 'decel' ? value : amountOf(option, name) };
    case 'device.rerouting.period':
      return { reroutingPeriodS: timeOf(option, name) };
    case 'device.rerouting.probability':
      return { reroutingShare: Math.min(Math.max(numberOf(option, name), 0), 1) };
    default:
      return {};
  }
}

/** A value stands in an attribute, or between the option's tags. */
function readOptions(files: Files, path: string, take: (name: string, value: string) => void): void {
  let text = '';
  readXml(unpackedChunks(files, path), path, {
    open(name, { value, v }) {
      const given = value ?? v;
      if (given) take(fullOptionName(name), given);
      text = '';
    },
    text: (more) => void (text += more),
    close(name) {
      if (text.trim()) take(fullOptionName(name), text.trim());
      text = '';
    },
  });
}

export function readConfig(files: Files, path: string, omissions: Omissions): SumoConfig {
  const config: SumoConfig = {
    netFile: '',
    additionalFiles: [],
    routeFiles: [],
    beginS: 0,
    scale: 1,
    scaleSuffix: '.',
    reroutingShare: 0,
    reroutingPeriodS: 0,
  };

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

  readOptions(files, path, (name, value) => {
    const warning = optionIndex.warningFor(name, value);
    if (warning) omissions.addOption(warning);
    else Object.assign(config, valuesOf(name, value, pathsIn));
  });
  if (!config.netFile) throw new InputError(`${path}: it names no network; add <net-file value="…"/>`);
  if (config.endS !== undefined && config.endS <= config.beginS)
    throw new InputError(`${path}: it ends at ${config.endS} s and begins at ${config.beginS} s; end later`);
  // Without a period, SUMO's device only routes before departure.
  return config.reroutingPeriodS > 0
    ? config
    : { ...config, reroutingShare: 0, departureRoutingShare: config.reroutingShare };
}

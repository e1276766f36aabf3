// The INPUT that most commands take, with the flags that alter it.
import { MOST_TRIPS } from '@cellway/demand';
import { DEFAULT_MODEL, impliedModelId } from '@cellway/engine';
import type { Bounds } from '@cellway/formats';
import type { Settings } from '@cellway/lattice';
import type { DrivingSide } from '@cellway/network';
import { loadScenario, momentOf, type Scenario, withTrips } from '@cellway/scenario';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { diskFiles } from './files.ts';
import { durationS, setting, wholeNumberFrom } from './options.ts';
import { showProgress } from './terminal.ts';

export const INPUT_MEANING =
  'a scenario, an OpenStreetMap file, a .sumocfg, a CityFlow config.json, a UTDF file, a zip of one, or a bundled name such as town';

/** Any other spelling is for the command itself to read or refuse. */
const PERIOD_START = /^(\d{4}-\d\d-\d\d[T ])?\d\d?:[0-5]\d(:[0-5]\d)?$/;

export interface InputFlags {
  trips?: number;
  duration?: number;
  model?: string;
  set?: Settings;
  bbox?: Bounds;
  drivingSide?: DrivingSide;
  serviceRoads?: boolean;
  start?: string;
  /** The start of a period that the command judges. */
  from?: unknown;
}

function bounds(text: string): Bounds {
  const [west, south, east, north, more] = text
    .split(',')
    .map((part) => (part.trim() === '' ? NaN : Number(part)));
  const crosses180 = west - east > 180;
  if ((west < east || crosses180) && south < north && more === undefined) return [west, south, east, north];
  throw new InvalidArgumentError('Give west,south,east,north in degrees, such as 8.66,49.39,8.72,49.42.');
}

export function addInputOptions(command: Command): Command {
  return command
    .option(
      '--trips <n>',
      "generated trips in the first hour, in place of the input's demand",
      wholeNumberFrom(0, MOST_TRIPS),
    )
    .option('--duration <time>', 'simulated time, such as 15m or 2h', durationS)
    .option('--model <id>', 'the rule set that drivers follow')
    .option('--set <name=value>', "one of the rule set's parameters; may be repeated", setting)
    .option('--bbox <w,s,e,n>', 'keep only this part of a map', bounds)
    .addOption(new Option('--driving-side <side>', "in place of the country's").choices(['left', 'right']))
    .option('--start <time>', "when a map's scenario starts, like 08:00 or 2006-10-03T08:00")
    .option('--service-roads', "keep a map's service roads");
}

export function seedOption(): Option {
  return new Option('--seed <n>', 'the same seed gives the same result')
    .default(1)
    .argParser(wholeNumberFrom(0));
}

export function applyInputFlags(loaded: Scenario, flags: InputFlags): Scenario {
  const scenario = flags.trips === undefined ? loaded : withTrips(loaded, flags.trips);
  const { laneRule, laneSettings } = scenario.model;
  const id =
    flags.model ??
    (scenario.model === DEFAULT_MODEL ? impliedModelId({ settings: flags.set }) : scenario.model.id);
  const base: Scenario['model'] = id === scenario.model.id ? scenario.model : { id, laneRule, laneSettings };
  const model = flags.set ? { ...base, settings: { ...base.settings, ...flags.set } } : base;
  return { ...scenario, model, durationS: flags.duration ?? scenario.durationS };
}

export function loadInput(input: string, flags: InputFlags = {}): Scenario {
  const { bbox, drivingSide, serviceRoads: service, start, from } = flags;
  const at = typeof from === 'string' && PERIOD_START.test(from) ? momentOf(from) : undefined;
  return applyInputFlags(
    loadScenario(diskFiles, input, { bbox, drivingSide, service, start, at, progress: showProgress }),
    flags,
  );
}

import { join } from 'node:path';
import { hiddenTruth, simulatedCounts } from '@cellway/calibration';
import { tidyCountsCsv } from '@cellway/formats';
import { InputError } from '@cellway/base';
import { summariseNetwork } from '@cellway/network';
import {
  assumptionsOf,
  BUNDLED,
  type Bundled,
  generateScenario,
  type Scenario,
  studyExample,
  writeCache,
  writeScenario,
} from '@cellway/scenario';
import { Argument, type Command, InvalidArgumentError, Option } from 'commander';
import { CACHE_SUFFIX, sealCache } from '../cache-files.ts';
import { addInputOptions, applyInputFlags, INPUT_MEANING, type InputFlags, loadInput } from '../input.ts';
import { wholeNumberFrom } from '../options.ts';
import { addOutputOptions, type OutputFlags, OutputFolder } from '../output-folder.ts';
import { usualCacheFolder } from '../place/cache.ts';
import { type DownloadOptions, downloadPlace } from '../place/download.ts';
import { networkText } from '../summary-text.ts';
import { print, printJson, printNotices, showProgress, tell } from '../terminal.ts';

interface Flags extends OutputFlags {
  out: string;
  json?: boolean;
}

interface ImportFlags
  extends Flags, InputFlags, Pick<DownloadOptions, 'nominatim' | 'overpass' | 'cache' | 'refresh'> {
  place?: string;
}

/** A smaller file opens quickly as it is. */
const LEAST_CACHED_CHARACTERS = 1e6;

function withCaches(texts: Record<string, string>): Record<string, string | Uint8Array> {
  const files: Record<string, string | Uint8Array> = { ...texts };
  for (const [name, text] of Object.entries(texts)) {
    if (text.length < LEAST_CACHED_CHARACTERS) continue;
    const bytes = (files[name] = Buffer.from(text));
    const cache = writeCache(name, bytes);
    if (cache) files[name + CACHE_SUFFIX] = sealCache(bytes, cache);
  }
  return files;
}

async function save(
  make: () => Scenario | Promise<Scenario>,
  flags: Flags,
  withCounts = false,
): Promise<void> {
  const out = new OutputFolder(flags.out, flags);
  out.claim(['scenario.yaml']);
  const scenario = await make();
  printNotices(scenario.notices);
  const files = writeScenario(scenario);
  if (withCounts) files['synthetic-counts.csv'] = tidyCountsCsv(simulatedCounts(hiddenTruth(scenario)));
  out.commit(withCaches(files));
  const [file, network] = [join(flags.out, 'scenario.yaml'), summariseNetwork(scenario.network)];
  if (flags.json) return printJson({ scenario: file, network, notices: scenario.notices });
  print(
    [
      networkText(network),
      ...assumptionsOf(scenario),
      `Edit ${file}, and try it with: cellway run ${flags.out}`,
    ].join('\n'),
  );
}

function saveStudy(flags: Flags & { size?: number }): void {
  if (flags.size !== undefined) throw new InputError('the example study has one size; leave --size out');
  new OutputFolder(flags.out, flags).commit(studyExample());
  const [counts, ...cases] = ['counts.csv', 'existing.yaml', 'no-build.yaml', 'build.yaml'].map((name) =>
    join(flags.out, name),
  );
  if (flags.json) return printJson({ cases, counts });
  print(
    `Three made-up cases and their counts. Try: cellway study ${cases.join(' ')} --counts ${counts} --out results`,
  );
}

export function addNewCommand(program: Command): void {
  const command = program
    .command('new')
    .description('write a generated scenario to edit')
    .addArgument(new Argument('<kind>').choices([...BUNDLED, 'study']))
    .option('--size <n>', 'junctions along a side', wholeNumberFrom(1));
  addOutputOptions(command, "the scenario's folder", true)
    .option('--json', 'print the summary as JSON')
    .addHelpText('after', '\nExample:\n  cellway new grid --size 10 --out my-grid')
    .action((kind: Bundled | 'study', flags: Flags & { size?: number }) =>
      kind === 'study'
        ? saveStudy(flags)
        : save(() => generateScenario(kind, flags.size), flags, kind === 'town' && flags.size === undefined),
    );
}

function webAddress(text: string): string {
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError('Give an address that starts with https:// or http://.');
}

function serverOption(name: string, usual: string): Option {
  return new Option(`--${name} <url>`, 'the server to ask')
    .env(`CELLWAY_${name.toUpperCase()}`)
    .default(usual)
    .argParser(webAddress);
}

async function importScenario(
  input: string | undefined,
  flags: ImportFlags,
  version = '',
): Promise<Scenario> {
  const { place, serviceRoads: service } = flags;
  if ((input === undefined) === (place === undefined))
    throw new InputError('give either a file to import, or a town with --place');
  if (place === undefined) return loadInput(input!, flags);
  const userAgent = `cellway/${version} (traffic simulator; npm package cellway)`;
  const scenario = await downloadPlace(place, { ...flags, service, userAgent, tell, progress: showProgress });
  return applyInputFlags(scenario, flags);
}

export function addImportCommand(program: Command): void {
  const command = program
    .command('import')
    .description("turn a map, a town's name or another simulator's scenario into one to edit")
    .argument('[input]', INPUT_MEANING);
  addOutputOptions(addInputOptions(command), "the scenario's folder", true)
    .option('--json', 'print the summary as JSON')
    .optionsGroup('Downloading:')
    .option('--place <name>', "download a town's roads from OpenStreetMap")
    .addOption(serverOption('nominatim', 'https://nominatim.openstreetmap.org'))
    .addOption(serverOption('overpass', 'https://overpass-api.de/api/interpreter'))
    .addOption(
      new Option('--cache <folder>', 'where downloads are kept for 30 days')
        .env('CELLWAY_CACHE')
        .default(usualCacheFolder(), "cellway in your user's cache folder"),
    )
    .option('--refresh', 'download again, whatever the cache holds')
    .addHelpText(
      'after',
      '\nExamples:\n  cellway import city.osm.pbf --bbox 8.66,49.39,8.72,49.42 --out centre\n  cellway import --place "Town, Country" --out my-town',
    )
    .action((input: string | undefined, flags: ImportFlags) =>
      save(() => importScenario(input, flags, program.version()), flags),
    );
}

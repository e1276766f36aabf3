import { readdirSync, readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { InputError } from '@cellway/base';
import { type Scenario, writeScenario } from '@cellway/scenario';
import type { Command } from 'commander';
import { addInputOptions, INPUT_MEANING, type InputFlags, loadInput, seedOption } from '../../input.ts';
import { wholeNumberFrom } from '../../options.ts';
import { print, printNotices } from '../../terminal.ts';
import { serve, type Site } from './server.ts';

interface Flags extends InputFlags {
  port?: number;
  seed: number;
}

const USUAL_PORT = 4184;
/** Beside the bundle. */
const APP_FOLDER = new URL('app/', import.meta.url);

function siteOf(scenario: Scenario, seed: number): Site {
  const app = readdirSync(APP_FOLDER).map(
    (name) => [`/${name}`, readFileSync(new URL(name, APP_FOLDER))] as const,
  );
  const files = Object.entries(writeScenario(scenario)).map(([name, text]) => [`scenario/${name}`, text]);
  const start = { input: 'scenario', files: files.map(([path]) => path), seed, notices: scenario.notices };
  return new Map<string, string | Uint8Array>([
    ...app,
    ...files.map(([path, text]) => [`/${path}`, text] as const),
    ['/start.json', JSON.stringify(start)],
  ]);
}

async function view(input: string, flags: Flags): Promise<void> {
  const scenario = loadInput(input, flags);
  printNotices(scenario.notices);
  const site = siteOf(scenario, flags.seed);
  const server = await serve(site, flags.port ?? USUAL_PORT).catch((error: unknown) => {
    if (flags.port === undefined && error instanceof InputError) return serve(site, 0);
    throw error;
  });
  const { address, port } = server.address() as AddressInfo;
  print(`${scenario.name} is at http://${address}:${port}/ (Ctrl-C stops the server)`);
}

export function addViewCommand(program: Command): void {
  const command = program
    .command('view')
    .description('watch a scenario on a map, and play with the models, in a browser')
    .argument('[input]', INPUT_MEANING, 'town');
  addInputOptions(command)
    .addOption(seedOption())
    .option(
      '--port <n>',
      `on loopback; by default ${USUAL_PORT}, or any free one`,
      wholeNumberFrom(0, 65_535),
    )
    .addHelpText('after', '\nExample:\n  cellway view city.osm.pbf --trips 30000')
    .action(view);
}

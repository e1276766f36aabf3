// `lab models` and `lab gallery`.
import { join } from 'node:path';
import { GRID_MODELS, type Sweep } from '@cellway/lab';
import { listLaneRules, simonGutowitz } from '@cellway/lanes';
import { countOf, InputError } from '@cellway/base';
import { describeRange, listRuleSets, type Parameters } from '@cellway/lattice';
import { type Exhibit, gallery, modelCards } from '@cellway/report';
import type { Command } from 'commander';
import { addOutputOptions, type OutputFlags, OutputFolder } from '../../output-folder.ts';
import { queueOption, threadsOption } from '../../runner.ts';
import { formatTable, print, printJson, tell } from '../../terminal.ts';
import { FORMATS, listOf, oneOf } from './options.ts';
import { writeExhibit } from './output.ts';
import { withSweep } from './threads.ts';

interface Listing {
  id: string;
  kind: string;
  name: string;
  source: string;
  reconstructed: boolean;
  notOnStreets?: string;
  parameters: Parameters;
}

type Listed = Omit<Listing, 'kind' | 'reconstructed'> & { reconstructed?: boolean };

export function listModels(): Listing[] {
  const kinds: Record<string, readonly Listed[]> = {
    'rule set': listRuleSets(),
    'lane rule': [...listLaneRules(), simonGutowitz],
    grid: GRID_MODELS,
  };
  return Object.entries(kinds).flatMap(([kind, models]) =>
    models.map(({ id, name, source, reconstructed = false, notOnStreets, parameters }) => ({
      id,
      kind,
      name,
      source,
      reconstructed,
      notOnStreets,
      parameters,
    })),
  );
}

export function parameterRows(parameters: Parameters): string[][] {
  const rows = Object.entries(parameters).map(([name, one]) => [
    name,
    String(one.default),
    describeRange(one),
    one.meaning,
  ]);
  return rows.length > 0 ? [['parameter', 'default', 'range', 'meaning'], ...rows] : [];
}

function describe({ id, name, source, reconstructed, notOnStreets, parameters }: Listing): string {
  return [
    `${id}: ${name}`,
    `${source}${reconstructed ? '; a reconstruction' : ''}`,
    ...(notOnStreets ? [`Not on streets: ${notOnStreets}.`] : []),
    '',
    formatTable(parameterRows(parameters)) || 'It has no parameters.',
  ].join('\n');
}

function showModels(id: string | undefined, { json }: { json?: boolean }): void {
  const models = listModels();
  const model = models.find((candidate) => candidate.id === id);
  if (id !== undefined && !model)
    throw new InputError(
      `there is no model "${id}"; choose from ${models.map((known) => known.id).join(', ')}`,
    );
  if (json) return printJson(model ?? models);
  if (model) return print(describe(model));
  const rows = models.map((one) => [
    one.id,
    one.kind,
    `${one.name}${one.reconstructed ? ' (reconstructed)' : ''}`,
    Object.keys(one.parameters).join(' '),
  ]);
  print(formatTable([['id', 'kind', 'name', 'parameters'], ...rows]));
}

interface GalleryFlags extends OutputFlags {
  out: string;
  only: string;
  format: string[];
  cards?: boolean;
  threads?: number;
  queue?: string;
}

async function buildGallery({ out, only = '', format, cards, force, ...where }: GalleryFlags): Promise<void> {
  const all: Record<string, (sweep: Sweep) => Exhibit | Promise<Exhibit>> = cards ? modelCards() : gallery();
  const names = Object.keys(all).filter((name) => name.includes(only));
  if (names.length === 0)
    throw new InputError(`no picture has "${only}" in its name; they are ${Object.keys(all).join(', ')}`);
  new OutputFolder(out, { force }).claim(
    names.flatMap((name) => format.map((ending) => `${name}.${ending}`)),
  );
  await withSweep(where, 'runs', async (sweep) => {
    for (const [n, name] of names.entries()) {
      const startMs = performance.now();
      const exhibit = await all[name](sweep);
      for (const ending of format) await writeExhibit(join(out, `${name}.${ending}`), exhibit, { force });
      tell(`${n + 1}/${names.length} ${name} (${((performance.now() - startMs) / 1000).toFixed(1)} s)`);
    }
  });
  print(`${countOf(names.length, 'figure')} in ${out}`);
}

export function addCatalogueCommands(lab: Command): void {
  lab
    .command('models')
    .description('list the models, or describe one')
    .argument('[id]', 'the model to describe')
    .option('--json', 'print them as JSON')
    .action(showModels);
  const command = lab
    .command('gallery')
    .description("rebuild the classic experiments under the paper's protocol");
  addOutputOptions(command, 'the folder for the figures', true)
    .option('--only <word>', 'only the figures with this in their name')
    .option('--format <list>', `any of ${FORMATS.join(',')}`, listOf(oneOf(FORMATS)), ['svg'])
    .option('--cards', "instead, the manual's small picture of each model")
    .addOption(threadsOption())
    .addOption(queueOption())
    .action(buildGallery);
}

import { join } from 'node:path';
import { Notices } from '@cellway/base';
import { EXPORT_FORMATS, type ExportFormat, exportScenario } from '@cellway/scenario';
import { type Command, Option } from 'commander';
import { addInputOptions, INPUT_MEANING, type InputFlags, loadInput, seedOption } from '../input.ts';
import { addOutputOptions, type OutputFlags, OutputFolder } from '../output-folder.ts';
import { print, printJson, printNotices, showProgress } from '../terminal.ts';

interface Flags extends InputFlags, OutputFlags {
  to: ExportFormat;
  out: string;
  seed: number;
  json?: boolean;
}

function exportInput(input: string, flags: Flags): void {
  const out = new OutputFolder(flags.out, flags);
  out.claim([]);
  const scenario = loadInput(input, flags);
  const losses = new Notices();
  const contents = exportScenario(scenario, flags.to, {
    seed: flags.seed,
    notices: losses,
    progress: showProgress,
  });
  const notices = [...scenario.notices, ...losses.list()];
  printNotices(notices);
  out.commit(contents);
  const files = Object.keys(contents).map((name) => join(flags.out, name));
  if (flags.json) return printJson({ files, notices });
  const config = files.find((file) => file.endsWith('.sumocfg'));
  print(
    [...files.map((file) => `Wrote ${file}`), ...(config ? [`Run it with: sumo -c ${config}`] : [])].join(
      '\n',
    ),
  );
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('write a scenario for SUMO or as UTDF for Synchro, or its network as GeoJSON')
    .argument('<input>', INPUT_MEANING)
    .addOption(new Option('--to <format>', 'what to write').choices(EXPORT_FORMATS).makeOptionMandatory());
  addOutputOptions(addInputOptions(command), 'the folder for the files', true)
    .addOption(seedOption())
    .option('--json', 'print the files and notes as JSON')
    .addHelpText('after', '\nExample:\n  cellway export town --to sumo --out town-sumo')
    .action(exportInput);
}

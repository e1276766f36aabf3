import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Simulation } from '@cellway/engine';
import { InputError } from '@cellway/base';
import { type RecorderOptions, resultFileNames, RunRecorder } from '@cellway/report';
import type { Command } from 'commander';
import {
  addCheckpointOptions,
  type CheckpointFlags,
  claimCheckpoint,
  resumedFrom,
  runAndSave,
} from '../checkpoints.ts';
import { addInputOptions, INPUT_MEANING, type InputFlags, loadInput, seedOption } from '../input.ts';
import { durationS, wholeNumberFrom } from '../options.ts';
import { addOutputOptions, type OutputFlags, OutputFolder } from '../output-folder.ts';
import { addSignalOptions, signalChange, type SignalFlags } from '../signal-options.ts';
import { summaryText } from '../summary-text.ts';
import { print, printJson, printNotices, showProgress, tell } from '../terminal.ts';
import { workerThreads } from '../threads.ts';

interface Flags extends InputFlags, OutputFlags, SignalFlags, CheckpointFlags, RecorderOptions {
  seed: number;
  threads?: number;
  check?: boolean;
  out?: string;
  json?: boolean;
}

/** Tables that other flags gave would pass for this run's. They may still be wanted, so they stay. */
function noteOlderTables(folder: string, flags: Flags): void {
  const own = resultFileNames(flags);
  const older = [false, true]
    .flatMap((parquet) => resultFileNames({ parquet, trajectories: true }))
    .filter((name) => !own.includes(name) && existsSync(join(folder, name)));
  if (older.length > 0)
    tell(`note: ${folder} also holds tables that are not of this run: ${older.join(', ')}`);
}

async function run(input: string, flags: Flags): Promise<void> {
  const { trajectories, parquet, warmUp, interval } = flags;
  if (!flags.out && (trajectories ?? parquet ?? warmUp ?? interval) !== undefined)
    throw new InputError(
      '--trajectories, --parquet, --warm-up and --interval are for files; name their folder with --out',
    );
  const out = flags.out === undefined ? undefined : new OutputFolder(flags.out, flags);
  out?.claim(resultFileNames(flags));
  claimCheckpoint(flags);
  const withSignals = await signalChange(flags);
  const beganMs = performance.now();
  const scenario = withSignals(loadInput(input, flags));
  const readS = (performance.now() - beganMs) / 1000;
  printNotices(scenario.notices);
  const resume = resumedFrom(flags, scenario);
  const simulation = new Simulation(scenario, {
    seed: flags.seed,
    check: flags.check,
    threads: workerThreads(flags.threads),
    resume,
    progress: showProgress,
  });
  const recorder = out && new RunRecorder(scenario, simulation, out, flags, resume?.extra);
  if (recorder && resume && !recorder.isResumed)
    tell('note: the checkpoint has no measures of this kind, so these begin where it ends');
  await runAndSave(simulation, scenario.durationS, flags, {
    progress: showProgress,
    afterStep: recorder?.afterStep,
    extra: () => recorder?.save(),
  });
  simulation.close();
  const summary = simulation.summary(readS);
  printNotices(simulation.notices());
  recorder?.finish(summary);
  out?.commit();
  if (out) noteOlderTables(out.path, flags);
  if (flags.json) return printJson(summary);
  print(summaryText(scenario, summary, simulation.timeS));
  if (out) print(`The report is ${join(out.path, 'report.html')}`);
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('simulate a scenario or a map')
    .argument('<input>', INPUT_MEANING);
  addCheckpointOptions(command);
  addOutputOptions(addSignalOptions(addInputOptions(command)), 'write the tables and report.html here')
    .addOption(seedOption())
    .option(
      '--threads <n>',
      'the result is the same for any number; by default as many as pay',
      wholeNumberFrom(1, 127),
    )
    .option('--check', "verify the engine's invariants at every step")
    .option('--trajectories', "also write every vehicle's place at every step")
    .option('--parquet', 'write the large tables as Parquet')
    .option('--warm-up <time>', 'leave this much out of the measures', durationS)
    .option('--interval <time>', 'of the measures of links and routes; 15m unless given', durationS)
    .option('--json', 'print the summary as JSON')
    .addHelpText('after', '\nExample:\n  cellway run city.osm.pbf --trips 30000 --out results')
    .action(run);
}

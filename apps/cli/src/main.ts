#!/usr/bin/env node
import { CheckError, InputError, speakToCommandLine } from '@cellway/base';
import { Command, CommanderError } from 'commander';
import { commands } from './commands/index.ts';
import { explainFileError } from './files.ts';

/** Filled in by the build. */
declare const CELLWAY_VERSION: string;

function exitStatus(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (!(error instanceof InputError || error instanceof CheckError)) throw error;
  process.stderr.write(`cellway: ${error.message}\n`);
  return error instanceof CheckError ? 1 : 2;
}

// A reader such as `head` may close the pipe early. Files are in place before results are printed.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  process.exit(exitStatus(explainFileError('the standard output', error)));
});
// Progress and notes that cannot be shown are no reason to stop.
process.stderr.on('error', () => {});

speakToCommandLine();

const program = new Command('cellway')
  .description('A fast traffic microsimulator built on cellular automata')
  .version(CELLWAY_VERSION)
  .addHelpText('after', '\nTo begin:\n  cellway run town --out results\n  cellway view town')
  .exitOverride();
for (const addCommand of commands) addCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitStatus(error);
}

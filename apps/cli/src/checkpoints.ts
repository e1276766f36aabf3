import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { type Checkpoint, readCheckpoint, type RunOptions, type Simulation } from '@cellway/engine';
import { formatClock, InputError } from '@cellway/base';
import type { Scenario } from '@cellway/scenario';
import type { Command } from 'commander';
import { diskFiles, readBytes, requireWritableFolder, writeAtomically } from './files.ts';
import { tell } from './terminal.ts';

/** A run pauses this often to hear of a Ctrl-C. */
const SLICE_MS = 100;
const INTERRUPTED_STATUS = 130;

export interface CheckpointFlags {
  checkpoint?: string;
  resume?: string;
  force?: boolean;
}

export function addCheckpointOptions(command: Command): Command {
  return command
    .option('--checkpoint <file>', 'save the state at the end, or at Ctrl-C')
    .option('--resume <file>', 'go on from a checkpoint, with the input and flags that wrote it');
}

/** Refuses a checkpoint's path before the run, not after it. */
export function claimCheckpoint({ checkpoint: path, force }: CheckpointFlags): void {
  if (path === undefined) return;
  if (existsSync(path) && !diskFiles.has(path))
    throw new InputError(`${path}: it is a folder; name a file for --checkpoint`);
  const [head] = diskFiles.has(path) && !force ? diskFiles.chunks(path) : [];
  if (head && !Buffer.from(head.subarray(0, 32)).toString().startsWith('cellway checkpoint'))
    throw new InputError(
      `${path}: it is not a checkpoint; choose another path, or overwrite it with --force`,
    );
  requireWritableFolder(dirname(path));
}

export function resumedFrom(
  { resume: path }: CheckpointFlags,
  { startS, durationS = Infinity }: Scenario,
): Checkpoint | undefined {
  if (path === undefined) return undefined;
  const checkpoint = readCheckpoint(readBytes(path), path);
  if (checkpoint.timeS > startS + durationS + 1e-6)
    throw new InputError(
      `${path}: it is from ${formatClock(checkpoint.timeS)}, after the run's end; give a longer --duration`,
    );
  return checkpoint;
}

/** Runs to the end, and saves a checkpoint if one was asked for. After a Ctrl-C it saves one and exits. */
export async function runAndSave(
  simulation: Simulation,
  durationS: number | undefined,
  { checkpoint: path }: CheckpointFlags,
  options: RunOptions & { extra?: () => unknown },
): Promise<void> {
  if (path === undefined) return void simulation.runFor(durationS, options);
  let [isInterrupted, hasPaused] = [false, true];
  const interrupt = (): void => void (isInterrupted = true);
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  while (hasPaused && !isInterrupted) {
    const untilMs = performance.now() + SLICE_MS;
    hasPaused = false;
    simulation.runFor(durationS, { ...options, pause: () => (hasPaused = performance.now() > untilMs) });
    await setImmediate();
  }
  writeAtomically(path, simulation.checkpoint(options.extra?.()));
  process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  if (!hasPaused) return;
  tell(`Stopped at ${formatClock(simulation.timeS)}. Go on with --resume ${path}`);
  process.exit(INTERRUPTED_STATUS);
}

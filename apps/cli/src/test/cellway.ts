import { fileURLToPath } from 'node:url';
import { speakToCommandLine } from '@cellway/base';
import { Command } from 'commander';
import { vi } from 'vitest';
import { commands } from '../commands/index.ts';

export function fromRoot(path: string): string {
  return fileURLToPath(new URL(`../../../../${path}`, import.meta.url));
}

/** Runs a command line in this process. Bad input rejects. */
export async function cellway(
  ...words: string[]
): Promise<{ stdout: string; stderr: string; status: number }> {
  speakToCommandLine();
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  const program = new Command().exitOverride();
  for (const add of commands) add(program);
  try {
    await program.parseAsync(words, { from: 'user' });
    const [stdout, stderr] = spies.map((spy) => spy.mock.calls.map(([text]) => text).join(''));
    return { stdout, stderr, status: Number(process.exitCode ?? 0) };
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.exitCode = undefined;
  }
}

import { createHash, type Hash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { forCaller, InputError } from '@cellway/base';
import { type Command, Option } from 'commander';
import { CACHE_SUFFIX } from './cache-files.ts';
import { diskFiles, explainFileError, requireWritableFolder, writeAtomically } from './files.ts';

/** Lists the files that cellway wrote into a folder, each with its hash, so that it can tell them from a user's. */
const LEDGER = '.cellway.json';
const LEDGER_VERSION = 1;
const DRAFT_PREFIX = '.cellway-draft-';
const BUFFER_CHARACTERS = 1 << 20;

type FileContent = string | Uint8Array | Iterable<string>;

export interface OutputFlags {
  force?: boolean;
}

export function forceOption(): Option {
  return new Option('--force', 'overwrite files that cellway did not write, or that were edited');
}

export function addOutputOptions(command: Command, meaning: string, isRequired = false): Command {
  if (isRequired) command.requiredOption('--out <folder>', meaning);
  else command.option('--out <folder>', meaning);
  return command.addOption(forceOption());
}

/** A file that is written piece by piece. */
class Draft {
  private readonly descriptor: number;
  private readonly hash: Hash = createHash('sha256');
  private buffered = '';

  constructor(private readonly path: string) {
    this.descriptor = openSync(path, 'w');
  }

  write(piece: string | Uint8Array): void {
    if (typeof piece === 'string') this.buffered += piece;
    if (typeof piece !== 'string' || this.buffered.length > BUFFER_CHARACTERS) this.flush();
    if (typeof piece !== 'string') this.put(piece);
  }

  /** Gives the hash of all that was written. */
  close(): string {
    this.flush();
    closeSync(this.descriptor);
    return this.hash.digest('hex');
  }

  private flush(): void {
    this.put(Buffer.from(this.buffered));
    this.buffered = '';
  }

  private put(bytes: Uint8Array): void {
    this.hash.update(bytes);
    try {
      writeFileSync(this.descriptor, bytes);
    } catch (error) {
      throw explainFileError(this.path, error);
    }
  }
}

function readLedger(folder: string): Map<string, unknown> {
  try {
    return new Map(
      Object.entries((JSON.parse(readFileSync(join(folder, LEDGER), 'utf8')) as { files: object }).files),
    );
  } catch {
    return new Map();
  }
}

function hashOf(path: string): string {
  const hash = createHash('sha256');
  for (const chunk of diskFiles.chunks(path)) hash.update(chunk);
  return hash.digest('hex');
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A command's `--out`. Files are drafted aside and take their places together, once all are whole. */
export class OutputFolder {
  private readonly drafts = new Map<string, Draft>();
  private readonly draftFolder: string;

  constructor(
    readonly path: string,
    private readonly flags: OutputFlags = {},
  ) {
    this.draftFolder = join(path, `${DRAFT_PREFIX}${process.pid}`);
  }

  /** Refuses at once if one of these names is taken by a user's file. Call it before long work. */
  claim(names: Iterable<string>): void {
    requireWritableFolder(this.path);
    const ledger = readLedger(this.path);
    for (const name of names) {
      const path = join(this.path, name);
      if (!existsSync(path)) continue;
      if (!diskFiles.has(path))
        throw new InputError(
          `${path}: a folder is in the way; choose another ${forCaller('folder', '--out')}`,
        );
      const isOwnCache = name.endsWith(CACHE_SUFFIX) && ledger.has(name);
      if (this.flags.force || isOwnCache || ledger.get(name) === hashOf(path)) continue;
      const fault = ledger.has(name) ? 'it was edited after cellway wrote it' : 'cellway did not write it';
      throw new InputError(
        `${path}: ${fault}; choose another ${forCaller('folder', '--out')}, or overwrite it with ${forCaller('{ force: true }', '--force')}`,
      );
    }
  }

  open(name: string): Draft {
    try {
      if (this.drafts.size === 0) this.prepare();
      return this.drafts.set(name, new Draft(join(this.draftFolder, name))).get(name)!;
    } catch (error) {
      throw explainFileError(this.path, error);
    }
  }

  /** Adds these files to those that were opened, and puts them all in place. */
  commit(files: Record<string, FileContent> = {}): void {
    this.claim([...this.drafts.keys(), ...Object.keys(files)]);
    for (const [name, content] of Object.entries(files)) {
      const draft = this.open(name);
      for (const piece of typeof content === 'string' || content instanceof Uint8Array ? [content] : content)
        draft.write(piece);
    }
    const ledger = readLedger(this.path);
    for (const [name, draft] of this.drafts) ledger.set(name, draft.close());
    try {
      for (const name of this.drafts.keys()) {
        renameSync(join(this.draftFolder, name), join(this.path, name));
        const cache = name + CACHE_SUFFIX;
        if (!this.drafts.has(cache) && ledger.delete(cache)) rmSync(join(this.path, cache), { force: true });
      }
    } catch (error) {
      throw explainFileError(this.path, error);
    }
    writeAtomically(
      join(this.path, LEDGER),
      `${JSON.stringify({ version: LEDGER_VERSION, files: Object.fromEntries(ledger) }, null, 2)}\n`,
    );
    this.discard();
  }

  private readonly discard = (): void => {
    rmSync(this.draftFolder, { recursive: true, force: true });
    process.off('exit', this.discard);
    this.drafts.clear();
  };

  /** Also clears away the drafts of a command that was killed. */
  private prepare(): void {
    mkdirSync(this.draftFolder, { recursive: true });
    process.on('exit', this.discard);
    for (const name of readdirSync(this.path)) {
      const pid = name.startsWith(DRAFT_PREFIX) ? Number(name.slice(DRAFT_PREFIX.length)) : NaN;
      if (pid > 0 && !isRunning(pid)) rmSync(join(this.path, name), { recursive: true, force: true });
    }
  }
}

/** Refuses at once if a single file's path is taken by a user's file. Call it before long work. */
export function claimFile(path: string, flags: OutputFlags): void {
  new OutputFolder(dirname(path), flags).claim([basename(path)]);
}

/** Writes a single file under the same rules as a folder's. */
export function commitFile(path: string, content: FileContent, flags: OutputFlags): void {
  new OutputFolder(dirname(path), flags).commit({ [basename(path)]: content });
}

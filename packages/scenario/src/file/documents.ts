// Reads a YAML or JSON file against a schema, with errors that name the line.
import {
  decodeText,
  type Files,
  joinChunks,
  MOST_TEXT_BYTES,
  quoted,
  unpackedChunks,
} from '@cellway/formats';
import { InputError, type Notices } from '@cellway/base';
import { closest, distance } from 'fastest-levenshtein';
import * as z from 'zod';
import { parseYaml } from './parse-yaml.ts';
import { located, type Source } from './source.ts';

/** Larger tables belong in a JSON file, which reads a hundred times as fast. */
const MOST_YAML_BYTES = 20e6;

export function readChunks(files: Files, file: string, mostBytes: number): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (const chunk of unpackedChunks(files, file)) {
    if ((size += chunk.length) > mostBytes)
      throw new InputError(`${file}: it is over ${mostBytes / 1e6} MB; split it`);
    chunks.push(chunk);
  }
  if (size === 0) throw new InputError(`${file}: the file is empty; save it again`);
  return chunks;
}

export function readSource(files: Files, file: string, notices?: Notices): Source {
  const isYaml = /\.ya?ml$/i.test(file);
  const text = decodeText(
    joinChunks(readChunks(files, file, isYaml ? MOST_YAML_BYTES : MOST_TEXT_BYTES)),
    file,
    { notices },
  );
  try {
    if (isYaml) return parseYaml(text, file);
    return { value: JSON.parse(text), errorAt: (path, problem) => located(file, undefined, path, problem) };
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (isYaml && error instanceof ReferenceError && /unresolved/i.test(error.message))
      throw new InputError(`${file}: an alias has no anchor before it; quote any text that starts with *`);
    if (isYaml)
      throw new InputError(
        `${file}: its aliases or nesting go far beyond any real scenario; check where it came from`,
      );
    const offset = /position (\d+)/.exec((error as Error).message)?.[1];
    const line = offset ? text.slice(0, Number(offset)).split('\n').length : undefined;
    throw located(file, line, [], 'the JSON is broken or cut short; mend it, or save it again');
  }
}

export function didYouMean(given: string, known: readonly string[], otherwise?: string): string {
  const [word, words] = [given.slice(0, 100).toLowerCase(), known.map((one) => one.toLowerCase())];
  const nearest = known.length > 0 ? closest(word, words) : '';
  if (nearest && distance(word, nearest) <= Math.min(Math.max(2, word.length / 3), word.length - 1))
    return `did you mean "${known[words.indexOf(nearest)]}"?`;
  return otherwise ?? `choose from ${known.slice(0, 20).join(', ')}`;
}

function notAmong(given: unknown, allowed: readonly unknown[]): string {
  const [text, known] = [typeof given === 'object' ? '…' : String(given), allowed.map(String)];
  if (given === undefined) return `it is missing; choose from ${known.join(', ')}`;
  if (known.includes(text)) return `write ${text} without quotes`;
  return `${quoted(text)} is not allowed; ${didYouMean(text, known)}`;
}

const KINDS: Record<string, string> = {
  object: 'keys with values',
  record: 'keys with values',
  array: 'a list',
  tuple: 'a list',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
};

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject)
    return `this key is not known; ${didYouMean(issue.keys[0], Object.keys(issue.inst.shape))}`;
  if (issue.code === 'invalid_union' && 'options' in issue)
    return notAmong(
      (input as Record<string, unknown>)[String(issue.discriminator)],
      issue.options as unknown[],
    );
  if (input === undefined) return 'it is missing; add it';
  if (issue.code === 'invalid_value') return notAmong(input, issue.values);
  if ((issue.code === 'too_big' || issue.code === 'too_small') && typeof input === 'number')
    return `${input} is out of range; give ${issue.code === 'too_big' ? `${issue.maximum} or less` : `${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`}`;
  if (issue.code !== 'invalid_type') return undefined;
  if (issue.expected === 'number' && typeof input === 'string')
    return `${quoted(input)} is no number; give digits alone, with a point for decimals`;
  return `give ${KINDS[issue.expected] ?? `a ${issue.expected}`}`;
}

/** The source as the schema makes it. A misspelt key is named before what it leaves missing. */
export function checked<T>(source: Source, schema: z.ZodType<T>): T {
  const result = schema.safeParse(source.value, { error: explain });
  if (result.success) return result.data;
  const { issues } = result.error;
  const doubts = issues.filter(
    ({ code, path }) => code !== 'unrecognized_keys' && source.preferNumbers?.(path),
  );
  if (doubts.length > 0) return checked(source, schema);
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  throw source.errorAt(
    issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path,
    issue.message,
  );
}

export function checkVersion(source: Source, version: unknown, latest: number): void {
  if (typeof version === 'number' && version > latest)
    throw source.errorAt(
      [],
      `it is of version ${version}, and this cellway reads up to ${latest}; install a newer one`,
    );
}

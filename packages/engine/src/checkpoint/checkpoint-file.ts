// A checkpoint: a line that names the format, a line with a checksum of the rest, a line of JSON, and the
// state's columns, little-endian and deflated.
import { forCaller, InputError, optionName } from '@cellway/base';
import { deflateSync, inflateSync } from 'fflate';
import type { Fingerprint } from './fingerprint.ts';
import { type RunDetails, type RunState, type Tables, TABLES } from './run-state.ts';
import type { OldDump, OldPlain } from './version-1/layout.ts';

const CHECKPOINT_VERSION = 2;
const NEWLINE = 10;
const MOST_ARRAY_BYTES = 2 ** 31;

export interface Checkpoint {
  /** For messages. */
  file: string;
  timeS: number;
  /** What the caller saved beside the run, such as the state of its measures. */
  extra?: unknown;
  /** @internal */
  content: { fingerprint: Fingerprint } & ({ state: RunState } | { dump: OldDump });
}

interface Head {
  timeS: number;
  fingerprint: Fingerprint;
  extra?: unknown;
  /** In version 1, `plain` stands in its place. */
  details: RunDetails;
  plain?: OldPlain;
  /** A column's name is its table's, a dot and its own. Its numbers are whole ones of 32 bits, unless it is marked real. */
  arrays: [name: string, bytes: number, packedBytes: number, isReal?: boolean][];
}

/** FNV-1a. */
function checksumOf(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

function packColumn(
  name: string,
  column: Float64Array,
): { entry: Head['arrays'][number]; packed: Uint8Array } {
  const isReal = column.some((value) => value !== (value | 0));
  const bytes = new Uint8Array((isReal ? column : Int32Array.from(column)).buffer);
  const packed = deflateSync(bytes, { level: 1 });
  return { entry: [name, bytes.length, packed.length, isReal], packed };
}

export function writeCheckpoint({
  state,
  ...rest
}: Pick<Head, 'timeS' | 'fingerprint' | 'extra'> & { state: RunState }): Uint8Array {
  const columns = Object.entries(state.tables).flatMap(([table, own]) =>
    Object.entries(own).map(([name, column]) => packColumn(`${table}.${name}`, column)),
  );
  const head: Head = { ...rest, details: state.details, arrays: columns.map(({ entry }) => entry) };
  const encoder = new TextEncoder();
  const body = joined([encoder.encode(`${JSON.stringify(head)}\n`), ...columns.map(({ packed }) => packed)]);
  return joined([encoder.encode(`cellway checkpoint ${CHECKPOINT_VERSION}\n${checksumOf(body)}\n`), body]);
}

function tablesOf(arrays: Head['arrays'], byName: Record<string, Uint8Array>): Tables {
  const real = new Set(arrays.filter(([, , , isReal]) => isReal).map(([name]) => name));
  const columnOf = (name: string): Float64Array => {
    const { buffer } = byName[name].slice();
    return real.has(name) ? new Float64Array(buffer) : Float64Array.from(new Int32Array(buffer));
  };
  const tables = Object.entries(TABLES).map(([table, names]) => [
    table,
    Object.fromEntries(names.map((name) => [name, columnOf(`${table}.${name}`)])),
  ]);
  return Object.fromEntries(tables) as Tables;
}

export function readCheckpoint(bytes: Uint8Array, file = 'the checkpoint'): Checkpoint {
  const decoder = new TextDecoder();
  const [opening, version, checksum] =
    /^cellway checkpoint (\d+)\n(\w{8})\n/.exec(decoder.decode(bytes.subarray(0, 64))) ?? [];
  if (!opening)
    throw new InputError(
      `${file}: this is no checkpoint; name a file that ${forCaller('checkpoint()', optionName('checkpoint'))} wrote`,
    );
  if (Number(version) > CHECKPOINT_VERSION)
    throw new InputError(
      `${file}: it is of version ${version}, and this cellway reads up to ${CHECKPOINT_VERSION}; install a newer one`,
    );
  const body = bytes.subarray(opening.length);
  try {
    if (checksumOf(body) !== checksum) throw new RangeError('the checksum differs');
    let at = body.indexOf(NEWLINE) + 1;
    const { timeS, extra, fingerprint, details, plain, arrays } = JSON.parse(
      decoder.decode(body.subarray(0, at)),
    ) as Head;
    const unpacked = arrays.map(([name, size, packedSize]): [string, Uint8Array] => {
      const out = new Uint8Array(Math.min(size, MOST_ARRAY_BYTES));
      return [name, inflateSync(body.subarray(at, (at += packedSize)), { out })];
    });
    const byName = Object.fromEntries(unpacked);
    const content = plain
      ? { dump: { plain, arrays: byName } }
      : { state: { details, tables: tablesOf(arrays, byName) } };
    return { file, timeS, extra, content: { fingerprint, ...content } };
  } catch {
    throw new InputError(
      `${file}: the checkpoint is cut short or damaged; use an earlier one, or run from the start`,
    );
  }
}

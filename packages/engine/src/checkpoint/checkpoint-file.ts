// A checkpoint: a line that names the format, a line with a checksum of the rest, a line of JSON, and the
// state's arrays, little-endian and deflated.
import { InputError } from '@cellway/base';
import { deflateSync, inflateSync } from 'fflate';
import type { Fingerprint } from './fingerprint.ts';
import type { Snapshot } from './snapshot.ts';

const CHECKPOINT_VERSION = 1;
const NEWLINE = 10;
const MOST_ARRAY_BYTES = 2 ** 31;

export interface Checkpoint {
  /** For messages. */
  file: string;
  timeS: number;
  fingerprint: Fingerprint;
  snapshot: Snapshot;
  /** What the caller saved beside the run, such as the state of its measures. */
  extra?: unknown;
}

interface Head extends Omit<Checkpoint, 'file' | 'snapshot'> {
  plain: Snapshot['plain'];
  arrays: [name: string, bytes: number, packedBytes: number][];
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

export function writeCheckpoint({ snapshot, ...rest }: Omit<Checkpoint, 'file'>): Uint8Array {
  const arrays = Object.entries(snapshot.arrays);
  const packed = arrays.map(([, bytes]) => deflateSync(bytes, { level: 1 }));
  const head: Head = {
    ...rest,
    plain: snapshot.plain,
    arrays: arrays.map(([name, bytes], i) => [name, bytes.length, packed[i].length]),
  };
  const encoder = new TextEncoder();
  const body = joined([encoder.encode(`${JSON.stringify(head)}\n`), ...packed]);
  return joined([encoder.encode(`cellway checkpoint ${CHECKPOINT_VERSION}\n${checksumOf(body)}\n`), body]);
}

export function readCheckpoint(bytes: Uint8Array, file = 'the checkpoint'): Checkpoint {
  const decoder = new TextDecoder();
  const [opening, version, checksum] =
    /^cellway checkpoint (\d+)\n(\w{8})\n/.exec(decoder.decode(bytes.subarray(0, 64))) ?? [];
  if (!opening) throw new InputError(`${file}: this is no checkpoint; name a file that --checkpoint wrote`);
  if (Number(version) > CHECKPOINT_VERSION)
    throw new InputError(
      `${file}: it is of version ${version}, and this cellway reads up to ${CHECKPOINT_VERSION}; install a newer one`,
    );
  const body = bytes.subarray(opening.length);
  try {
    if (checksumOf(body) !== checksum) throw new RangeError('the checksum differs');
    let at = body.indexOf(NEWLINE) + 1;
    const { plain, arrays: sizes, ...rest } = JSON.parse(decoder.decode(body.subarray(0, at))) as Head;
    const arrays = sizes.map(([name, size, packedSize]): [string, Uint8Array] => {
      const out = new Uint8Array(Math.min(size, MOST_ARRAY_BYTES));
      return [name, inflateSync(body.subarray(at, (at += packedSize)), { out })];
    });
    return { ...rest, file, snapshot: { plain, arrays: Object.fromEntries(arrays) } };
  } catch {
    throw new InputError(
      `${file}: the checkpoint is cut short or damaged; use an earlier one, or run from the start`,
    );
  }
}

export function checkFits({ file, fingerprint }: Checkpoint, own: Fingerprint): void {
  const part = (Object.keys(own) as (keyof Fingerprint)[]).find((key) => own[key] !== fingerprint[key]);
  if (part)
    throw new InputError(
      `${file}: it is of a run that differs in its ${part}; resume with the input and flags that wrote it`,
    );
}

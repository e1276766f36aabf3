import { InputError } from '@cellway/base';
import { Gunzip } from 'fflate';

/** Just under the longest string that JavaScript engines hold, and far above a city's month of counts. */
export const MOST_TEXT_BYTES = 500_000_000;

/** Deflate swells by at most 1,032 times, so a bomb is stopped within 17 MB of the limit. */
const SLICE_BYTES = 16_384;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function tooLarge(file: string, mostBytes: number): InputError {
  return new InputError(`${file}: it holds more than ${mostBytes / 1e6} MB; split it into smaller files`);
}

/** The contents of a gzip file; any other bytes come back as they are. */
export function unpackGzip(bytes: Uint8Array, file: string, mostBytes = MOST_TEXT_BYTES): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  const damaged = new InputError(`${file}: the gzip data is cut short or damaged; fetch or pack it again`);
  const pieces: Uint8Array[] = [];
  let total = 0;
  let memberBytes = 0;
  const stream = new Gunzip((piece) => {
    total += piece.length;
    memberBytes += piece.length;
    if (total > mostBytes) throw tooLarge(file, mostBytes);
    pieces.push(piece);
  });
  stream.onmember = () => (memberBytes = 0);
  try {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
      stream.push(bytes.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= bytes.length);
    }
  } catch (error) {
    throw error instanceof InputError ? error : damaged;
  }
  if (statedSize(bytes) !== memberBytes) throw damaged;
  return join(pieces, total);
}

/** A gzip file ends with the size of its last member, which a cut file lacks. */
function statedSize(bytes: Uint8Array): number {
  const SMALLEST_GZIP_BYTES = 20;
  if (bytes.length < SMALLEST_GZIP_BYTES) return NaN;
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, true);
}

function join(pieces: readonly Uint8Array[], total: number): Uint8Array {
  const whole = new Uint8Array(total);
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

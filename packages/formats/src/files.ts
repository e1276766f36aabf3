import { InputError } from '@cellway/base';
import { Gunzip } from 'fflate';
import { isGzip } from './text/gzip.ts';

/** Where readers get their bytes: a disk, or the files dropped into a page. */
export interface Files {
  /** A file's bytes, piece by piece. Throws an `InputError` if it cannot be read. */
  chunks(path: string): Iterable<Uint8Array>;
  /** Whether there is a file, not a folder, at this path. */
  has(path: string): boolean;
  /** A quicker way to unpack a whole gzip file, if there is one. It gives nothing for a file that it cannot or will not take. */
  gunzip?(path: string): Uint8Array | undefined;
  /** The same for zlib data that is said to unpack to this size. */
  unzlib?: (packed: Uint8Array, sizeBytes: number) => Uint8Array | undefined;
  /** The cache that was kept for a file, if it is whole and was made from the file as it is now. */
  cacheOf?(path: string): Uint8Array | undefined;
}

/** Far above a metropolis as OpenStreetMap XML. */
const MOST_STREAMED_BYTES = 8e9;
/** Real maps pack by 5 to 30 times; deflate can reach 1,032. */
const MOST_SWELLING = 250;
const FREE_SWELLING_BYTES = 50e6;
const SLICE_BYTES = 65_536;

export function* slices(bytes: Uint8Array, size: number = SLICE_BYTES): Iterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function filesInMemory(contents: Record<string, Uint8Array | string>): Files {
  const has = (path: string): boolean => Object.hasOwn(contents, path);
  return {
    has,
    chunks(path) {
      if (!has(path)) throw new InputError(`${path}: there is no such file; add it to the others`);
      const content = contents[path];
      return slices(typeof content === 'string' ? new TextEncoder().encode(content) : content);
    },
  };
}

export function joinChunks(chunks: Iterable<Uint8Array>): Uint8Array {
  const pieces = [...chunks];
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** The path of a file that another file names. */
export function besideFile(file: string, named: string): string {
  if (/^([/\\]|[a-z]:[/\\])/i.test(named)) return named;
  return (
    file.slice(0, Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1) + named.replace(/^\.\//, '')
  );
}

class GzipStream {
  private ready: Uint8Array[] = [];
  private packedBytes = 0;
  private totalBytes = 0;
  private memberBytes = 0;
  private trailer = 0;
  private readonly gunzip = new Gunzip((piece) => {
    this.ready.push(piece);
    this.totalBytes += piece.length;
    this.memberBytes += piece.length;
  });

  constructor(private readonly file: string) {
    this.gunzip.onmember = () => (this.memberBytes = 0);
  }

  push(slice: Uint8Array, isLast: boolean): Uint8Array[] {
    this.ready = [];
    this.packedBytes += slice.length;
    for (const byte of slice.subarray(-4)) this.trailer = (this.trailer >>> 8) | (byte << 24);
    const damaged = `${this.file}: the gzip data is cut short or damaged; fetch or pack it again`;
    try {
      this.gunzip.push(slice, isLast);
    } catch {
      throw new InputError(damaged);
    }
    // A whole file ends with the size of its last member.
    if (isLast && this.trailer !== (this.memberBytes | 0)) throw new InputError(damaged);
    if (
      this.totalBytes > Math.min(MOST_STREAMED_BYTES, FREE_SWELLING_BYTES + MOST_SWELLING * this.packedBytes)
    ) {
      throw new InputError(
        `${this.file}: it unpacks to far more than any real data would; check where it came from`,
      );
    }
    return this.ready;
  }
}

function* streamUnpacked(files: Files, path: string): Iterable<Uint8Array> {
  let gzip: GzipStream | undefined;
  let isFirst = true;
  for (const chunk of files.chunks(path)) {
    if (isFirst && isGzip(chunk)) gzip = new GzipStream(path);
    isFirst = false;
    if (!gzip) yield chunk;
    else for (const slice of slices(chunk)) yield* gzip.push(slice, false);
  }
  if (gzip) yield* gzip.push(new Uint8Array(), true);
}

/** A file's bytes piece by piece, unpacked if it is gzip. */
export function unpackedChunks(files: Files, path: string): Iterable<Uint8Array> {
  const whole = files.gunzip?.(path);
  return whole ? slices(whole) : streamUnpacked(files, path);
}

/** The first of those pieces, to tell what kind of file it is. */
export function headOf(files: Files, path: string): Uint8Array {
  const [head = new Uint8Array()] = streamUnpacked(files, path);
  return head;
}

// A cache holds what reading and checking one large file gave. It is never needed: on any doubt the file is read.
import type { Files } from '@cellway/formats';
import { ColumnReader, ColumnWriter } from './columns.ts';

/** Raise it when the columns change, or when the same file comes to be read differently. */
export const CACHE_VERSION = 2;

export function cacheBytes<T>(value: T, write: (out: ColumnWriter, value: T) => void): Uint8Array {
  const out = new ColumnWriter();
  write(out, value);
  return out.finish(CACHE_VERSION);
}

/** Undefined unless the file has a cache of this version that reads to its end. */
export function fromCache<T>(files: Files, file: string, read: (from: ColumnReader) => T): T | undefined {
  const bytes = files.cacheOf?.(file);
  if (!bytes) return undefined;
  try {
    const from = new ColumnReader(bytes, CACHE_VERSION);
    const value = read(from);
    from.end();
    return value;
  } catch {
    return undefined;
  }
}

// A large file's cache lies beside it. It opens with a SHA-256 of the file and of the rest of the cache, so one
// comparison tells whether either has changed.
import { createHash, type Hash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';

export const CACHE_SUFFIX = '.cache';
const HASH_BYTES = 32;
const PIECE_BYTES = 1 << 18;

export function sealCache(source: Uint8Array, cache: Uint8Array): Uint8Array {
  return Buffer.concat([createHash('sha256').update(source).update(cache).digest(), cache]);
}

function hashFile(path: string): Hash {
  const [hash, piece, descriptor] = [createHash('sha256'), new Uint8Array(PIECE_BYTES), openSync(path, 'r')];
  try {
    for (let size; (size = readSync(descriptor, piece)) > 0;) hash.update(piece.subarray(0, size));
  } finally {
    closeSync(descriptor);
  }
  return hash;
}

export function cacheOf(path: string): Uint8Array | undefined {
  try {
    if (!statSync(path + CACHE_SUFFIX).isFile()) return undefined;
    const sealed = readFileSync(path + CACHE_SUFFIX);
    const cache = sealed.subarray(HASH_BYTES);
    return hashFile(path).update(cache).digest().equals(sealed.subarray(0, HASH_BYTES)) ? cache : undefined;
  } catch {
    return undefined;
  }
}

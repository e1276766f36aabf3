// The command line's side of the disk: errors in plain words, and writes that are all or nothing.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { constants as zlib, gunzipSync, inflateSync } from 'node:zlib';
import type { Files } from '@cellway/formats';
import { InputError } from '@cellway/base';
import { cacheOf } from './cache-files.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file; check the path',
  EISDIR: 'it is a folder; name a file',
  ENOTDIR: 'a part of the path is a file, not a folder; check the path',
  EEXIST: 'a file is in the way; choose another path',
  EACCES: 'permission denied; choose another path or change its rights',
  EROFS: 'the disk is read-only; choose another path',
  ENOSPC: 'the disk is full; make room',
};

/** Turns the system's error about a path into one for the user. */
export function explainFileError(path: string, error: unknown): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  return code && syscall ? new InputError(`${path}: ${REASONS[code] ?? message}`) : error;
}

export function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw explainFileError(path, error);
  }
}

/** Refuses a folder that could not be made or written to. It makes nothing. */
export function requireWritableFolder(path: string): void {
  if (!existsSync(path) && dirname(path) !== path) return requireWritableFolder(dirname(path));
  if (isFile(path))
    throw new InputError(`${path}: it is a file, where a folder is needed; choose another path`);
  try {
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw explainFileError(path, error);
  }
}

/** Writes beside the file and then renames, so that a failure leaves the earlier file whole. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const draft = `${path}.${process.pid}.part`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, content);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw explainFileError(path, error);
  }
}

const CHUNK_BYTES = 1 << 20;
const MOST_WHOLE_BYTES = 100e6;

function* readChunks(path: string): Iterable<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    for (;;) {
      const chunk = new Uint8Array(CHUNK_BYTES);
      const size = readSync(descriptor, chunk);
      if (size === 0) return;
      yield chunk.subarray(0, size);
    }
  } catch (error) {
    throw explainFileError(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Node's own zlib is several times as fast, but only whole. What is larger or damaged is left to the stream. */
function gunzip(path: string): Uint8Array | undefined {
  try {
    if (!path.endsWith('.gz') || statSync(path).size > MOST_WHOLE_BYTES / 4) return undefined;
    const packed = readFileSync(path);
    // A file ends with its size. One buffer that holds it all saves joining pieces, and half the memory.
    const statedBytes = packed.readUInt32LE(packed.length - 4);
    if (statedBytes > MOST_WHOLE_BYTES) return undefined;
    const chunkSize = Math.max(statedBytes + 1, CHUNK_BYTES);
    return gunzipSync(packed, { maxOutputLength: MOST_WHOLE_BYTES, chunkSize });
  } catch {
    return undefined;
  }
}

function unzlib(packed: Uint8Array, sizeBytes: number): Uint8Array | undefined {
  try {
    const chunkSize = Math.max(sizeBytes + 1, zlib.Z_MIN_CHUNK);
    const { buffer, byteOffset, length } = inflateSync(packed, { maxOutputLength: sizeBytes, chunkSize });
    // A plain array, as a `Buffer` is slow to cut into parts.
    return length === sizeBytes ? new Uint8Array(buffer, byteOffset, length) : undefined;
  } catch {
    return undefined;
  }
}

export const diskFiles: Files = { chunks: readChunks, has: isFile, gunzip, unzlib, cacheOf };

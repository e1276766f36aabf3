import { besideFile, type Files } from '@cellway/formats';
import { InputError, type Notices } from '@cellway/base';
import type { Network } from '@cellway/network';
import { type Coordinate, findLink } from '../places.ts';
import type { KeyPath, Source } from './source.ts';

/** What the entries of a file are read against. */
export interface Context {
  files: Files;
  /** The file that they stand in. */
  file: string;
  network: Network;
  notices: Notices;
  startS: number;
  /** Where a period ends that names no end. */
  endS: number;
  errorAt: Source['errorAt'];
  /** Every link of the trips' own routes is known to be in the network. */
  areTripRoutesChecked?: boolean;
}

/** Does work that knows nothing of the file, and puts the place on its error. */
export function at<T>({ errorAt }: Context, path: KeyPath, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? errorAt(path, error.message) : error;
  }
}

export function linkId(context: Context, name: string | Coordinate, path: KeyPath): string {
  if (typeof name === 'string' && context.network.graph.hasEdge(name)) return name;
  return at(context, path, () => findLink(context.network, name).id);
}

/** The path of a file that an entry names. One written on Windows is found too. */
export function namedFile(
  { files, file, errorAt }: Pick<Context, 'files' | 'file' | 'errorAt'>,
  name: string,
  path: KeyPath,
): string {
  const found = [name, name.replaceAll('\\', '/')]
    .map((one) => besideFile(file, one))
    .find((one) => files.has(one));
  if (found !== undefined) return found;
  throw errorAt(path, `there is no file ${besideFile(file, name)}; give its path from this file's folder`);
}

export function periodOf(
  { begin, end }: { begin?: number; end?: number },
  context: Context,
  path: KeyPath,
): { beginS: number; endS: number } {
  const [beginS, endS] = [begin ?? context.startS, end ?? context.endS];
  if (endS < beginS) throw context.errorAt(path, 'it ends before it begins; give times of day, like 08:30');
  return { beginS, endS };
}

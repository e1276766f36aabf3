// A zip archive, seen as a folder at the archive's own path.
import { InputError } from '@cellway/base';
import { unzipSync, type UnzipFileInfo } from 'fflate';
import { type Files, joinChunks, slices } from './files.ts';

/** The most that one array holds. */
const MOST_MEMBER_BYTES = 2e9;
/** Real maps pack by 5 to 30 times; deflate can reach 1,032. */
const MOST_SWELLING = 250;
const FREE_SWELLING_BYTES = 50e6;
/** Folders, and what a Mac or Windows leaves in them. */
const LITTER = /[/\\]$|^__MACOSX\/|(^|\/)(\.DS_Store|Thumbs\.db|\._[^/]*)$/;

export function isZip([first, second, third]: Uint8Array): boolean {
  return first === 0x50 && second === 0x4b && (third === 3 || third === 5);
}

/** Without `.` and `..`, and with forward slashes, which old Windows tools do not write. */
function plainPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** The archive's files, at paths such as `city.zip/city/scenario.yaml`. Each is unpacked when it is read. */
export function openZip(outer: Files, path: string): { files: Files; paths: string[] } {
  const bytes = joinChunks(outer.chunks(path));
  const unzip = (filter: (member: UnzipFileInfo) => boolean): Uint8Array | undefined => {
    try {
      return Object.values(unzipSync(bytes, { filter }))[0];
    } catch {
      throw new InputError(
        `${path}: the archive is cut short, damaged or locked by a password; fetch or pack it again`,
      );
    }
  };
  const members = new Map<string, UnzipFileInfo>();
  unzip((member) => (LITTER.test(member.name) || members.set(plainPath(member.name), member), false));
  const prefix = `${path}/`;
  const memberAt = (inner: string): UnzipFileInfo | undefined =>
    inner.startsWith(prefix) ? members.get(plainPath(inner.slice(prefix.length))) : undefined;
  let last: { member: UnzipFileInfo; content: Uint8Array } | undefined;
  const chunks = (inner: string): Iterable<Uint8Array> => {
    const member = memberAt(inner);
    if (!member)
      throw new InputError(`${inner}: there is no such file in the archive; pack it with the others`);
    if (member.originalSize > Math.min(MOST_MEMBER_BYTES, FREE_SWELLING_BYTES + MOST_SWELLING * member.size))
      throw new InputError(`${inner}: it unpacks to too much to hold in memory; unpack the archive first`);
    // A reader looks at a file's head before it reads the whole.
    if (last?.member !== member)
      last = { member, content: unzip(({ name }) => name === member.name) ?? new Uint8Array() };
    return slices(last.content);
  };
  return {
    files: { has: (inner) => memberAt(inner) !== undefined, chunks, unzlib: outer.unzlib },
    paths: [...members.keys()].map((name) => prefix + name),
  };
}

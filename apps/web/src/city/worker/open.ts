import { filesInMemory } from '@cellway/formats';
import { InputError, type Notice, type Progress } from '@cellway/base';
import { loadScenario, mainFile, type Scenario } from '@cellway/scenario';
import { unzipSync } from 'fflate';

export interface Source {
  /** A bundled name or a path among the files. Without it, the files' own main one is opened. */
  input?: string;
  files?: [path: string, content: Blob][];
  seed?: number;
  /** From reading the input that the files were made of. */
  notices?: Notice[];
}

type Contents = Record<string, Uint8Array>;

const MOST_UNZIPPED_BYTES = 1e9;

function unzip(path: string, bytes: Uint8Array): Contents {
  let totalBytes = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if ((totalBytes += originalSize) <= MOST_UNZIPPED_BYTES) return !/\/$|^__MACOSX\//.test(name);
    throw new InputError(`${path}: it unpacks to more than 1 GB; open it with the command line`);
  };
  try {
    return unzipSync(bytes, { filter });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${path}: the archive is cut short or damaged; fetch or pack it again`);
  }
}

export async function openSource(
  { input, files = [], notices = [] }: Source,
  progress: Progress,
): Promise<Scenario> {
  const contents: Contents = Object.create(null);
  for (const [path, blob] of files) {
    const bytes = new Uint8Array(await blob.arrayBuffer());
    Object.assign(contents, /\.zip$/i.test(path) ? unzip(path, bytes) : { [path]: bytes });
  }
  const dropped = filesInMemory(contents);
  const scenario = loadScenario(dropped, input ?? mainFile(dropped, Object.keys(contents)), { progress });
  return { ...scenario, notices: [...notices, ...scenario.notices] };
}

// A user's own controller, from a file. Its name is the file's full path, so that any thread can load it again.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '@cellway/base';
import type { Controller } from '../controller.ts';
import { addController, chooseController, hasController } from '../registry.ts';
import { type Exports, isFile, SOURCE_FILE } from './files.ts';

const TYPESCRIPT_FILE = /\.[cm]?ts$/i;

/** The translator is large, and loaded only when it is needed. */
async function importTranslated(file: string): Promise<Exports> {
  return (await import('./translate.ts')).importTranslated(file);
}

async function importFile(file: string): Promise<Exports> {
  if (TYPESCRIPT_FILE.test(file)) return importTranslated(file);
  try {
    return (await import(/* @vite-ignore */ pathToFileURL(file).href)) as Exports;
  } catch (error) {
    // A folder that is marked as CommonJS refuses `export default`.
    if (error instanceof SyntaxError) return importTranslated(file);
    throw error;
  }
}

/** Makes a built-in controller's name, or the path of a `.js` or `.ts` file, ready for `withController`. */
export async function loadController(nameOrPath: string): Promise<string> {
  if (hasController(nameOrPath) || !SOURCE_FILE.test(nameOrPath)) return chooseController(nameOrPath).name;
  const file = resolve(nameOrPath);
  if (hasController(file)) return file;
  if (!isFile(file)) throw new InputError(`${nameOrPath}: there is no such file; check the path`);
  const exports = await importFile(file).catch((error: unknown) => {
    const problem = error instanceof Error ? error.message : String(error);
    throw new InputError(`${nameOrPath}: it cannot be loaded: ${problem}`, { cause: error });
  });
  const controller = (exports.default ?? exports) as Controller;
  if (typeof controller.decide !== 'function')
    throw new InputError(
      `${nameOrPath}: it exports no controller; write export default { decide(junction, state) { … } }`,
    );
  addController(file, controller);
  return file;
}

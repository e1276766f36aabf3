import { InputError } from '@cellway/base';

/** Puts the file's name before any `InputError` of work on what was read from it. */
export function namingFile<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

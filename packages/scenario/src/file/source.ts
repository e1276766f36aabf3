import { InputError } from '@cellway/base';

export type KeyPath = readonly PropertyKey[];

/** A parsed file. */
export interface Source {
  value: unknown;
  /** An error that names the file, and the line or key of this place in it. */
  errorAt(path: KeyPath, problem: string): InputError;
  /** Takes doubtful values under this place for numbers after all, and says whether there were any. */
  preferNumbers?(path: KeyPath): boolean;
}

function keyName(path: KeyPath): string {
  return path
    .map((key, i) =>
      typeof key === 'number' ? `[${key}]` : `${i > 0 ? '.' : ''}${String(key).slice(0, 60)}`,
    )
    .join('');
}

export function located(file: string, line: number | undefined, path: KeyPath, problem: string): InputError {
  return new InputError(
    `${file}${line ? `, line ${line}` : ''}: ${path.length > 0 ? `${keyName(path)}: ` : ''}${problem}`,
  );
}

import { type Files, headOf, isCityFlowConfig, isUtdf } from '@cellway/formats';
import { InputError } from '@cellway/base';

/**
 * Of several files, the one that names the others; failing that, a map.
 * @param archive Where they came from, for messages.
 */
export function mainFile(files: Files, paths: readonly string[], archive?: string): string {
  if (paths.length === 1) return paths[0];
  const kinds = [
    (path: string) => /(^|\/)scenario\.yaml$/.test(path),
    (path: string) => /\.(ya?ml|sumocfg)$/i.test(path),
    (path: string) => /\.json$/i.test(path) && isCityFlowConfig(headOf(files, path)),
    (path: string) => /\.(osm(\.gz|\.xml)?|pbf)$/i.test(path),
    (path: string) => /\.csv$/i.test(path) && isUtdf(headOf(files, path)),
  ];
  for (const isOfKind of kinds) {
    const found = paths.filter(isOfKind);
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      throw new InputError(
        `${found.slice(0, 3).join(', ')}: each of these could be opened; ${archive ? 'unpack the archive and ' : ''}choose one, with the files that it names`,
      );
    }
  }
  throw new InputError(
    `${archive ? `${archive}: ` : ''}none of the files is a scenario.yaml, a .sumocfg, a CityFlow config.json, a UTDF file or an OpenStreetMap file; add one`,
  );
}

// Puts the counts of several blocks together, without those that only say again what another has said.
import type { Part, TableCounts } from '../parts.ts';

export interface Combined {
  counts: TableCounts;
  /** The blocks that repeat or add up others, in whole or in part. */
  repeating: number[];
  /** The first block that counts another's detectors and times differently. */
  clashing?: number;
}

const HOUR_MINUTES = 60;

const keyOf = ({ detector, share, minutes, startS }: Part, shiftS = 0): string =>
  [detector, share?.name, share?.piece, minutes, startS + shiftS].join('\n');

/** Whether a figure is already known, or is the sum of the hour that starts or ends with it. */
function isExplained(part: Part, known: ReadonlyMap<string, Part>): boolean {
  if ((known.get(keyOf(part))!.count ?? 0) === (part.count ?? 0)) return true;
  const steps = Array.from(
    { length: Math.floor(HOUR_MINUTES / part.minutes) },
    (_, step) => step * part.minutes * 60,
  );
  return [1, -1].some(
    (sign) =>
      steps.reduce((sum, stepS) => sum + (known.get(keyOf(part, sign * stepS))?.count ?? 0), 0) ===
      part.count,
  );
}

export function combine(tables: readonly TableCounts[]): Combined {
  const blocks = tables.map((table, at) => ({
    at,
    parts: [...table.families.keys()].flatMap((id) => table.partsOf(id)),
  }));
  const known = new Map<string, Part>();
  const kept = new Map<string, Part[]>();
  const repeating: number[] = [];
  let clashing: number | undefined;
  // A summary is shorter than what it sums up.
  for (const { at, parts } of blocks.sort((a, b) => b.parts.length - a.parts.length)) {
    const shared = parts.filter((part) => known.has(keyOf(part)));
    const explained = new Set(shared.filter((part) => isExplained(part, known)));
    const telling = shared.filter((part) => part.count || known.get(keyOf(part))!.count);
    if (telling.filter((part) => !explained.has(part)).length > telling.length / 2) clashing ??= at;
    if (explained.size > 0) repeating.push(at);
    for (const part of parts.filter((one) => !explained.has(one))) {
      if (!known.has(keyOf(part))) known.set(keyOf(part), part);
      if (!kept.has(part.detector)) kept.set(part.detector, []);
      kept.get(part.detector)!.push(part);
    }
  }
  const counts = {
    families: new Map(tables.flatMap(({ families }) => [...families])),
    partsOf: (detector: string) => (kept.get(detector) ?? []).map((part) => ({ ...part })),
    isDated: tables[0].isDated,
    sites: [
      ...new Map(tables.flatMap(({ sites }) => sites.map((site) => [site.id, site] as const))).values(),
    ],
  };
  return { counts, repeating, clashing };
}

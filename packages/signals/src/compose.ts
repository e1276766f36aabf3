// A plan from its greens: who gives way, and the ambers and all-reds, follow from the junction.
import type { Connector, Junction } from '@cellway/network';
import type { Stage } from './signal.ts';
import { allRedS, amberS, stagesBetween } from './timing.ts';

/** The connectors under one signal, and the conflicts among them. */
export type Crossing = Pick<Junction, 'connectors' | 'conflicts'>;

/** What a signal controls at these junctions. */
export function crossingAt(junctions: readonly Crossing[], signal: string): Crossing {
  const crossing: Crossing = { connectors: [], conflicts: [] };
  for (const { connectors, conflicts } of junctions) {
    const places = connectors.map((one) => (one.signal === signal ? crossing.connectors.push(one) - 1 : -1));
    for (const conflict of conflicts) {
      const [first, second] = [places[conflict.first], places[conflict.second]];
      if (first >= 0 && second >= 0) crossing.conflicts.push({ ...conflict, first, second });
    }
  }
  return crossing;
}

export interface Intergreen {
  amberS: number;
  allRedS: number;
}

/** Green for these groups; of two that conflict, one gives way. */
export function stateOf({ connectors, conflicts }: Crossing, green: ReadonlySet<number>): string {
  const groupCount = Math.max(...connectors.map((connector) => connector.group!)) + 1;
  const letters = Array.from({ length: groupCount }, (_, group): string => (green.has(group) ? 'G' : 'r'));
  for (const { first, second, yields } of conflicts) {
    const [a, b] = [connectors[first].group!, connectors[second].group!];
    if (a !== b && green.has(a) && green.has(b)) letters[yields === 'first' ? a : b] = 'g';
  }
  return letters.join('');
}

/** For the fastest approach and the longest way straight across. */
export function intergreenFor(connectors: readonly Connector[], speedMs: number): Intergreen {
  const widthM = Math.max(0, ...connectors.filter((c) => c.turn === 'straight').map((c) => c.lengthM));
  return { amberS: amberS(speedMs), allRedS: allRedS(widthM, speedMs) };
}

/** The greens in a cycle, each followed by the change to the next. */
export function withIntergreens(greens: readonly Stage[], intergreen: Intergreen): Stage[] {
  return greens.flatMap((stage, i) => [
    stage,
    ...stagesBetween(
      stage.state,
      greens[(i + 1) % greens.length].state,
      intergreen.amberS,
      intergreen.allRedS,
    ),
  ]);
}

import { round } from '@cellway/base';
import {
  type Coordination,
  detectedGroups,
  orderLines,
  type RingPhase,
  type Rings,
  sortedLoops,
  splitS,
  stopLineLoops,
  underPattern,
} from '@cellway/signals';
import { groupsText, type Named } from './movements.ts';
import type { RingsText } from './rings-section.ts';
import { writeClock } from './values.ts';

type PhaseText = NonNullable<RingsText['phases']>[number];

function coordinationText(coordination?: Coordination): Partial<RingsText> | undefined {
  if (!coordination) return;
  const { cycleS, offsetS, mark, phases, yieldsLate } = coordination;
  return { cycle: cycleS, offset: offsetS, offsetMarks: mark, coordinated: phases, yieldsLate };
}

function loopsText({ loops }: RingPhase, detected: number[], named: readonly Named[]): PhaseText['loops'] {
  const kindOf = ({ setbackM, lengthM, only }: RingPhase['loops'][number]): string =>
    [setbackM, lengthM, only].join();
  const listed = (list: typeof loops): string =>
    sortedLoops(list)
      .map((loop) => `${loop.group} ${kindOf(loop)}`)
      .join();
  if (listed(loops) === listed(stopLineLoops(detected))) return;
  return [...new Set(loops.map(kindOf))].map((kind) => {
    const alike = loops.filter((loop) => kindOf(loop) === kind);
    const groups = alike.map(({ group }) => group);
    const isAll = groups.length === detected.length && groups.every((group) => detected.includes(group));
    const { setbackM, lengthM, only } = alike[0];
    return {
      for: isAll ? undefined : groupsText(named, groups),
      setbackM: setbackM || undefined,
      lengthM,
      only,
    };
  });
}

function phaseText(phase: RingPhase, rings: Rings, named: readonly Named[]): PhaseText {
  const { protects, permits, reduction, crossing } = phase;
  const detected = detectedGroups(
    phase,
    rings.phases.flatMap((one) => one.protects),
  );
  return {
    phase: phase.number,
    protected: protects.length > 0 ? groupsText(named, protects) : undefined,
    permitted: permits.length > 0 ? groupsText(named, permits) : undefined,
    min: phase.minGreenS,
    ...(rings.coordination ? { split: round(splitS(phase), 3) } : { max: phase.maxGreenS }),
    amber: phase.amberS,
    allRed: phase.allRedS,
    passage: phase.passageS,
    reduce: reduction && { after: reduction.afterS, over: reduction.overS, to: reduction.toS },
    recall: phase.recall,
    dualEntry: phase.dualEntry,
    forceOff: phase.floats ? 'floating' : undefined,
    locks: phase.locks,
    walk: crossing?.walkS,
    dontWalk: crossing?.dontWalkS,
    walkCallsPerHour: crossing?.callsPerHour || undefined,
    loops: loopsText(phase, detected, named),
  };
}

export function ringsText(rings: Rings, named: readonly Named[]): RingsText {
  return {
    order: orderLines(rings.phases),
    ...coordinationText(rings.coordination),
    phases: rings.phases
      .toSorted((a, b) => a.number - b.number)
      .map((phase) => phaseText(phase, rings, named)),
    patterns: rings.patterns?.map((pattern) => {
      const { phases, coordination } = underPattern(rings, pattern);
      const splits = Object.fromEntries(phases.map((phase) => [phase.number, round(splitS(phase), 3)]));
      return {
        from: writeClock(pattern.fromS),
        order: orderLines(phases),
        ...coordinationText(coordination),
        splits,
      };
    }),
  };
}

import { round } from '@cellway/base';
import {
  clearanceS,
  type Coordination,
  type Crossing,
  detectedGroups,
  inRingOrder,
  type Intergreen,
  type Loop,
  type Pattern,
  type RingPhase,
  type Rings,
  sortedLoops,
  standardPlace,
  stopLineLoops,
  USUAL_RING_TIMING,
} from '@cellway/signals';
import type { Context } from './context.ts';
import { approachName, clashIn, groupsAt, type Named } from './movements.ts';
import type { RingsValues } from './rings-section.ts';
import type { KeyPath } from './source.ts';

type PhaseValues = NonNullable<RingsValues['phases']>[number];
type TimingValues = Omit<RingsValues, 'phases' | 'patterns' | 'forceOff'>;
type Place = Pick<RingPhase, 'number' | 'barrier' | 'ring'>;

const USUAL_COORDINATED = [2, 6];

function placesOf(order: string[] | undefined, numbers: number[], context: Context, path: KeyPath): Place[] {
  if (!order) return inRingOrder(numbers.toSorted((a, b) => a - b).map(standardPlace));
  const places = order.flatMap((line, r) =>
    line
      .split('|')
      .flatMap((part, b) =>
        (part.match(/[^\s,]+/g) ?? []).map((word) => ({ number: Number(word), barrier: b + 1, ring: r + 1 })),
      ),
  );
  const listed = places.map(({ number }) => number);
  if (listed.length !== numbers.length || numbers.some((number) => !listed.includes(number)))
    throw context.errorAt(
      [...path, 'order'],
      `name each of the phases ${numbers.join(', ')} once, like "1 2 | 3 4"`,
    );
  return inRingOrder(places);
}

function coordinationOf(
  values: TimingValues,
  numbers: number[],
  context: Context,
  path: KeyPath,
): Coordination | undefined {
  const { cycle: cycleS, offset, offsetMarks, coordinated, yieldsLate } = values;
  if (cycleS === undefined) {
    if ((offset ?? offsetMarks ?? coordinated ?? yieldsLate) === undefined) return;
    throw context.errorAt(
      path,
      'an offset and coordinated phases need a cycle; give "cycle", or leave them out',
    );
  }
  const phases = coordinated ?? USUAL_COORDINATED.filter((number) => numbers.includes(number));
  return {
    cycleS,
    offsetS: offset ?? 0,
    mark: offsetMarks ?? 'first-green',
    phases,
    yieldsLate: yieldsLate || undefined,
  };
}

function greenOfSplit(splitS: number, changeS: number, context: Context, path: KeyPath): number {
  if (splitS <= changeS)
    throw context.errorAt(path, `amber and all-red take ${changeS} s; give a longer split`);
  return round(splitS - changeS, 3);
}

function crossingOf(
  { walk, dontWalk, walkCallsPerHour, recall }: PhaseValues,
  context: Context,
): RingPhase['crossing'] {
  if (walk !== undefined && dontWalk !== undefined)
    return { walkS: walk, dontWalkS: dontWalk, callsPerHour: walkCallsPerHour ?? 0 };
  if ((walk ?? dontWalk ?? walkCallsPerHour) !== undefined || recall?.includes('walk'))
    throw context.errorAt([], 'a crossing needs its times; give both "walk" and "dontWalk"');
  return undefined;
}

function timesOf(
  values: PhaseValues,
  usual: Intergreen,
  context: Context,
): Pick<RingPhase, 'minGreenS' | 'maxGreenS' | 'amberS' | 'allRedS'> {
  const { min, max, split, amber: amberS = usual.amberS, allRed: allRedS = usual.allRedS } = values;
  if ((max === undefined) === (split === undefined))
    throw context.errorAt([], 'give either "split" or "max"');
  const maxGreenS = max ?? greenOfSplit(split!, amberS + allRedS, context, ['split']);
  return { minGreenS: min ?? Math.min(USUAL_RING_TIMING.minGreenS, maxGreenS), maxGreenS, amberS, allRedS };
}

function phasesOf(
  values: RingsValues,
  named: readonly Named[],
  usual: Intergreen,
  outer: Context,
): Omit<RingPhase, 'barrier' | 'ring'>[] {
  const allProtected = values.phases!.flatMap((one, i) =>
    groupsAt(named, one.protected, outer, ['phases', i, 'protected']),
  );
  return values.phases!.map((one, i) => {
    const context: Context = {
      ...outer,
      errorAt: (path, problem) => outer.errorAt(['phases', i, ...path], problem),
    };
    const protects = groupsAt(named, one.protected, context, ['protected']);
    const permits = groupsAt(named, one.permitted, context, ['permitted']).filter(
      (group) => !protects.includes(group),
    );
    const detected = detectedGroups({ protects, permits }, allProtected);
    const loops = one.loops?.flatMap(({ for: list, ...loop }, k): Loop[] =>
      (list ? groupsAt(named, list, context, ['loops', k, 'for']) : detected).map((group) => ({
        group,
        ...loop,
      })),
    );
    return {
      number: one.phase,
      protects,
      permits,
      ...timesOf(one, usual, context),
      passageS: one.passage ?? USUAL_RING_TIMING.passageS,
      reduction: one.reduce && { afterS: one.reduce.after, overS: one.reduce.over, toS: one.reduce.to },
      recall: one.recall,
      dualEntry: one.dualEntry || undefined,
      floats: (one.forceOff ?? values.forceOff) === 'floating' || undefined,
      locks: one.locks || undefined,
      crossing: crossingOf(one, context),
      loops: sortedLoops(loops ?? stopLineLoops(detected)),
    };
  });
}

/** The phases with other splits, or in another order. */
function retimed(
  phases: readonly RingPhase[],
  { splits = {}, order }: TimingValues,
  context: Context,
  path: KeyPath,
): RingPhase[] {
  const numbers = phases.map(({ number }) => number);
  const stranger = Object.keys(splits).find((key) => !numbers.includes(Number(key)));
  if (stranger)
    throw context.errorAt(
      [...path, 'splits'],
      `there is no phase ${stranger}; choose from ${numbers.join(', ')}`,
    );
  return (order ? placesOf(order, numbers, context, path) : phases).map(({ number, barrier, ring }) => {
    const own = phases[numbers.indexOf(number)];
    if (own.barrier !== barrier || own.ring !== ring)
      throw context.errorAt(
        [...path, 'order'],
        `phase ${number} has changed its ring or barrier; change only the order within one`,
      );
    const splitS = splits[number];
    return splitS
      ? { ...own, maxGreenS: greenOfSplit(splitS, clearanceS(own), context, [...path, 'splits']) }
      : own;
  });
}

function patternsOf(
  values: RingsValues,
  phases: readonly RingPhase[],
  context: Context,
): Pattern[] | undefined {
  const numbers = phases.map(({ number }) => number);
  const patterns = values.patterns?.map(({ from: fromS, ...timing }, i): Pattern => ({
    fromS,
    coordination: coordinationOf(timing, numbers, context, ['patterns', i]),
    phases: retimed(phases, timing, context, ['patterns', i]).map(({ number, maxGreenS }) => ({
      number,
      maxGreenS,
    })),
  }));
  return patterns?.sort((a, b) => a.fromS - b.fromS);
}

/** What an entry with no phases leaves unsaid stays as it was. */
export function retimedRings(values: RingsValues, earlier: Rings | undefined, context: Context): Rings {
  if (!earlier) throw context.errorAt([], 'this signal has no rings yet; give their "phases"');
  const {
    cycleS: cycle,
    offsetS: offset,
    mark: offsetMarks,
    phases: coordinated,
    yieldsLate,
  } = earlier.coordination ?? {};
  const phases = retimed(earlier.phases, values, context, []).map((phase) =>
    values.forceOff ? { ...phase, floats: values.forceOff === 'floating' || undefined } : phase,
  );
  const timing = { cycle, offset, offsetMarks, coordinated, yieldsLate, ...values };
  return {
    ...earlier,
    phases,
    coordination: coordinationOf(
      timing,
      phases.map(({ number }) => number),
      context,
      [],
    ),
    patterns: patternsOf(values, phases, context) ?? earlier.patterns,
  };
}

/** Through streams that cross must not be in one phase, nor in two that can run together. */
function checkClashes(
  phases: readonly RingPhase[],
  crossing: Crossing,
  named: readonly Named[],
  context: Context,
): void {
  for (const a of phases) {
    for (const b of phases.filter(
      (other) => other === a || (other.barrier === a.barrier && other.ring > a.ring),
    )) {
      const clash = clashIn(crossing, named, new Set([...a.protects, ...b.protects]));
      if (!clash) continue;
      const when =
        a === b ? `in phase ${a.number}` : `in phases ${a.number} and ${b.number}, which run together`;
      throw context.errorAt(
        ['phases'],
        `${clash.map(approachName).join(' and ')} cross ${when}; put a barrier between them`,
      );
    }
  }
}

export function ringsOf(
  values: RingsValues,
  crossing: Crossing,
  named: readonly Named[],
  usual: Intergreen,
  context: Context,
): Rings {
  const given = phasesOf(values, named, usual, context);
  const numbers = given.map(({ number }) => number);
  const twice = numbers.findIndex((number, i) => numbers.indexOf(number) !== i);
  if (twice >= 0)
    throw context.errorAt(
      ['phases', twice, 'phase'],
      'it is there twice; give each phase a number of its own',
    );
  const phases = placesOf(values.order, numbers, context, []).map((place) => ({
    ...place,
    ...given[numbers.indexOf(place.number)],
  }));
  if (values.splits) throw context.errorAt(['splits'], 'give each split with its phase');
  checkClashes(phases, crossing, named, context);
  return {
    phases,
    coordination: coordinationOf(values, numbers, context, []),
    patterns: patternsOf(values, phases, context),
  };
}

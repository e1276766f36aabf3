// A controller's rings from Timeplans and Phases, before any movement is given to a phase.
import { modulo, type Notices, round } from '@cellway/base';
import {
  type Coordination,
  inRingOrder,
  ringCycle,
  type RingPhase,
  type Rings,
  standardPlace,
  USUAL_RING_TIMING,
} from '@cellway/signals';
import { type Card, DATA, type Tables } from './tables.ts';
import { ControlType, MARK_CODES, RECALL_CODES } from './terms.ts';

/** Each of a few times that are added up is rounded to a tenth of a second. */
const ROUNDING_S = 0.25;
const LONGEST_S = 3600;

function crossingOf(card: Card, column: string, recall: RingPhase['recall']): RingPhase['crossing'] {
  const [walkS, dontWalkS] = ['Walk', 'DontWalk'].map((record) => card.number(record, column, 0, LONGEST_S));
  const callsPerHour = card.number('PedCalls', column, 0, 100_000);
  if (walkS === undefined || (callsPerHour === undefined && !recall?.includes('walk'))) return;
  return { walkS, dontWalkS: dontWalkS ?? 0, callsPerHour: callsPerHour ?? 0 };
}

function phaseOf(
  card: Card,
  column: string,
  settings: Card,
  isPretimed: boolean,
): RingPhase & { position: number } {
  const timeS = (record: string): number | undefined => card.number(record, column, 0, LONGEST_S);
  const number = Number(column.slice(1));
  const given = card.number('BRP', column, 0, 999);
  const code = /^[1-9]{2}\d$/.test(String(given)) ? given : undefined;
  const place =
    code === undefined
      ? standardPlace(number)
      : { number, barrier: Math.floor(code / 100), ring: Math.floor(code / 10) % 10 };
  const [maxGreenS, passageS] = [timeS('MaxGreen')!, timeS('VehExt') ?? USUAL_RING_TIMING.passageS];
  const [overS, toS] = [timeS('TimeToReduce'), timeS('MinGap') ?? passageS];
  const recall = isPretimed ? 'max' : RECALL_CODES[card.number('Recall', column, 0, 4) ?? 0];
  const crossing = crossingOf(card, column, recall);
  return {
    ...place,
    position: code === undefined ? number : code % 10,
    protects: [],
    permits: [],
    minGreenS: timeS('MinGreen') || Math.min(1, maxGreenS),
    maxGreenS,
    amberS: timeS('Yellow') ?? settings.number('yellowTime', DATA, 0, LONGEST_S) ?? 3.5,
    allRedS: timeS('AllRed') ?? settings.number('allRedTime', DATA, 0, LONGEST_S) ?? 1,
    passageS,
    reduction: overS && toS < passageS ? { afterS: timeS('TimeBeforeReduce') ?? 0, overS, toS } : undefined,
    recall: recall?.includes('walk') && !crossing ? 'min' : recall,
    dualEntry: card.number('DualEntry', column) ? true : undefined,
    floats: card.number('InhibitMax', column) === 0 || undefined,
    crossing,
    loops: [],
  };
}

export function referencePhases(plan: Card, phases: readonly RingPhase[]): number[] {
  const code = plan.number('Reference Phase', DATA, 0) ?? 0;
  const named = [Math.floor(code / 100), code % 100].filter((number) =>
    phases.some((phase) => phase.number === number),
  );
  return named.length > 0
    ? [...new Set(named)]
    : [(phases.find(({ recall }) => recall === 'max') ?? phases[0]).number];
}

/** By how much each phase's amber begins later in the file's own table than the splits and the offset have it. */
function lagsS(rings: Rings, card: Card): Map<number, number> {
  const { slots, originS, cycleS } = ringCycle(rings);
  const lags = slots.flatMap(({ phase, yieldS }): [number, number][] => {
    const givenS = card.number('Yield', `D${phase.number}`);
    return givenS === undefined
      ? []
      : [[phase.number, modulo(givenS - originS - yieldS + cycleS / 2, cycleS) - cycleS / 2]];
  });
  return new Map(lags);
}

function coordinationOf(
  node: string,
  { Timeplans, Phases }: Tables,
  phases: RingPhase[],
  notices: Notices,
): Coordination {
  const plan = Timeplans.of(node);
  const [{ splitsS }, givenS] = [ringCycle({ phases }), plan.number('Cycle Length', DATA, 0, LONGEST_S) ?? 0];
  const fits = splitsS <= givenS + ROUNDING_S;
  if (!fits) notices.add('timing plans whose splits exceed their cycle, which is lengthened', node);
  const coordination: Coordination = {
    cycleS: fits ? givenS : round(splitsS, 3),
    offsetS: plan.number('Offset') ?? 0,
    mark: MARK_CODES[plan.number('Referenced To', DATA, 0, 4) ?? 0],
    phases: referencePhases(plan, phases),
    yieldsLate: plan.number('Yield') ? true : undefined,
  };
  if (plan.number('Yield') === 2)
    notices.add('timing plans that yield by phase, run with a flexible yield point', node);
  const lagS = lagsS({ phases, coordination }, Phases.of(node)).get(coordination.phases[0]) ?? 0;
  if (Math.abs(lagS) > ROUNDING_S) {
    coordination.offsetS = round(modulo(coordination.offsetS + lagS, coordination.cycleS), 1);
    notices.add("timing plans whose offset disagrees with their phases' times, which hold", node);
  }
  if (
    [...lagsS({ phases, coordination }, Phases.of(node)).values()].some(
      (otherS) => Math.abs(otherS) > ROUNDING_S,
    )
  )
    notices.add("timing plans whose phases' times disagree with their splits, which hold", node);
  return coordination;
}

/** None where the plan has no phase. */
export function timingsOf(node: string, tables: Tables, notices: Notices): Rings | undefined {
  const card = tables.Phases.of(node);
  const type = tables.Timeplans.of(node).number('Control Type', DATA, 0, 3) ?? ControlType.Actuated;
  const columns = card.columns('MaxGreen').filter((column) => {
    const exists = /^D[1-9]\d?$/.test(column) && card.number('MaxGreen', column)! > 0;
    if (!exists) notices.add('phases left out, as they have no green', `${node} ${column}`);
    return exists;
  });
  if (columns.length === 0) return;
  const listed = columns.map((column) =>
    phaseOf(card, column, tables.Network.of(), type === ControlType.Pretimed),
  );
  const phases: RingPhase[] = inRingOrder(listed.sort((a, b) => a.position - b.position));
  for (const phase of listed) delete (phase as Partial<typeof phase>).position;
  const keepsCycle = type === ControlType.Pretimed || type === ControlType.Coordinated;
  return { phases, coordination: keepsCycle ? coordinationOf(node, tables, phases, notices) : undefined };
}

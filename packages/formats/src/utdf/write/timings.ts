// A controller's rows of Timeplans and Phases.
import { modulo, round } from '@cellway/base';
import {
  clearanceS,
  type Coordination,
  ringCycle,
  type RingPhase,
  type Rings,
  type Slot,
} from '@cellway/signals';
import { referencePhases } from '../read-timings.ts';
import { type Card, DATA } from '../tables.ts';
import { ControlType, MARK_CODES, RECALL_CODES } from '../terms.ts';

const columnOf = ({ number }: RingPhase): string => `D${number}`;
const tenths = (timeS: number): number => round(timeS, 1);

/** Where two codes fit, the one that the card has stays. */
function controlTypeOf({ phases, coordination }: Rings, given?: number): ControlType {
  if (!coordination) {
    if (given === ControlType.Actuated || given === ControlType.SemiActuated) return given;
    return phases.some(({ recall }) => recall === 'max') ? ControlType.SemiActuated : ControlType.Actuated;
  }
  const isPretimed = phases.every(({ recall }) => recall === 'max') && given !== ControlType.Coordinated;
  return isPretimed ? ControlType.Pretimed : ControlType.Coordinated;
}

/** A plan that runs free still has a cycle and a reference on paper. */
function paperCoordination(rings: Rings, plan: Card): Coordination {
  return {
    cycleS: round(ringCycle(rings).splitsS, 3),
    offsetS: plan.number('Offset') ?? 0,
    mark: MARK_CODES[plan.number('Referenced To', DATA, 0, 4) ?? 0],
    phases: referencePhases(plan, rings.phases),
  };
}

/** Phases take the places that they had among themselves, as unused ones hold the others. */
function writePlaces(card: Card, phases: readonly RingPhase[]): void {
  const codes = phases.map((phase) => {
    const code = 100 * phase.barrier + 10 * phase.ring;
    const sequence = phases.filter(({ barrier, ring }) => barrier === phase.barrier && ring === phase.ring);
    const had = sequence.map((one) => card.number('BRP', columnOf(one)) ?? 0).sort((a, b) => a - b);
    const fits = had.every((one, i) => one > code && one < code + 10 && one !== had[i - 1]);
    return fits ? had[sequence.indexOf(phase)] : code + sequence.indexOf(phase) + 1;
  });
  for (const column of card.columns('BRP'))
    if (codes.includes(card.number('BRP', column)!)) card.set('BRP', column, undefined);
  phases.forEach((phase, i) => card.set('BRP', columnOf(phase), codes[i]));
}

function writeSettings(card: Card, phase: RingPhase): void {
  const { minGreenS, passageS, reduction, crossing } = phase;
  const column = columnOf(phase);
  const walkS = crossing ? crossing.walkS + crossing.dontWalkS : 0;
  const keeps = (record: string, usual: number): number => card.number(record, column) ?? usual;
  const overS = keeps('MinGap', passageS) < passageS ? 0 : keeps('TimeToReduce', 0);
  card.setAll(column, {
    MinGreen: minGreenS,
    MaxGreen: phase.maxGreenS,
    VehExt: passageS,
    TimeBeforeReduce: reduction?.afterS ?? keeps('TimeBeforeReduce', 0),
    TimeToReduce: reduction?.overS ?? overS,
    MinGap: reduction?.toS ?? keeps('MinGap', passageS),
    Yellow: phase.amberS,
    AllRed: phase.allRedS,
    Recall: RECALL_CODES.indexOf(phase.recall),
    ...(crossing && { Walk: crossing.walkS, DontWalk: crossing.dontWalkS }),
    PedCalls: crossing?.callsPerHour,
    MinSplit: keeps('MinSplit', tenths(Math.max(minGreenS, walkS) + clearanceS(phase))),
    DualEntry: Number(!!phase.dualEntry),
    InhibitMax: Number(!phase.floats),
  });
}

function writeTimes(card: Card, slot: Slot, originS: number, { cycleS, offsetS }: Coordination): void {
  const { phase, startS, yieldS, endS, isCoordinated } = slot;
  const common = (timeS: number): number => tenths(modulo(tenths(originS + timeS), cycleS));
  const yield170S = yieldS - (isCoordinated ? (phase.crossing?.dontWalkS ?? 0) : 0);
  card.setAll(columnOf(phase), {
    Start: common(startS),
    End: common(endS),
    Yield: common(yieldS),
    Yield170: common(yield170S),
    LocalStart: common(startS - offsetS),
    LocalYield: common(yieldS - offsetS),
    LocalYield170: common(yield170S - offsetS),
  });
}

export function writeTimings(plan: Card, card: Card, rings: Rings, nodes: readonly string[]): void {
  const coordination = rings.coordination ?? paperCoordination(rings, plan);
  const [first, second] = coordination.phases;
  plan.setAll(DATA, {
    'Control Type': controlTypeOf(rings, plan.number('Control Type')),
    'Cycle Length': coordination.cycleS,
    'Lock Timings': plan.number('Lock Timings') ?? 0,
    'Referenced To': MARK_CODES.indexOf(coordination.mark),
    'Reference Phase': second ? 100 * first + second : first,
    Offset: round(modulo(coordination.offsetS, coordination.cycleS), 3),
    Master: plan.number('Master') ?? 0,
    Yield: coordination.yieldsLate ? plan.number('Yield') || 1 : 0,
  });
  for (const record of [...plan.records.keys()]) if (/^Node \d+$/.test(record)) plan.records.delete(record);
  [...nodes, 0].forEach((node, i) => plan.set(`Node ${i}`, DATA, node));

  writePlaces(card, rings.phases);
  const gone = card
    .columns('MaxGreen')
    .filter((column) => !rings.phases.some((phase) => columnOf(phase) === column));
  for (const [record, { cells }] of card.records)
    if (record !== 'BRP') gone.forEach((column) => cells.delete(column));
  // Synchro's estimate belongs to the old timings.
  card.records.delete('ActGreen');
  const { slots, originS } = ringCycle({ ...rings, coordination });
  for (const phase of rings.phases) writeSettings(card, phase);
  for (const slot of slots) writeTimes(card, slot, originS, coordination);
}

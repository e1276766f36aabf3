// Where each phase lies in the cycle if all run their splits.
import { modulo, sum } from '@cellway/base';
import { clearanceS, type Coordination, type RingPhase, type Rings, splitS } from './rings.ts';

/** A phase's place in the cycle, which begins with the barrier of the coordinated phases. */
export interface Slot {
  phase: RingPhase;
  /** Counted from 0, in the order in which they run. */
  barrier: number;
  ring: number;
  isCoordinated: boolean;
  startS: number;
  /** Its amber begins: the yield point of a coordinated phase, and the force-off of any other. */
  yieldS: number;
  endS: number;
}

export interface RingCycle {
  /** By barrier, then by ring, in order. */
  sequences: Slot[][][];
  slots: Slot[];
  cycleS: number;
  /** The cycle that the splits alone would make. */
  splitsS: number;
  /** A cycle begins this long after midnight. */
  originS: number;
}

const distinct = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

function barrierOrder({ phases, coordination }: Rings): number[] {
  const barriers = distinct(phases.map(({ barrier }) => barrier));
  const main = phases.find(({ number }) => number === coordination?.phases[0]);
  const first = main ? barriers.indexOf(main.barrier) : 0;
  return [...barriers.slice(first), ...barriers.slice(0, first)];
}

/** Time that a ring has to spare goes to its coordinated phase, or else to its last. */
function place(sequence: readonly Slot[], fromS: number, lengthS: number): void {
  const spareS = lengthS - sum(sequence.map(({ phase }) => splitS(phase)));
  const taker = sequence.find(({ isCoordinated }) => isCoordinated) ?? sequence.at(-1);
  let startS = fromS;
  for (const slot of sequence) {
    slot.startS = startS;
    startS = slot.endS = startS + splitS(slot.phase) + (slot === taker ? spareS : 0);
    slot.yieldS = slot.endS - clearanceS(slot.phase);
  }
}

function markS(slots: readonly Slot[], mark: Coordination['mark']): number {
  const coordinated = slots.filter(({ isCoordinated }) => isCoordinated);
  if (coordinated.length === 0) return 0;
  if (mark === 'last-green') return Math.max(...coordinated.map(({ startS }) => startS));
  const instantS = ({ startS, yieldS, endS, phase }: Slot): number =>
    ({
      'first-green': startS,
      amber: yieldS,
      red: endS,
      'dont-walk': yieldS - (phase.crossing?.dontWalkS ?? 0),
    })[mark];
  return Math.min(...coordinated.map(instantS));
}

export function ringCycle(rings: Rings): RingCycle {
  const { phases, coordination } = rings;
  const [barriers, ringNumbers] = [barrierOrder(rings), distinct(phases.map(({ ring }) => ring))];
  const slots = phases.map((phase): Slot => ({
    phase,
    barrier: barriers.indexOf(phase.barrier),
    ring: ringNumbers.indexOf(phase.ring),
    isCoordinated: coordination?.phases.includes(phase.number) ?? false,
    startS: 0,
    yieldS: 0,
    endS: 0,
  }));
  const sequences = barriers.map((_, barrier) =>
    ringNumbers.map((_, ring) => slots.filter((slot) => slot.barrier === barrier && slot.ring === ring)),
  );
  const lengthsS = sequences.map((ofRings) =>
    Math.max(...ofRings.map((sequence) => sum(sequence.map(({ phase }) => splitS(phase))))),
  );
  const splitsS = sum(lengthsS);
  const cycleS = coordination?.cycleS ?? splitsS;
  lengthsS[0] += cycleS - splitsS;
  sequences.forEach((ofRings, barrier) => {
    for (const sequence of ofRings) place(sequence, sum(lengthsS.slice(0, barrier)), lengthsS[barrier]);
  });
  const originS = coordination ? modulo(coordination.offsetS - markS(slots, coordination.mark), cycleS) : 0;
  return { sequences, slots, cycleS, splitsS, originS };
}

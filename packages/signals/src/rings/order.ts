// Which phase a ring takes next, and which barrier the rings cross to.
import { modulo, SECONDS_PER_DAY } from '@cellway/base';
import { SLACK_S } from '../sequencer.ts';
import type { Calls } from './calls.ts';
import { NONE, type RingsState, type RingState } from './ring-state.ts';
import { type Rings, underPattern } from './rings.ts';
import { type RingCycle, ringCycle, type Slot } from './cycle.ts';

/** A cycle as the running controller needs it. */
export interface Timing extends RingCycle {
  fromS: number;
  byNumber: Slot[];
  /** By phase, those that follow it in its ring and barrier. */
  after: Slot[][];
  isCoordinated: boolean;
  yieldsLate: boolean;
}

/** One pass through the barriers. */
export type Pass = Pick<RingsState, 'pattern' | 'pass' | 'cycleAtS'>;

/** Where the rings go together, with a phase or `NONE` for each. */
export interface Target extends Pass {
  barrier: number;
  phases: number[];
}

function timingOf(rings: Rings, fromS: number): Timing {
  const cycle = ringCycle(rings);
  const [byNumber, after]: [Slot[], Slot[][]] = [[], []];
  for (const sequence of cycle.sequences.flat()) {
    sequence.forEach((slot, i) => {
      byNumber[slot.phase.number] = slot;
      after[slot.phase.number] = sequence.slice(i + 1);
    });
  }
  const { coordination } = rings;
  return {
    ...cycle,
    fromS,
    byNumber,
    after,
    isCoordinated: !!coordination,
    yieldsLate: !!coordination?.yieldsLate,
  };
}

export class Order {
  readonly timings: Timing[];

  constructor(
    rings: Rings,
    private readonly state: RingsState,
    private readonly calls: Calls,
  ) {
    const patterns = (rings.patterns ?? []).map((one) => timingOf(underPattern(rings, one), one.fromS));
    this.timings = [timingOf(rings, 0), ...patterns];
  }

  get timing(): Timing {
    return this.timings[this.state.pattern];
  }

  patternAt(timeS: number): number {
    return this.timings.findLastIndex(({ fromS }) => fromS <= modulo(timeS, SECONDS_PER_DAY));
  }

  /** The pass that can begin at this time. In coordination it is the first whose yield points are still to come. */
  passFrom(timeS: number): Pass {
    const pattern = this.patternAt(timeS);
    const { isCoordinated, sequences, originS, cycleS } = this.timings[pattern];
    const pass = this.state.pass + 1;
    if (!isCoordinated) return { pattern, pass, cycleAtS: timeS };
    const held = sequences[0].flat().filter((slot) => slot.isCoordinated);
    const yieldS = Math.min(...held.map((slot) => slot.yieldS));
    const cycles = Math.floor((timeS + SLACK_S - yieldS - originS) / cycleS) + 1;
    return { pattern, pass, cycleAtS: originS + cycles * cycleS };
  }

  /** Whether a call waits that cannot be served while this ring's green lasts. */
  isOpposed(ring: RingState): boolean {
    const { slots, byNumber } = this.timing;
    const own = byNumber[ring.phase];
    return slots.some(
      (slot) =>
        slot !== own && (slot.barrier !== own.barrier || slot.ring === own.ring) && this.isCalled(slot),
    );
  }

  /** Running free with no call beyond the barrier, a ring goes back to an earlier phase by itself. */
  earlier(r: number): number {
    const { barrier, rings } = this.state;
    const { slots, sequences, isCoordinated } = this.timing;
    if (isCoordinated || slots.some((slot) => slot.barrier !== barrier && this.isCalled(slot))) return NONE;
    const others = sequences[barrier][r].filter(({ phase }) => phase.number !== rings[r].phase);
    return others.find((slot) => this.isCalled(slot))?.phase.number ?? NONE;
  }

  /** The phases that a ring has yet to pass in this barrier. */
  remaining(r: number): readonly Slot[] {
    const { barrier, rings } = this.state;
    const { sequences, byNumber, after } = this.timing;
    const { phase } = rings[r];
    return byNumber[phase]?.barrier === barrier ? after[phase] : sequences[barrier][r];
  }

  /** The phase of this barrier that a ring goes on to, if it can begin at this time. */
  following(r: number, startS: number, hasCompany: () => boolean): number {
    const remaining = this.remaining(r);
    if (remaining.length === 0) return NONE;
    const called = this.firstCalled(remaining, startS, this.state);
    return called !== NONE || !hasCompany() ? called : this.dualEntry(remaining, startS, this.state);
  }

  /** The nearest barrier with a call, for rings that can enter it at this time; none where they rest. */
  target(entryS: number): Target | undefined {
    const { state, timing } = this;
    const later = this.firstTarget(state, state.barrier + 1, entryS);
    if (later) return later;
    const canRest =
      timing.yieldsLate && timing.slots.every((slot) => !slot.isCoordinated || this.isGreen(slot));
    if (canRest && entryS + SLACK_S < state.cycleAtS + timing.cycleS) return;
    const next = this.firstTarget(this.passFrom(entryS), 0, entryS);
    const changes = (phase: number, r: number): boolean =>
      phase !== (state.rings[r].showing === 'green' ? state.rings[r].phase : NONE);
    const movesOn = next && (this.timings[next.pattern].isCoordinated || next.pattern !== state.pattern);
    return movesOn || next?.phases.some(changes) ? next : undefined;
  }

  private firstTarget(pass: Pass, firstBarrier: number, entryS: number): Target | undefined {
    const { sequences, isCoordinated } = this.timings[pass.pattern];
    for (let barrier = firstBarrier; barrier < sequences.length; barrier++) {
      const called = sequences[barrier].map((sequence) => this.firstCalled(sequence, entryS, pass));
      // Running free, greens that call only for themselves must not keep the rings from a later barrier.
      const isNew = (phase: number): boolean =>
        phase !== NONE && (isCoordinated || !this.isGreen(this.timings[pass.pattern].byNumber[phase]));
      if (!called.some(isNew)) continue;
      const phases = called.map((phase, r) => {
        const sequence = sequences[barrier][r];
        return (
          phase ||
          sequence.find((slot) => this.isGreen(slot))?.phase.number ||
          this.dualEntry(sequence, entryS, pass)
        );
      });
      return { pattern: pass.pattern, pass: pass.pass, cycleAtS: pass.cycleAtS, barrier, phases };
    }
    return undefined;
  }

  private isGreen({ phase, ring }: Slot): boolean {
    const shown = this.state.rings[ring];
    return shown.phase === phase.number && shown.showing === 'green';
  }

  private isCalled({ phase, isCoordinated }: Slot): boolean {
    const { calls } = this;
    return isCoordinated || !!phase.recall || calls.hasWalker(phase.number) || calls.hasVehicle(phase.number);
  }

  private firstCalled(sequence: readonly Slot[], startS: number, pass: Pass): number {
    const { overranIn, missedIn } = this.state;
    for (const slot of sequence) {
      const { number } = slot.phase;
      if (!this.isCalled(slot)) continue;
      if (this.fits(slot, startS, pass)) return number;
      if (overranIn < pass.pass - 1) continue;
      // A walk that overruns in every cycle must not shut the next phase out for good.
      if (missedIn[number] === pass.pass - 1) return number;
      missedIn[number] = pass.pass;
    }
    return NONE;
  }

  private dualEntry(sequence: readonly Slot[], startS: number, pass: Pass): number {
    return (
      sequence.findLast((slot) => slot.phase.dualEntry && this.fits(slot, startS, pass))?.phase.number ?? NONE
    );
  }

  /** In coordination, its minimum must end by its force-off. */
  private fits({ phase, isCoordinated, yieldS }: Slot, startS: number, { pattern, cycleAtS }: Pass): boolean {
    if (isCoordinated || !this.timings[pattern].isCoordinated) return true;
    return startS + Math.min(phase.minGreenS, phase.maxGreenS) <= cycleAtS + yieldS + SLACK_S;
  }
}

// Rings as the few numbers that a search may change: a green for each phase, the offset, and which turns lag.
import { clamp, modulo, round, sum } from '@cellway/base';
import {
  clearanceS,
  type Crossing,
  DUAL_RING,
  FIXED,
  patternAt,
  phaseState,
  ringCycle,
  type RingPhase,
  type Rings,
  ringsAt,
  ringSignal,
  type Signal,
} from '@cellway/signals';
import { type CycleLimits, type CycleRange, cycleRange, type Dial, scaleTo, type Timing } from './timing.ts';

const isEmpty = ({ protects, permits }: RingPhase): boolean => protects.length + permits.length === 0;

/** Nobody on foot is simulated, so a crossing keeps the time that it has. So does a phase with no traffic. */
function leastGreenS(phase: RingPhase): number {
  const { minGreenS, maxGreenS, crossing } = phase;
  if (isEmpty(phase)) return maxGreenS;
  return Math.min(Math.max(minGreenS, crossing ? crossing.walkS + crossing.dontWalkS : 0), maxGreenS);
}

/** What may be done to the timings that hold at one time of day. Ambers, all-reds, minimums and recalls always stay. */
export class RingDial implements Dial {
  readonly phases: { state: string }[];
  readonly existing: Timing;
  readonly range: CycleRange;
  readonly swaps: number;
  private readonly rings: Rings;
  private readonly pattern: number;
  /** By barrier and ring, the phases' places in `rings.phases`. */
  private readonly barriers: number[][][];
  private readonly pairs: number[][];
  private readonly leastS: number[];

  constructor(
    readonly signal: Signal,
    private readonly crossing: Crossing,
    timeS: number,
    wanted: CycleLimits,
  ) {
    this.pattern = patternAt(signal.rings!, timeS);
    const rings = (this.rings = ringsAt(signal.rings!, timeS));
    const { sequences, slots, cycleS, originS } = ringCycle(rings);
    this.phases = rings.phases.map((phase) => ({
      state: phaseState(phase, signal.plan.stages[0].state.length),
    }));
    this.barriers = sequences.map((side) =>
      side.filter(({ length }) => length > 0).map((ring) => ring.map((slot) => slots.indexOf(slot))),
    );
    this.existing = { greensS: slots.map(({ startS, yieldS }) => yieldS - startS), offsetS: originS };
    this.leastS = rings.phases.map(leastGreenS);
    const hasAllWalk = rings.phases.some((phase) => isEmpty(phase) && !!phase.crossing?.callsPerHour);
    this.range = cycleRange(
      wanted,
      cycleS,
      hasAllWalk,
      this.cycleS({ greensS: this.leastS, offsetS: 0 }),
      Infinity,
    );
    this.pairs = this.barriers
      .flat()
      .filter((ring) => ring.length === 2 && this.canSwap(ring.map((i) => rings.phases[i])));
    this.swaps = this.pairs.length;
  }

  cycleS({ greensS }: Timing): number {
    return sum(this.barriers.map((side) => Math.max(...side.map((ring) => this.lengthS(ring, greensS)))));
  }

  allows(lengthS: number): boolean {
    return lengthS >= this.range.shortestS && lengthS <= this.range.longestS;
  }

  /** Each barrier gets what its busier ring asks for, and the other ring fills it. */
  share(given: readonly number[], lengthS: number): number[] {
    const weights = given.map((weight, i) => (isEmpty(this.rings.phases[i]) ? 0 : weight));
    const cycleS = clamp(lengthS, this.range.shortestS, this.range.longestS);
    const mostS = weights.map(() => Infinity);
    const greensS = scaleTo(cycleS, weights, this.leastS, mostS, (scaled) =>
      this.cycleS({ greensS: scaled, offsetS: 0 }),
    );
    for (const side of this.barriers) {
      const sideS = Math.max(...side.map((ring) => this.lengthS(ring, greensS)));
      for (const ring of side) {
        const filled = scaleTo(sideS, weights, this.leastS, mostS, (scaled) => this.lengthS(ring, scaled));
        for (const i of ring) greensS[i] = filled[i];
      }
    }
    return greensS;
  }

  limit(greensS: readonly number[]): number[] {
    const meansS = this.barriers.map(
      (side) => sum(side.map((ring) => this.lengthS(ring, greensS))) / side.length,
    );
    return this.share(greensS, sum(meansS));
  }

  signalWith(timing: Timing): Signal {
    const { signal } = this;
    const control =
      signal.controller === undefined || signal.controller === FIXED || signal.controller === DUAL_RING
        ? {}
        : { controller: DUAL_RING, settings: undefined };
    if (timing === this.existing) return { ...signal, ...control };
    const { phases, coordination } = this.ringsWith(timing);
    const own = signal.rings!;
    const timed = phases.map(({ number, maxGreenS }) => ({ number, maxGreenS }));
    const rings =
      this.pattern < 0
        ? { ...own, phases, coordination }
        : {
            ...own,
            patterns: own.patterns!.with(this.pattern, {
              ...own.patterns![this.pattern],
              coordination,
              phases: timed,
            }),
          };
    return { ...signal, ...control, rings, plan: ringSignal(signal.id, rings, this.crossing).plan };
  }

  private ringsWith({ greensS: wishesS, offsetS, swapped = [] }: Timing): Rings {
    const wishS = this.cycleS({ greensS: wishesS, offsetS });
    const cycleS = round(
      clamp(
        Math.round(wishS),
        Math.ceil(this.range.shortestS - 1e-6),
        Math.max(this.range.longestS, Math.ceil(this.range.shortestS)),
      ),
      3,
    );
    const greensS = this.rounded(this.share(wishesS, cycleS), cycleS);
    const phases = this.rings.phases.map((phase, i) => ({ ...phase, maxGreenS: greensS[i] }));
    this.pairs.forEach(([a, b], pair) => swapped[pair] && ([phases[a], phases[b]] = [phases[b], phases[a]]));
    if (!this.rings.coordination) return { phases };
    const unshifted = { ...this.rings.coordination, cycleS, offsetS: 0 };
    const markS = -ringCycle({ phases, coordination: unshifted }).originS;
    return { phases, coordination: { ...unshifted, offsetS: modulo(Math.round(offsetS + markS), cycleS) } };
  }

  /** Splits in whole seconds, but for the one in each ring with most to spare, which makes up the barrier. */
  private rounded(exactS: readonly number[], cycleS: number): number[] {
    const { phases } = this.rings;
    const greensS = exactS.map((greenS, i) =>
      Math.max(Math.floor(greenS + clearanceS(phases[i]) + 1e-6) - clearanceS(phases[i]), this.leastS[i]),
    );
    const sidesS = this.barriers.map((side) => Math.max(...side.map((ring) => this.lengthS(ring, greensS))));
    const wantsS = this.barriers.map((side, b) => this.lengthS(side[0], exactS) - sidesS[b]);
    for (let spareS = cycleS - sum(sidesS); spareS > 1e-6; spareS -= 1) {
      const b = wantsS.indexOf(Math.max(...wantsS));
      sidesS[b] += Math.min(spareS, 1);
      wantsS[b] -= 1;
    }
    this.barriers.forEach((side, b) => {
      for (const ring of side) {
        const [longest] = ring.toSorted((x, y) => exactS[y] - this.leastS[y] - (exactS[x] - this.leastS[x]));
        greensS[longest] += sidesS[b] - this.lengthS(ring, greensS);
      }
    });
    return greensS.map((greenS) => round(greenS, 3));
  }

  private lengthS(ring: readonly number[], greensS: readonly number[]): number {
    return sum(ring.map((i) => greensS[i] + clearanceS(this.rings.phases[i])));
  }

  /**
   * A turn's arrow may lead or lag the oncoming through phase. It may not come to lag where that phase permits a
   * turn of its own, whose drivers would see amber while the traffic that they wait for still has green.
   */
  private canSwap([first, second]: RingPhase[]): boolean {
    const { connectors, conflicts } = this.crossing;
    const turnsOf = (groups: number[]): string[] =>
      connectors.filter(({ group }) => groups.includes(group!)).map(({ turn }) => turn);
    const isThrough = ({ protects }: RingPhase): boolean => turnsOf(protects).includes('straight');
    const isArrow = (phase: RingPhase): boolean => phase.protects.length > 0 && !isThrough(phase);
    const crossesOncoming = (group: number): boolean =>
      conflicts.some(
        (conflict) =>
          !conflict.merge &&
          conflict.yields !== 'none' &&
          connectors[conflict[conflict.yields]].group === group,
      );
    const hasOverlap = first.protects.some((group) => second.protects.includes(group));
    if (hasOverlap) return false;
    return isArrow(second)
      ? isThrough(first)
      : isArrow(first) && isThrough(second) && !second.permits.some(crossesOncoming);
  }
}

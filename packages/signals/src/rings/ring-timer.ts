// Times the rings: when each green ends, its amber and all-red, and the crossing of a barrier.
import { clamp, modulo } from '@cellway/base';
import type { PhaseEvent } from '../events.ts';
import { SLACK_S } from '../sequencer.ts';
import type { Calls } from './calls.ts';
import { Order, type Target } from './order.ts';
import { NEVER_S, NONE, type RingsState, type RingState } from './ring-state.ts';
import { clearanceS, type Rings } from './rings.ts';
import type { Slot } from './cycle.ts';

/** Loops are read from this long before they could decide anything, so that no vehicle is missed. */
const READ_AHEAD_S = 2;
/** An occupied loop holds the green even with no passage time. */
const SHORTEST_PASSAGE_S = 0.1;

export class RingTimer {
  /** Told of each change, at the controller's own time. */
  onEvent?: (timeS: number, phase: number, event: PhaseEvent) => void;
  /** Told whenever the lights may have changed. */
  onChange?: () => void;
  private readonly order: Order;

  constructor(
    rings: Rings,
    readonly state: RingsState,
    private readonly calls: Calls,
  ) {
    this.order = new Order(rings, state, calls);
  }

  /** When the next step is needed. */
  get wakeS(): number {
    return Math.min(this.state.timerS, this.state.listensAtS) - SLACK_S;
  }

  /** Begins a pass at its first barrier. With `inStep`, at the time at which the present cycle began. */
  start(inStep: boolean): void {
    const { state, order } = this;
    const { isCoordinated, originS, cycleS } = order.timings[order.patternAt(state.timeS)];
    const pass = order.passFrom(state.timeS);
    if (inStep && isCoordinated) pass.cycleAtS = state.timeS -= modulo(state.timeS - originS, cycleS);
    Object.assign(state, pass, { timerS: state.timeS });
  }

  /** Runs each timer that has run out by this time, at its own time. */
  advance(timeS: number): void {
    const { state } = this;
    do {
      state.timeS = state.timerS < timeS - SLACK_S ? state.timerS : timeS;
      this.settle();
    } while (state.timeS < timeS);
  }

  private settle(): void {
    const { state } = this;
    for (let hasChanged = true; hasChanged;) {
      state.timerS = state.listensAtS = NEVER_S;
      hasChanged = false;
      for (let r = 0; r < state.rings.length; r++) hasChanged = this.runRing(r) || hasChanged;
      if (!hasChanged) hasChanged = state.isCrossing ? this.enter() : !state.isStopping && this.leave();
      if (hasChanged) this.onChange?.();
    }
  }

  /** Whether a time has come. If not, the rings are looked at again then. */
  private isPast(timeS: number): boolean {
    if (timeS <= this.state.timeS + SLACK_S) return true;
    this.state.timerS = Math.min(this.state.timerS, timeS);
    return false;
  }

  private listen(fromS = this.state.timeS): void {
    this.state.listensAtS = Math.min(this.state.listensAtS, fromS);
  }

  private slotOf({ phase }: RingState): Slot {
    return this.order.timing.byNumber[phase];
  }

  private runRing(r: number): boolean {
    const { state } = this;
    const ring = state.rings[r];
    if (ring.showing === 'green') return this.runGreen(r);
    if (ring.showing === 'idle') {
      if (state.isCrossing) return false;
      if (!state.isStopping) ring.next ||= this.following(r, state.timeS);
      if (ring.next === NONE) return false;
      this.beginGreen(ring);
    } else if (!this.isPast(ring.untilS)) return false;
    else if (ring.showing === 'all-red') ring.showing = 'idle';
    else {
      ring.showing = 'all-red';
      ring.untilS += this.slotOf(ring).phase.allRedS;
      this.onEvent?.(state.timeS, ring.phase, 'red');
    }
    return true;
  }

  private runGreen(r: number): boolean {
    const { state } = this;
    const ring = state.rings[r];
    if (state.isCrossing) return ring.next !== ring.phase && this.isDone(ring) && this.endGreen(ring);
    if (state.isStopping) return this.isPast(ring.untilS) && this.endGreen(ring);
    if (!this.order.timing.isCoordinated) this.watchOpposition(ring);
    if (!this.isDone(ring)) return false;
    ring.next = this.following(r, state.timeS + clearanceS(this.slotOf(ring).phase));
    if (
      ring.next === NONE &&
      !this.order.timing.isCoordinated &&
      this.order.patternAt(state.timeS) === state.pattern
    ) {
      this.listen();
      ring.next = this.order.earlier(r);
    }
    return ring.next !== NONE && this.endGreen(ring);
  }

  private following(r: number, startS: number): number {
    if (this.order.remaining(r).length === 0) return NONE;
    this.listen();
    return this.order.following(r, startS, this.hasCompany);
  }

  private readonly hasCompany = (): boolean => this.state.rings.some((ring) => this.invites(ring));

  /** A ring that goes on with a dual-entry phase brings the other rings' along. */
  private invites(ring: RingState): boolean {
    const { byNumber } = this.order.timing;
    if (ring.showing !== 'green') return ring.next !== NONE && !!byNumber[ring.next].phase.dualEntry;
    return !!byNumber[ring.phase].phase.dualEntry && !this.isDone(ring);
  }

  /** Running free, the maximum runs while a conflicting call waits. With maximum recall it runs regardless. */
  private watchOpposition(ring: RingState): void {
    const { recall, maxGreenS, crossing } = this.slotOf(ring).phase;
    if (recall === 'max') return;
    this.listen();
    if (!this.order.isOpposed(ring)) ring.opposedAtS = ring.endByS = null;
    else if (ring.opposedAtS === null) {
      const { timeS } = this.state;
      ring.opposedAtS = timeS;
      ring.endByS = timeS + maxGreenS;
      if (recall === 'rest-in-walk') ring.untilS = Math.max(ring.untilS, timeS + (crossing?.dontWalkS ?? 0));
    }
  }

  /** Whether a green has had all that it needs, or all that it may have. */
  private isDone(ring: RingState): boolean {
    const hasGap = this.hasGap(ring);
    return this.isPast(ring.untilS) && (hasGap || (ring.endByS !== null && this.isPast(ring.endByS)));
  }

  /** It is asked anew at every step, so the phases at a barrier must have their gaps at one moment. */
  private hasGap(ring: RingState): boolean {
    const { phase, isCoordinated } = this.slotOf(ring);
    if (isCoordinated || phase.recall === 'max') return false;
    const { timeS } = this.state;
    const readsAtS = ring.untilS - phase.passageS - READ_AHEAD_S;
    this.listen(readsAtS);
    if (timeS < readsAtS) return false;
    let { passageS } = phase;
    if (phase.reduction && ring.opposedAtS !== null) {
      const { afterS, overS, toS } = phase.reduction;
      passageS +=
        (toS - passageS) * clamp((timeS - ring.opposedAtS - afterS) / Math.max(overS, SLACK_S), 0, 1);
    }
    return this.isPast(this.calls.occupiedAtS(phase.number) + Math.max(passageS, SHORTEST_PASSAGE_S));
  }

  private beginGreen(ring: RingState): void {
    const { state, calls } = this;
    const isKept = ring.showing === 'green';
    ring.phase = ring.next;
    ring.next = NONE;
    ring.showing = 'green';
    const { phase, isCoordinated, yieldS } = this.slotOf(ring);
    const { timeS } = state;
    const walks = phase.recall === 'walk' || phase.recall === 'rest-in-walk' || calls.hasWalker(phase.number);
    const walkS = walks && phase.crossing ? phase.crossing.walkS + phase.crossing.dontWalkS : 0;
    calls.serve(phase.number);
    ring.untilS = Math.max(timeS + walkS, isKept ? ring.untilS : timeS + phase.minGreenS);
    if (this.order.timing.isCoordinated) {
      const forceOffS = state.cycleAtS + yieldS;
      ring.endByS = phase.floats && !isCoordinated ? Math.min(forceOffS, timeS + phase.maxGreenS) : forceOffS;
      ring.opposedAtS = timeS;
      if (ring.untilS > forceOffS + SLACK_S) state.overranIn = state.pass;
    } else if (phase.recall !== 'max') ring.endByS = ring.opposedAtS = null;
    else if (!isKept) ring.endByS = timeS + phase.maxGreenS;
    if (!isKept) this.onEvent?.(timeS, phase.number, 'green');
  }

  private endGreen(ring: RingState): true {
    const { timeS, isStopping } = this.state;
    const limit = isStopping || this.order.timing.isCoordinated ? 'force-off' : 'max-out';
    this.onEvent?.(timeS, ring.phase, this.hasGap(ring) ? 'gap-out' : limit);
    this.onEvent?.(timeS, ring.phase, 'yellow');
    ring.showing = 'amber';
    ring.untilS = timeS + this.slotOf(ring).phase.amberS;
    return true;
  }

  /**
   * When the rings could all have cleared, if it is time to set out. A ring with a longer clearance sets out ahead
   * of one whose end is already certain, so that both reach the barrier together.
   */
  private clearedAtS(): number | undefined {
    const { rings, timeS } = this.state;
    let longestS = -Infinity;
    let latestS = -Infinity;
    for (const ring of rings) {
      if (ring.showing === 'idle') continue;
      if (ring.showing !== 'green') return;
      const ownS = clearanceS(this.slotOf(ring).phase);
      if (this.isDone(ring)) longestS = Math.max(longestS, ownS);
      else if (ring.endByS === null || this.order.remaining(this.slotOf(ring).ring).length > 0) return;
      else latestS = Math.max(latestS, Math.max(ring.endByS, ring.untilS) + ownS);
    }
    if (latestS === -Infinity) return timeS + Math.max(longestS, 0);
    return longestS > -Infinity && this.isPast(latestS - longestS) ? timeS + longestS : undefined;
  }

  /** Once all rings are done, they settle on the next barrier and their phases there. */
  private leave(): boolean {
    const entryS = this.clearedAtS();
    if (entryS === undefined) return false;
    this.listen();
    const target = this.order.target(entryS);
    if (target) this.headFor(target);
    return target !== undefined;
  }

  private headFor({ phases, ...place }: Target): void {
    Object.assign(this.state, place, { isCrossing: true });
    this.state.rings.forEach((ring, r) => {
      ring.next = phases[r];
      // A gap that ended the barrier holds, whatever comes after it.
      if (ring.showing === 'green' && this.isDone(ring)) ring.endByS = this.state.timeS;
    });
  }

  /** The next greens wait for the longest clearance. A phase that would only follow itself stays green. */
  private enter(): boolean {
    const { state } = this;
    const stays = ({ showing, phase, next }: RingState): boolean => showing === 'green' && phase === next;
    if (!state.rings.every((ring) => ring.showing === 'idle' || stays(ring))) return false;
    state.isCrossing = false;
    for (const ring of state.rings) {
      if (ring.next === NONE) ring.phase = NONE;
      else this.beginGreen(ring);
    }
    return true;
  }
}

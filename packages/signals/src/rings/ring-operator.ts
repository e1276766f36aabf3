// One signal under its dual-ring controller.
import type { Roadside } from '../approach.ts';
import type { PhaseEvent } from '../events.ts';
import { SLACK_S } from '../sequencer.ts';
import type { Signal } from '../signal.ts';
import { isGreen } from '../timing.ts';
import { type Memory, SensedCalls } from './calls.ts';
import { Lamps, yieldingsOf } from './lamps.ts';
import { type RingsState, startState } from './ring-state.ts';
import { RingTimer } from './ring-timer.ts';
import type { Rings } from './rings.ts';

/** Plain data: all that changes while the rings run. */
export interface RingOperatorState {
  rings: RingsState;
  memories: Memory[];
  /** The lights that another controller left, which are cleared before the rings start. */
  handover?: { amber: string; amberUntilS: number; untilS: number };
}

export class RingOperator {
  private readonly calls: SensedCalls;
  private readonly timer: RingTimer;
  private readonly lamps: Lamps;
  private readonly state: RingOperatorState;
  private letters = '';
  private isStale = true;
  private tell?: (timeS: number, phase: number, event: PhaseEvent) => void;

  /** With a time in place of a saved state, `start` or `takeOver` must follow. */
  constructor(
    signal: Signal,
    private readonly rings: Rings,
    roadside: Roadside,
    seed: number,
    from: RingOperatorState | number,
  ) {
    this.state = typeof from === 'number' ? { rings: startState(rings, from), memories: [] } : from;
    const { memories, rings: timers } = this.state;
    this.calls = new SensedCalls(roadside, signal.id, rings.phases, { memories, seed, timeS: timers.timeS });
    this.timer = new RingTimer(rings, timers, this.calls);
    this.timer.onEvent = (timeS, phase, event) => this.tell?.(timeS, phase, event);
    this.timer.onChange = () => (this.isStale = true);
    const yieldings = yieldingsOf(roadside.layout.crossingOf(signal.id));
    this.lamps = new Lamps(rings, signal.plan.stages[0].state.length, yieldings);
  }

  /** The letters to show. */
  get shown(): string {
    return this.letters;
  }

  /** The numbers of the phases that are green. */
  get green(): number[] {
    return this.state.rings.rings.filter(({ showing }) => showing === 'green').map(({ phase }) => phase);
  }

  /** After `stop`, all is red and has cleared. */
  get hasStopped(): boolean {
    const { rings, handover } = this.state;
    return !!rings.isStopping && !handover && rings.rings.every(({ showing }) => showing === 'idle');
  }

  /** At the start of a run: as if the present cycle had run so far with no traffic. */
  start(): this {
    const { timeS } = this.state.rings;
    this.timer.start(true);
    if (this.state.rings.timeS < timeS) this.timer.advance(timeS);
    return this;
  }

  /** Ends the greens that another controller shows, with the longest amber and all-red of any phase. */
  takeOver(letters: string): this {
    const { phases } = this.rings;
    const amberUntilS = this.state.rings.timeS + Math.max(...phases.map(({ amberS }) => amberS));
    this.state.handover = {
      amber: [...letters].map((letter) => (isGreen(letter) ? 'y' : 'r')).join(''),
      amberUntilS,
      untilS: amberUntilS + Math.max(...phases.map(({ allRedS }) => allRedS)),
    };
    return this;
  }

  /** Ends every green as soon as is safe, for another controller to take over. */
  stop(): void {
    const { rings } = this.state;
    if (rings.isStopping) return;
    rings.isStopping = this.isStale = true;
    rings.listensAtS = rings.timeS;
  }

  /** Brings the lights up to this time, and gives the time at which they next need it. */
  update(timeS: number, tell: RingOperator['tell']): number {
    const { timer, calls } = this;
    if (this.state.handover && !this.hasCleared(timeS)) return timeS;
    this.tell = tell;
    calls.look(timeS);
    if (calls.neverSleeps) calls.lock(this.green);
    if (timeS >= timer.wakeS) timer.advance(timeS);
    if (this.isStale) this.letters = this.lamps.lettersAt(this.state.rings);
    this.isStale = false;
    return calls.neverSleeps ? timeS : timer.wakeS;
  }

  save(): RingOperatorState {
    return JSON.parse(JSON.stringify(this.state)) as RingOperatorState;
  }

  private hasCleared(timeS: number): boolean {
    const { amber, amberUntilS, untilS } = this.state.handover!;
    this.letters = timeS + SLACK_S < amberUntilS ? amber : amber.replaceAll('y', 'r');
    if (timeS + SLACK_S < untilS) return false;
    this.state.handover = undefined;
    this.state.rings.timeS = timeS;
    this.timer.start(false);
    return true;
  }
}

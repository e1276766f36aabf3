// One signal that is off its fixed plan: its controller, held within the safety layer.
import { formatClock, InputError } from '@cellway/base';
import type { Roadside } from './approach.ts';
import type { Controller } from './controller.ts';
import { type Clock, JunctionView } from './junction-view.ts';
import { overduePhase, startWaits, type Waits } from './longest-red.ts';
import { type Phase, plannedPhase } from './phases.ts';
import { unsavablePart } from './plain-data.ts';
import type { Choice } from './registry.ts';
import { type Sequence, Sequencer, SLACK_S } from './sequencer.ts';
import type { Signal } from './signal.ts';

const DECIDE_EVERY_S = 1;

/** Plain data: all that changes while an operator runs. */
export interface OperatorState extends Clock {
  sequence: Sequence;
  /** Absent until the controller has started. */
  control?: { memory: unknown; waits: Waits };
  /** On the way back to the fixed plan: it has gone to the phase in which it will meet it. */
  awaitsPlan?: boolean;
}

export function operatorStateAt(phase: number, greenAtS: number, timeS: number): OperatorState {
  return {
    sequence: { phase, from: phase, showing: 'green', untilS: greenAtS, greenAtS },
    timeS,
    decideAtS: timeS,
  };
}

export class Operator {
  readonly sequencer: Sequencer;
  readonly junction: JunctionView;

  constructor(
    private readonly signal: Signal,
    phases: readonly Phase[],
    roadside: Roadside,
    private choice: Choice,
    private readonly state: OperatorState,
  ) {
    this.sequencer = new Sequencer(signal.plan, phases, state.sequence, choice.amberS);
    this.junction = new JunctionView(signal, roadside, this.sequencer, state);
  }

  choose(choice: Choice): void {
    this.choice = choice;
    this.sequencer.setAmber(choice.amberS);
    this.state.control = this.state.awaitsPlan = undefined;
    this.state.decideAtS = this.state.timeS;
  }

  /** Brings the lights up to this time, and gives the time at which they next need it. */
  update(timeS: number, held: number | undefined): number {
    const { sequencer, state } = this;
    const { controller } = this.choice;
    state.timeS = timeS;
    sequencer.advance(timeS);
    if (held !== undefined) {
      state.awaitsPlan = undefined;
      sequencer.request(held, timeS);
    } else if (controller) return this.consult(controller, timeS);
    else this.steerToPlan(timeS);
    return timeS;
  }

  /** The plan shows what the lights do, and will for the rest of the minimum green. */
  meetsPlan(timeS: number): boolean {
    const { phases, now } = this.sequencer;
    const { phase, leftS } = plannedPhase(this.signal.plan, phases, timeS);
    const { durationS, minS } = phases[phase];
    return (
      now.showing === 'green' &&
      phase === now.phase &&
      leftS <= durationS &&
      timeS + leftS >= now.greenAtS + minS
    );
  }

  save(): OperatorState {
    const { memory } = this.state.control ?? {};
    const part = memory === undefined ? undefined : unsavablePart(memory, 'state');
    if (part)
      throw this.failure(
        `${part} cannot be saved; keep to finite numbers, text, true, false, null, arrays and plain objects`,
      );
    return JSON.parse(JSON.stringify(this.state)) as OperatorState;
  }

  private steerToPlan(timeS: number): void {
    const { sequencer, state } = this;
    if (state.awaitsPlan || !sequencer.canSwitch(timeS) || this.meetsPlan(timeS)) return;
    const { phases, now } = sequencer;
    const readyS = Math.max(...phases.map(({ minS }, to) => sequencer.changeS(now.phase, to) + minS));
    sequencer.request(plannedPhase(this.signal.plan, phases, timeS + readyS).phase, timeS);
    state.awaitsPlan = true;
  }

  /** The lines are watched even while the controller sleeps. */
  private consult(controller: Controller, timeS: number): number {
    const { sequencer, state, junction, choice } = this;
    const isAwake = timeS + SLACK_S >= state.decideAtS;
    const wished = isAwake ? this.wish(controller) : sequencer.now.phase;
    const { waits } = state.control!;
    if (isAwake || timeS >= waits.watchAtS) {
      const overdue = overduePhase(junction, waits, choice.longestRedS, !controller.timesWalks);
      if (overdue >= 0) state.decideAtS = timeS + DECIDE_EVERY_S;
      sequencer.request(overdue < 0 ? wished : overdue, timeS);
    }
    const { showing, untilS } = sequencer.now;
    return Math.min(state.decideAtS, waits.watchAtS, showing === 'green' ? Infinity : untilS) - SLACK_S;
  }

  private wish(controller: Controller): number {
    const { junction, state, choice } = this;
    state.decideAtS = state.timeS + DECIDE_EVERY_S;
    let wished: number;
    try {
      state.control ??= {
        memory: controller.start?.(junction, choice.values) ?? {},
        waits: startWaits(junction),
      };
      wished = controller.decide(junction, state.control.memory, choice.values);
    } catch (error) {
      throw this.failure(error instanceof Error ? error.message : String(error), error);
    }
    const phaseCount = this.sequencer.phases.length;
    if (!Number.isInteger(wished) || wished < 0 || wished >= phaseCount)
      throw this.failure(`decide gave ${String(wished)}; give a phase's number, from 0 to ${phaseCount - 1}`);
    return wished;
  }

  private failure(problem: string, cause?: unknown): InputError {
    const place = `junction "${this.signal.id}" at ${formatClock(this.state.timeS)}`;
    return new InputError(`${this.choice.name}: ${place}: ${problem}`, { cause });
  }
}

import { InputError } from '@cellway/base';
import type { Settings } from '@cellway/lattice';
import type { ControlledJunction } from './controller.ts';
import { type PhaseEvent, type PhaseListener, StageEvents } from './events.ts';
import { Panel } from './panel.ts';
import { Replay } from './replay.ts';
import { Layout } from './layout.ts';
import { Operator, type OperatorState, operatorStateAt } from './operator.ts';
import { type Phase, phasesOf, plannedPhase } from './phases.ts';
import { checkSuits, type Choice, chooseController, FIXED, safetySettings } from './registry.ts';
import { ringsOfPlan, withAmber } from './rings/from-plan.ts';
import { RingOperator, type RingOperatorState } from './rings/ring-operator.ts';
import { DUAL_RING } from './rings/rings.ts';
import { OWN_PLAN, switchAt, switched } from './schedule.ts';
import { Aspect, type Signal } from './signal.ts';
import type { Site } from './wiring.ts';

/** One signal, as it stands. */
export interface SignalStatus {
  controller: string;
  phases: readonly Phase[];
  /** The phase that is green, or that the lights are changing to; -1 if the plan has none. */
  phase: number;
  /** How long it has been green; negative while the lights change. */
  greenS: number;
  /** The letters shown, one per group. */
  state: string;
  /** The phase that `holdPhase` asked for. */
  held?: number;
  /** Under `dual-ring`, the NEMA numbers of the phases that are green. `phase` is then the plan's that is most like them. */
  ringPhases?: number[];
}

/** The rings take a signal over only from greens that have lasted this long. */
const HANDOVER_GREEN_S = 5;

interface Post {
  choice: Choice;
  phases?: Phase[];
  held?: number;
  /** The switch of its schedule that it last made. */
  switchIndex?: number;
  /** Absent while the plan is replayed. */
  operator?: Operator;
  /** Present while the rings have the lights. */
  rings?: RingOperator;
  /** What its operator last showed. */
  shown: string;
}

interface SavedLights {
  timeS: number | null;
  signals: {
    id: string;
    controller: string;
    settings: Settings;
    held?: number;
    switchIndex?: number;
    operator?: OperatorState;
    rings?: RingOperatorState;
  }[];
}

/** Runs all signals of a network. */
export class Lights {
  private readonly posts: Post[];
  private readonly replay: Replay;
  private readonly indexOf: Map<string, number>;
  /** Per signal, when it next needs attention. */
  private readonly wakeS: Float64Array;
  /** Per signal, 1 while its plan is replayed and nobody has asked for more. */
  private readonly isReplayed: Uint8Array;
  /** Of the last update. */
  private timeS: number | null = null;
  private readonly panel: Panel;
  private readonly listeners: PhaseListener[] = [];
  /** Per signal, once somebody listens. */
  private logs?: { tell: (timeS: number, phase: number, event: PhaseEvent) => void; stages: StageEvents }[];

  /** As they were given; `site` has them with the plans now in force. */
  private readonly given: readonly Signal[];
  private readonly site: Site & { signals: Signal[] };

  constructor(site: Site) {
    this.given = site.signals;
    this.site = { ...site, signals: [...site.signals] };
    this.posts = site.signals.map(({ id, controller, settings, plan }) => ({
      choice: checkSuits(chooseController(controller, settings), plan, id),
      shown: '',
    }));
    this.panel = new Panel(site);
    this.replay = new Replay(this.site);
    this.indexOf = new Map(site.signals.map(({ id }, signal) => [id, signal]));
    this.wakeS = new Float64Array(site.signals.length).fill(-Infinity);
    this.isReplayed = new Uint8Array(site.signals.length);
  }

  /** What every group shows now, by `groupIndex`. */
  get aspects(): Readonly<Uint8Array> {
    return this.site.display.aspects;
  }

  groupIndex(id: string, group: number): number {
    return this.site.wiring.firstGroup[this.numberOf(id)] + group;
  }

  /** Tells of each green, amber and red from now on, and of why a green ended. */
  listen(listener: PhaseListener): void {
    this.listeners.push(listener);
    this.logs ??= this.site.signals.map(({ id }, signal) => {
      const tell = (timeS: number, phase: number, event: PhaseEvent): void =>
        this.listeners.forEach((each) => each(timeS, id, phase, event));
      this.wake(signal);
      return { tell, stages: new StageEvents(tell) };
    });
  }

  /** Sets the display for the step that begins now. */
  update(timeS: number): void {
    const { wakeS, isReplayed, replay } = this;
    for (let signal = 0; signal < wakeS.length; signal++) {
      if (timeS < wakeS[signal]) continue;
      wakeS[signal] = isReplayed[signal] ? replay.showNext(signal, timeS) : this.keepSchedule(signal, timeS);
      if (this.logs && !this.posts[signal].rings)
        this.logs[signal].stages.observe(timeS, this.statusAt(signal, timeS));
    }
    this.timeS = timeS;
  }

  /** Hands a signal to another controller. A change of lights that has begun is finished first. */
  setController(id: string, name: string, settings?: Settings): void {
    const signal = this.numberOf(id);
    const post = this.posts[signal];
    const choice = chooseController(name, { ...safetySettings(post.choice.given), ...settings });
    post.choice = checkSuits(choice, this.site.signals[signal].plan, id);
    post.operator?.choose(post.choice);
    this.wake(signal);
  }

  /** Goes to a phase as soon as is safe, and stays there; with no phase, hands the signal back to its controller. */
  holdPhase(id: string, phase?: number): void {
    const signal = this.numberOf(id);
    const { length } = this.phasesAt(signal);
    if (phase !== undefined && !(Number.isInteger(phase) && phase >= 0 && phase < length))
      throw new InputError(`the signal "${id}" has no phase ${phase}; give one from 0 to ${length - 1}`);
    this.posts[signal].held = phase;
    this.wake(signal);
  }

  status(id: string): SignalStatus {
    return this.statusAt(this.numberOf(id), this.timeS ?? 0);
  }

  /** What the signal's controller sees; absent while its plan is replayed. */
  junction(id: string): ControlledJunction | undefined {
    return this.posts[this.numberOf(id)].operator?.junction;
  }

  /** Plain data from which `restore` goes on as if unbroken. The engine saves the display. */
  save(): unknown {
    const signals = this.posts.map(({ choice, held, switchIndex, operator, rings }, signal) => ({
      id: this.site.signals[signal].id,
      controller: choice.name,
      settings: { ...choice.given },
      held,
      switchIndex,
      operator: operator?.save(),
      rings: rings?.save(),
    }));
    return { timeS: this.timeS, signals } satisfies SavedLights;
  }

  restore(state: unknown): void {
    const { timeS, signals } = JSON.parse(JSON.stringify(state)) as SavedLights;
    for (const { id, controller, settings, held, switchIndex, operator, rings } of signals) {
      const signal = this.numberOf(id);
      this.posts[signal] = { choice: chooseController(controller, settings), held, switchIndex, shown: '' };
      this.site.signals[signal] = switched(this.given[signal], switchIndex ?? OWN_PLAN);
      if (operator) this.posts[signal].operator = this.operatorFor(signal, operator);
      if (rings) this.posts[signal].rings = this.ringsFor(signal, rings);
    }
    this.timeS = timeS;
    this.posts.forEach((_, signal) => this.wake(signal));
  }

  private wake(signal: number): void {
    this.wakeS[signal] = -Infinity;
    this.isReplayed[signal] = 0;
  }

  private numberOf(id: string): number {
    const signal = this.indexOf.get(id);
    if (signal === undefined) throw new InputError(`there is no signal "${id}"; check its id`);
    return signal;
  }

  private phasesAt(signal: number): Phase[] {
    return (this.posts[signal].phases ??= phasesOf(this.site.signals[signal].plan));
  }

  private statusAt(signal: number, timeS: number): SignalStatus {
    const { choice, operator, rings, held } = this.posts[signal];
    const [phases, state] = [this.phasesAt(signal), this.panel.letters(signal)];
    const common = { controller: choice.name, phases, state, held };
    if (operator)
      return { ...common, phase: operator.junction.phase, greenS: timeS - operator.sequencer.now.greenAtS };
    if (rings) {
      const likeness = phases.map(
        (phase) => [...state].filter((letter, i) => letter === phase.state[i]).length,
      );
      const phase = likeness.indexOf(Math.max(...likeness));
      const greenS = state === phases[phase]?.state ? timeS - this.panel.changedAtS(signal) : -1;
      return { ...common, phase, greenS, ringPhases: rings.green };
    }
    const { phase, leftS } = plannedPhase(this.site.signals[signal].plan, phases, timeS);
    return { ...common, phase, greenS: phase < 0 ? 0 : phases[phase].durationS - leftS };
  }

  private ringsFor(signal: number, from: RingOperatorState | number): RingOperator {
    const { signals, compiled, sensors, seed = 1 } = this.site;
    const { amberS } = this.posts[signal].choice;
    const own = signals[signal].rings ?? ringsOfPlan(signals[signal].plan);
    const roadside = { layout: Layout.of(compiled), sensors, signals };
    return new RingOperator(signals[signal], amberS ? withAmber(own, amberS) : own, roadside, seed, from);
  }

  private operatorFor(signal: number, state: OperatorState): Operator {
    const { signals, compiled, sensors } = this.site;
    const roadside = { layout: Layout.of(compiled), sensors, signals };
    return new Operator(signals[signal], this.phasesAt(signal), roadside, this.posts[signal].choice, state);
  }

  /** `attend`, after any switch that is due. A signal that is held, or was handed to another controller, makes none. */
  private keepSchedule(signal: number, timeS: number): number {
    const { schedule, controller = FIXED } = this.site.signals[signal];
    if (!schedule) return this.attend(signal, timeS);
    const { index, nextS } = switchAt(schedule, timeS);
    const { held, choice, switchIndex = OWN_PLAN } = this.posts[signal];
    if (index !== switchIndex && held === undefined && choice.name === controller) {
      const next = (this.site.signals[signal] = switched(this.given[signal], index));
      const chosen = checkSuits(chooseController(next.controller, next.settings), next.plan, next.id);
      this.posts[signal] = { choice: chosen, switchIndex: index, shown: '' };
    }
    const wakeS = this.attend(signal, timeS);
    // The flat arrays of the replay hold only the signal's own plan.
    this.isReplayed[signal] = 0;
    return Math.min(wakeS, nextS);
  }

  /** Sets one signal's lights, and gives the time at which it next needs attention. */
  private attend(signal: number, timeS: number): number {
    const post = this.posts[signal];
    const wantsRings =
      post.choice.name === DUAL_RING &&
      post.held === undefined &&
      (!!this.site.signals[signal].rings || this.phasesAt(signal).length > 1);
    if (wantsRings) post.rings ??= this.ringsTakingOver(signal, timeS);
    if (post.rings) return this.attendRings(signal, timeS, wantsRings);
    const wakeS = this.attendStages(signal, timeS);
    if (!wantsRings) return wakeS;
    this.wake(signal);
    return timeS;
  }

  /** Rings that go on from the lights as they are; none while those are changing. */
  private ringsTakingOver(signal: number, timeS: number): RingOperator | undefined {
    if (this.timeS === null) return this.ringsFor(signal, timeS).start();
    const letters = this.panel.letters(signal);
    const canSwitch = this.posts[signal].operator?.sequencer.canSwitch(timeS) ?? true;
    const isFresh = timeS < this.panel.changedAtS(signal, Aspect.Permitted) + HANDOVER_GREEN_S;
    if (canSwitch && !isFresh && !letters.includes('y'))
      return this.ringsFor(signal, timeS).takeOver(letters);
    return undefined;
  }

  /** Rings that are no longer wanted clear the junction, and leave it to an operator. */
  private attendRings(signal: number, timeS: number, isWanted: boolean): number {
    const post = this.posts[signal];
    const rings = post.rings!;
    post.operator = undefined;
    if (!isWanted) rings.stop();
    const wakeS = rings.update(timeS, this.logs?.[signal].tell);
    this.show(signal, rings.shown, timeS);
    if (!rings.hasStopped) return wakeS;
    post.rings = undefined;
    this.logs?.[signal].stages.forget();
    const phases = this.phasesAt(signal);
    if (phases.length > 0) {
      const phase = post.held ?? plannedPhase(this.site.signals[signal].plan, phases, timeS).phase;
      post.operator = this.operatorFor(signal, operatorStateAt(phase, timeS, timeS));
    }
    return this.attendStages(signal, timeS);
  }

  private attendStages(signal: number, timeS: number): number {
    const post = this.posts[signal];
    const leavesPlan = post.choice.controller !== undefined || post.held !== undefined;
    if (leavesPlan) post.operator ??= this.takeOver(signal, timeS);
    const { operator } = post;
    if (!operator) {
      post.shown = '';
      this.isReplayed[signal] = leavesPlan ? 0 : 1;
      return this.replay.show(signal, timeS);
    }
    const wakeS = operator.update(timeS, post.held);
    this.show(signal, operator.sequencer.state, timeS);
    if (!leavesPlan && operator.meetsPlan(timeS)) post.operator = undefined;
    return wakeS;
  }

  /** An operator that goes on from the plan's green; none while the plan is between two, or offers no choice. */
  private takeOver(signal: number, timeS: number): Operator | undefined {
    const phases = this.phasesAt(signal);
    if (phases.length < 2) return;
    const { phase, leftS } = plannedPhase(this.site.signals[signal].plan, phases, timeS);
    if (this.timeS === null)
      return this.operatorFor(signal, operatorStateAt(this.posts[signal].held ?? phase, timeS, timeS));
    if (leftS > phases[phase].durationS) return;
    // The plan's clock may have passed the start of the green before any step showed it.
    this.show(signal, phases[phase].state, timeS);
    return this.operatorFor(signal, operatorStateAt(phase, this.panel.changedAtS(signal), timeS));
  }

  private show(signal: number, state: string, timeS: number): void {
    if (state === this.posts[signal].shown) return;
    this.posts[signal].shown = state;
    this.panel.show(signal, state, timeS);
  }
}

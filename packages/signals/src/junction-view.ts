import { lanesOf, occupancyOf, type Roadside } from './approach.ts';
import type { ApproachLane, ControlledJunction, ControlledPhase } from './controller.ts';
import type { Sequencer } from './sequencer.ts';
import type { Signal } from './signal.ts';
import { isGreen } from './timing.ts';

export interface Clock {
  timeS: number;
  /** When the controller is next asked. */
  decideAtS: number;
}

/** What a controller is handed. Nothing that it can reach from here sets a light. */
export class JunctionView implements ControlledJunction {
  readonly id: string;
  readonly map: ControlledJunction['map'];
  readonly lanes: readonly ApproachLane[];
  readonly phases: readonly ControlledPhase[];
  readonly #roadside: Roadside;
  readonly #sequencer: Sequencer;
  readonly #clock: Clock;

  constructor(
    readonly signal: Signal,
    roadside: Roadside,
    sequencer: Sequencer,
    clock: Clock,
  ) {
    this.id = signal.id;
    this.lanes = lanesOf(roadside, signal.id);
    this.phases = sequencer.phases.map((phase) =>
      Object.freeze({
        ...phase,
        lanes: this.lanes.filter(({ turns }) => turns.some(({ group }) => isGreen(phase.state[group]))),
      }),
    );
    this.map = { compiled: roadside.layout.compiled, signals: roadside.signals };
    this.#roadside = roadside;
    this.#sequencer = sequencer;
    this.#clock = clock;
    Object.freeze(this);
  }

  get timeS(): number {
    return this.#clock.timeS;
  }

  get phase(): number {
    return this.#sequencer.now.phase;
  }

  get greenS(): number {
    return this.#clock.timeS - this.#sequencer.now.greenAtS;
  }

  get canSwitch(): boolean {
    return this.#sequencer.canSwitch(this.#clock.timeS);
  }

  changeS(from: number, to: number): number {
    return this.#sequencer.changeS(from, to);
  }

  occupancy(link: string, rangeM?: number): number {
    return occupancyOf(this.#roadside, link, rangeM);
  }

  sleep(durationS: number): void {
    if (Number.isFinite(durationS)) this.#clock.decideAtS = this.#clock.timeS + durationS;
  }
}

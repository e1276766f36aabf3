// When each turn may go.
import type { Simulation } from '@cellway/engine';
import { Aspect } from '@cellway/signals';
import type { StudyLayout } from './layout.ts';

/** The manual's extension of the effective green. */
const AMBER_USED_S = 2;

/** A turn with no lights is always `Permitted`. */
export const enum Go {
  Protected,
  Permitted,
  No,
}

export class GoClocks {
  /** Per turn: its state; the kind, start and end of its latest spell of going. */
  readonly state: Uint8Array;
  readonly kind: Uint8Array;
  readonly beganS: Float64Array;
  readonly endedS: Float64Array;
  /** Within the period, per turn and kind. */
  readonly goS: Float64Array;
  readonly spells: Float64Array;
  /** Per turn: the times that it came to a red. */
  readonly cycles: Float64Array;
  private readonly lit: Int32Array;
  private readonly lamp: Int32Array;
  private readonly amberS: Float64Array;

  constructor(
    { turns }: StudyLayout,
    private readonly simulation: Simulation,
    private readonly onRed: (turn: number) => void,
  ) {
    [this.state, this.kind] = [0, 1].map(() => new Uint8Array(turns.length).fill(Go.Permitted));
    [this.cycles, this.amberS] = [0, 1].map(() => new Float64Array(turns.length));
    this.beganS = new Float64Array(turns.length).fill(-Infinity);
    this.endedS = new Float64Array(turns.length).fill(Infinity);
    [this.goS, this.spells] = [0, 1].map(() => new Float64Array(2 * turns.length));
    this.lit = Int32Array.from(turns.keys()).filter((turn) => turns[turn].control === 'signal');
    this.lamp = this.lit.map((turn) => {
      const { signal, group = 0 } = turns[turn].connector;
      return simulation.lights.groupIndex(signal!, group);
    });
  }

  /** After each step, during which the lights showed what they show now. */
  tick(isMeasured: boolean): void {
    const { lit, lamp, state, amberS, goS } = this;
    const { stepS, timeS, lights } = this.simulation;
    const { aspects } = lights;
    for (let i = 0; i < lit.length; i++) {
      const turn = lit[i];
      const aspect: Aspect = aspects[lamp[i]];
      let go =
        aspect === Aspect.Protected ? Go.Protected : aspect === Aspect.Permitted ? Go.Permitted : Go.No;
      amberS[turn] = aspect === Aspect.Amber ? amberS[turn] + stepS : 0;
      if (aspect === Aspect.Amber && amberS[turn] <= AMBER_USED_S) go = state[turn];
      if (go !== state[turn]) this.change(turn, go, timeS - stepS, isMeasured);
      if (isMeasured && go !== Go.No) goS[2 * turn + go] += stepS;
    }
  }

  private change(turn: number, go: Go, timeS: number, isMeasured: boolean): void {
    this.state[turn] = go;
    if (go === Go.No) {
      this.endedS[turn] = timeS;
      this.cycles[turn] += Number(isMeasured);
      return this.onRed(turn);
    }
    [this.kind[turn], this.beganS[turn], this.endedS[turn]] = [go, timeS, Infinity];
    this.spells[2 * turn + go] += Number(isMeasured);
  }
}

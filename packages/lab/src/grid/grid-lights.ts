import { Purpose, uniformStream } from '@cellway/base';
import { type ParameterValues, probability, wholeNumber } from '@cellway/lattice';
import { wrap } from '../traffic.ts';
import { Way } from './grid.ts';

export const CHSCH_PARAMETERS = {
  n: wholeNumber(10, 1, 100, 'streets each way'),
  D: wholeNumber(50, 3, 1000, 'cells from one crossing to the next'),
  vmax: wholeNumber(5, 1, 100, 'top speed, in cells per step'),
  p: probability(0.1, 'chance of slowing down by one'),
  lights: {
    default: 'synchronised',
    choices: ['synchronised', 'green-wave', 'random-offset', 'adaptive'],
    meaning: 'the signal plan',
  },
  T: wholeNumber(20, 1, 100_000, 'steps of green each way; not for adaptive lights'),
  delay: {
    default: 0,
    min: 0,
    max: 100_000,
    meaning: "the green wave's steps from one crossing to the next; 0 takes D / (vmax − p)",
  },
  queue: wholeNumber(5, 0, 1000, 'adaptive lights switch when more than this many stand at red'),
  idle: wholeNumber(
    5,
    1,
    1000,
    'adaptive lights switch when a vehicle waits and the green has gone unused for this many steps',
  ),
  mingreen: wholeNumber(5, 1, 1000, 'the shortest adaptive green, in steps'),
  keepclear: {
    default: 'true',
    choices: ['true', 'false'],
    meaning: 'green counts as red while the two cells past the crossing are taken',
  },
};

export type ChschValues = ParameterValues<typeof CHSCH_PARAMETERS>;

/** Which way is green at each crossing. Crossing (i, j) has the number j·n + i. */
export class GridLights {
  readonly green: Uint8Array;
  /** The last step in which a vehicle entered each crossing. */
  readonly usedAtStep: Int32Array;
  private readonly switchedAtStep: Int32Array;
  private readonly offsetSteps: Int32Array;

  constructor(
    private readonly values: ChschValues,
    seed: number,
  ) {
    const { n, D, vmax, p, lights, T, delay } = values;
    const random = uniformStream(seed, Purpose.Signal);
    const waveSteps = delay || D / Math.max(vmax - p, 1 / D);
    this.green = new Uint8Array(n * n);
    this.usedAtStep = new Int32Array(n * n);
    this.switchedAtStep = new Int32Array(n * n);
    this.offsetSteps = Int32Array.from(this.green, (_, crossing) => {
      if (lights === 'random-offset') return Math.floor(random() * 2 * T);
      return lights === 'green-wave'
        ? Math.round(((crossing % n) + Math.floor(crossing / n)) * waveSteps)
        : 0;
    });
  }

  update(step: number, queueAt: (crossing: number, way: Way) => number): void {
    const { lights, T, queue, idle, mingreen } = this.values;
    const { green, usedAtStep, switchedAtStep } = this;
    for (let crossing = 0; crossing < green.length; crossing++) {
      if (lights !== 'adaptive') {
        green[crossing] = wrap(step - this.offsetSteps[crossing], 2 * T) < T ? Way.East : Way.North;
      } else if (step - switchedAtStep[crossing] >= mingreen) {
        const isUnused = step - Math.max(usedAtStep[crossing], switchedAtStep[crossing]) >= idle;
        if (queueAt(crossing, 1 - green[crossing]) <= (isUnused ? 0 : queue)) continue;
        green[crossing] ^= 1;
        switchedAtStep[crossing] = step;
      }
    }
  }
}

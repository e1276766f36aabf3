import { InputError } from '@cellway/base';
import { type CompiledNetwork, runningTotals } from '@cellway/network';
import type { Sensors } from './sensors.ts';
import { type Signal } from './signal.ts';

/** What every group of lights shows, for drivers to read. */
export interface Display {
  aspects: Uint8Array;
  /** When each aspect came on. */
  sinceS: Float64Array;
}

/** How the signals' groups are numbered across the network. */
export interface Wiring {
  /** Per signal. */
  firstGroup: Int32Array;
  /** Per connector; -1 where it has no light. */
  groupOf: Int32Array;
}

export interface Site {
  compiled: CompiledNetwork;
  signals: readonly Signal[];
  wiring: Wiring;
  display: Display;
  sensors: Sensors;
  /** The run's, from which walkers' calls are drawn. */
  seed?: number;
}

export function wireSignals(compiled: CompiledNetwork, signals: readonly Signal[]): Wiring {
  const indexOf = new Map(signals.map((signal, i) => [signal.id, i]));
  const firstGroup = runningTotals(signals.map(({ plan }) => plan.stages[0].state.length));
  const groupOf = new Int32Array(compiled.connectors.length).fill(-1);
  compiled.connectors.forEach(({ signal, group = 0, id }, connector) => {
    if (signal === undefined) return;
    const i = indexOf.get(signal);
    if (i === undefined) throw new InputError(`the signal "${signal}" has no plan; add one to the scenario`);
    const letters = firstGroup[i + 1] - firstGroup[i];
    if (group >= letters) {
      throw new InputError(
        `the signal "${signal}" has states of ${letters} letters, but ${id} needs ${group + 1}; lengthen them`,
      );
    }
    groupOf[connector] = firstGroup[i] + group;
  });
  return { firstGroup, groupOf };
}

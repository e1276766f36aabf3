import { InputError } from '@cellway/base';
import { type Measure, OBSERVATIONS, REWARDS } from './measures.ts';

export interface EnvOptions {
  /** Sets the options that are not given. */
  preset?: keyof typeof PRESETS;
  /** The ids of the signals that agents run; all with a choice of phases unless given. */
  agents?: readonly string[];
  /** Between actions; 5 unless given. */
  stepS?: number;
  /** In place of the plans' ambers, at the agents' signals. */
  amberS?: number;
  /** How far the sensors look; 200, the most, unless given. */
  rangeM?: number;
  /** `lanes` unless given. */
  observation?: keyof typeof OBSERVATIONS | Measure<number[]>;
  /** `queue` unless given. */
  reward?: keyof typeof REWARDS | Measure<number>;
}

export const PRESETS = {
  /** Ault and Sharon, "Reinforcement Learning Benchmarks for Traffic Signal Control" (2021). */
  resco: { stepS: 10, amberS: 3, rangeM: 200, observation: 'lanes', reward: 'wait' },
} as const;

export interface Protocol {
  stepS: number;
  amberS?: number;
  rangeM: number;
  observe: Measure<number[]>;
  reward: Measure<number>;
}

function entryOf<T>(table: Record<string, T>, name: string, kind: string): T {
  if (Object.hasOwn(table, name)) return table[name];
  throw new InputError(`there is no ${kind} "${name}"; choose one of ${Object.keys(table).join(', ')}`);
}

export function protocolOf(options: EnvOptions): Protocol {
  const preset: EnvOptions = options.preset ? entryOf(PRESETS, options.preset, 'preset') : {};
  const {
    stepS = preset.stepS ?? 5,
    amberS = preset.amberS,
    rangeM = preset.rangeM ?? 200,
    observation = preset.observation ?? 'lanes',
    reward = preset.reward ?? 'queue',
  } = options;
  if (!(stepS >= 1 && Number.isFinite(stepS)))
    throw new InputError(`the step is ${stepS} s; give at least 1 s`);
  if (!(rangeM > 0 && rangeM <= 200)) throw new InputError(`the range is ${rangeM} m; give 1 to 200 m`);
  return {
    stepS,
    amberS,
    rangeM,
    observe:
      typeof observation === 'function' ? observation : entryOf(OBSERVATIONS, observation, 'observation'),
    reward: typeof reward === 'function' ? reward : entryOf(REWARDS, reward, 'reward'),
  };
}

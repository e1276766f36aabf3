// Variable speed limits: signs that slow the traffic before a bottleneck while it is too full.
import { clamp, KMH_PER_MS } from '@cellway/base';
import { type Parameters, type ParameterValues, resolveParameters, type Settings } from '@cellway/lattice';
import type { CompiledNetwork } from '@cellway/network';
import { occupancyOf } from './approach.ts';
import { Layout } from './layout.ts';
import type { Sensors } from './sensors.ts';
import { SLACK_S } from './sequencer.ts';
import { throughPercent } from './through-lanes.ts';

const ROUND_KMH = 10;
/** Drivers are asked for no greater change at once. */
const MOST_CHANGE_KMH = 20;

const PARAMETERS = {
  targetPercent: { default: 14, min: 1, max: 60, meaning: 'the occupancy to hold' },
  gainKmh: { default: 3, min: 0.1, max: 50, meaning: 'km/h per percentage point' },
  periodS: { default: 60, min: 10, max: 600, meaning: 'between changes of the limit' },
  leastKmh: { default: 40, min: 10, max: 130, meaning: 'the lowest limit' },
} satisfies Parameters;

type Values = ParameterValues<typeof PARAMETERS>;

/** The sign of one link. */
export interface SpeedSign {
  link: string;
  /** The link whose occupancy it holds. */
  watches: string;
  settings?: Settings;
}

/** Plain data. */
interface SignState {
  /** Before it is rounded for the sign. */
  wishedKmh: number;
  /** Null while the sign is blank. */
  shownKmh: number | null;
  occupancySum: number;
  readings: number;
  decideAtS: number;
}

export type SavedSigns = [key: string, state: SignState][];

export function speedSignValues(settings?: Settings): Values {
  return resolveParameters('variable-limit', PARAMETERS, settings);
}

/**
 * Integral feedback on the limit, after Carlson, Papamichail and Papageorgiou's mainstream traffic flow control (2011):
 * each period, the limit changes by the gain times what the occupancy falls short of its target.
 */
function decide(
  state: SignState,
  percent: number,
  usualKmh: number,
  { targetPercent, gainKmh, leastKmh }: Values,
): void {
  const changeKmh = clamp(gainKmh * (targetPercent - percent), -MOST_CHANGE_KMH, MOST_CHANGE_KMH);
  state.wishedKmh = Math.min(Math.max(state.wishedKmh + changeKmh, leastKmh), usualKmh);
  const roundKmh = Math.max(ROUND_KMH * Math.round(state.wishedKmh / ROUND_KMH), leastKmh);
  state.shownKmh = state.wishedKmh < usualKmh && roundKmh < usualKmh ? roundKmh : null;
  state.occupancySum = state.readings = 0;
}

const keyOf = (sign: SpeedSign): string => JSON.stringify([sign.link, sign.watches, sign.settings]);

export class SpeedSigns {
  private states = new Map<string, SignState>();

  constructor(
    private readonly compiled: CompiledNetwork,
    private readonly sensors: Sensors,
  ) {}

  /** Called at every step with the signs that are switched on. Says whether any now shows something else. */
  update(signs: readonly SpeedSign[], timeS: number): boolean {
    if (signs.length + this.states.size === 0) return false;
    const earlier = this.states;
    this.states = new Map();
    let hasChanged = false;
    for (const sign of signs) {
      const key = keyOf(sign);
      if (this.states.has(key)) continue;
      const state = earlier.get(key) ?? this.start(sign, timeS);
      const { shownKmh } = state;
      this.states.set(key, state);
      this.read(sign, state, timeS);
      hasChanged ||= state.shownKmh !== shownKmh;
    }
    return hasChanged;
  }

  /** `Infinity` while the sign is blank. */
  limitMs(sign: SpeedSign): number {
    return (this.states.get(keyOf(sign))?.shownKmh ?? Infinity) / KMH_PER_MS;
  }

  /** Nothing where no sign is on. */
  save(): SavedSigns | undefined {
    return this.states.size > 0 ? structuredClone([...this.states]) : undefined;
  }

  restore(saved: SavedSigns = []): void {
    this.states = new Map(structuredClone(saved));
  }

  private usualKmh({ link }: SpeedSign): number {
    const { links, linkIndex } = this.compiled;
    return Math.round(links[linkIndex.get(link)!].speedLimitMs * KMH_PER_MS);
  }

  private start(sign: SpeedSign, timeS: number): SignState {
    const decideAtS = timeS + speedSignValues(sign.settings).periodS;
    return { wishedKmh: this.usualKmh(sign), shownKmh: null, occupancySum: 0, readings: 0, decideAtS };
  }

  private read(sign: SpeedSign, state: SignState, timeS: number): void {
    state.occupancySum += occupancyOf(
      { layout: Layout.of(this.compiled), sensors: this.sensors },
      sign.watches,
    );
    state.readings++;
    if (timeS + SLACK_S < state.decideAtS) return;
    const values = speedSignValues(sign.settings);
    const percent = throughPercent(this.compiled, sign.watches, state.occupancySum / state.readings);
    decide(state, percent, this.usualKmh(sign), values);
    state.decideAtS += values.periodS;
  }
}

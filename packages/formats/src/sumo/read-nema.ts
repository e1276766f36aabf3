// SUMO's NEMA programs, as rings.
import { InputError, round } from '@cellway/base';
import type { Connector, Network } from '@cellway/network';
import {
  type Coordination,
  type Crossing,
  crossingAt,
  detectedGroups,
  groupsShowing,
  inRingOrder,
  type Plan,
  ringCycle,
  type RingPhase,
  type Rings,
  ringSignal,
  type Signal,
  sortedLoops,
  type Stage,
} from '@cellway/signals';
import { quoted } from '../text/names.ts';
import type { Attributes } from '../xml/read-xml.ts';
import { badValue, isTrue, textOf, timeOf } from './attributes.ts';
import type { Omissions } from './omissions.ts';

/** SUMO's own defaults. */
const USUAL = { loopM: 20, cycleS: 60, minRecall: '1,2,3,4,5,6,7,8' };
const SLOTS_PER_BARRIER = 2;
const ROUNDING_S = 0.25;

const KNOWN_KEYS = new RegExp(
  '^(ring[12]|barrier2?Phases|coordinatePhases|coordinate-mode|(total-)?cycle-length|cycleTime|controllerType|m(in|ax)Recall|' +
    'fixForceOff|detector-length(-leftTurnLane)?|latchingDetectors|crossPhaseSwitching:\\d+|' +
    'ignore-errors|whetherOutputState|show-detectors|file|freq)$',
);

type Timed = Pick<RingPhase, 'number' | 'minGreenS' | 'maxGreenS' | 'amberS' | 'allRedS' | 'passageS'> & {
  state: string;
};

/** One `tlLogic` of type NEMA. */
export class NemaProgram {
  private readonly parameters = new Map<string, string>();
  private readonly timed: Timed[] = [];

  constructor(
    private readonly id: string,
    private readonly omissions: Omissions,
  ) {}

  addParameter({ key = '', value = '' }: Attributes): void {
    this.parameters.set(key, value);
    if (!KNOWN_KEYS.test(key)) this.omissions.addSetting(`param ${quoted(key)}`);
  }

  addPhase(phase: Attributes, state: string): void {
    const name = textOf(phase, 'name');
    if (!/^[1-9]\d?$/.test(name)) throw badValue('name', name, "the phase's NEMA number");
    const durationS = timeOf(phase, 'duration', 0);
    this.timed.push({
      number: Number(name),
      state,
      minGreenS: timeOf(phase, 'minDur', durationS),
      maxGreenS: timeOf(phase, 'maxDur', durationS),
      amberS: timeOf(phase, 'yellow', 0),
      allRedS: timeOf(phase, 'red', 0),
      passageS: timeOf(phase, 'vehext', 0),
    });
  }

  /** All that can be shown at once, which tells the network's reader what is protected together. */
  stages(): Stage[] {
    if (this.timed.length === 0) return [];
    const places = this.places();
    return places.flatMap((a) =>
      places
        .filter((b) => b === a || (b.barrier === a.barrier && b.ring > a.ring))
        .map((b) => ({
          state: [...a.state]
            .map((letter, i) => (letter === 'r' || b.state[i] === 'G' ? (b.state[i] ?? 'r') : letter))
            .join(''),
          durationS: a.maxGreenS,
        })),
    );
  }

  rings(offsetS: number, { connectors }: Crossing): Rings {
    const [minRecall, maxRecall, latching] = [
      this.list('minRecall', USUAL.minRecall),
      this.list('maxRecall'),
      this.list('latchingDetectors'),
    ];
    const allProtected = this.timed.flatMap(({ state }) => groupsShowing(state, 'G'));
    const loopsOf = (number: number): RingPhase['loops'] => {
      const { state = '' } = this.timed.find((one) => one.number === number) ?? {};
      return detectedGroups(
        { protects: groupsShowing(state, 'G'), permits: groupsShowing(state, 'g') },
        allProtected,
      ).map((group) => {
        const isLeft = connectors.some((c) => c.group === group && c.turn === 'left');
        return {
          group,
          setbackM: 0,
          lengthM: this.number(isLeft ? 'detector-length-leftTurnLane' : 'detector-length', USUAL.loopM),
        };
      });
    };
    const phases = this.places().map(({ state, ...phase }, i, all): RingPhase => {
      const { number } = phase;
      const next = all[i + 1];
      const switched = this.list(`crossPhaseSwitching:${number}`).flatMap(loopsOf);
      return {
        ...phase,
        protects: groupsShowing(state, 'G'),
        permits: groupsShowing(state, 'g'),
        recall: maxRecall.includes(number) ? 'max' : minRecall.includes(number) ? 'min' : undefined,
        // SUMO's rings always show a phase: the one at the barrier, unless another is called.
        dualEntry: next?.barrier !== phase.barrier || next.ring !== phase.ring || undefined,
        floats: !this.flag('fixForceOff') || undefined,
        locks: latching.includes(number) || undefined,
        loops: sortedLoops([
          ...loopsOf(number),
          ...switched.map((loop) => ({ ...loop, only: 'extends' as const })),
        ]),
      };
    });
    const turnOnRed = [...new Set(this.timed.flatMap(({ state }) => groupsShowing(state, 's')))].sort(
      (a, b) => a - b,
    );
    return {
      phases,
      coordination: this.flag('coordinate-mode') ? this.coordination(offsetS, phases) : undefined,
      turnOnRed: turnOnRed.length > 0 ? turnOnRed : undefined,
    };
  }

  /** Every phase at its maximum. */
  fixedPlan(offsetS: number): Plan {
    const unknown = { connectors: [], conflicts: [] };
    const { plan } = ringSignal(this.id, this.rings(offsetS, unknown), unknown);
    const { length } = this.timed[0].state;
    return {
      ...plan,
      stages: plan.stages.map((stage) => ({ ...stage, state: stage.state.padEnd(length, 'r') })),
    };
  }

  private coordination(offsetS: number, phases: RingPhase[]): Coordination {
    const key =
      ['total-cycle-length', 'cycle-length', 'cycleTime'].find((one) => this.parameters.has(one)) ?? '';
    const [givenS, { splitsS }] = [this.number(key, USUAL.cycleS), ringCycle({ phases })];
    const isShort = splitsS > givenS + ROUNDING_S && this.flag('ignore-errors');
    if (isShort) this.omissions.add('NEMA cycles that are shorter than their splits, and are lengthened');
    return {
      cycleS: isShort ? round(splitsS, 3) : givenS,
      offsetS,
      mark: /170/.test(this.parameters.get('controllerType') ?? '') ? 'amber' : 'first-green',
      phases: [...new Set(this.coordinated())],
      yieldsLate: true,
    };
  }

  private coordinated(): number[] {
    return this.list('coordinatePhases', this.parameters.get('barrier2Phases')).filter(Boolean);
  }

  /** A ring has two places on each side of the barrier. A phase that both rings name is the first's. */
  private places(): (Timed & Pick<RingPhase, 'barrier' | 'ring'>)[] {
    const places = new Map<number, Timed & Pick<RingPhase, 'barrier' | 'ring'>>();
    for (const ring of [1, 2]) {
      this.list(`ring${ring}`).forEach((number, slot) => {
        if (number === 0 || places.has(number)) return;
        const phase = this.timed.find((one) => one.number === number);
        if (!phase)
          throw this.error(`ring${ring} names phase ${number}, which it lacks; add a <phase> of that name`);
        places.set(number, { ...phase, ring, barrier: Math.floor(slot / SLOTS_PER_BARRIER) + 1 });
      });
    }
    if (places.size === 0) throw this.error('its rings are missing; add the parameters ring1 and ring2');
    return inRingOrder([...places.values()]);
  }

  private list(key: string, usual = ''): number[] {
    return ((this.parameters.get(key) ?? usual).match(/\d+/g) ?? []).map(Number);
  }

  private flag(key: string): boolean {
    return isTrue(this.parameters.get(key));
  }

  private number(key: string, usual: number): number {
    const value = Number(this.parameters.get(key) ?? usual);
    if (!(value > 0 && value < Infinity))
      throw this.error(`${key} is ${quoted(this.parameters.get(key)!)}; give a number above 0`);
    return value;
  }

  private error(problem: string): InputError {
    return new InputError(`the NEMA program of signal ${quoted(this.id)}: ${problem}`);
  }
}

/** `read` gives the id and the offset. */
export function nemaSignal(
  program: NemaProgram,
  read: Signal,
  { graph }: Network,
  connectors: readonly Connector[],
): Signal {
  const junctions = new Set(connectors.map(({ fromLink }) => graph.getTargetAttributes(fromLink)));
  const crossing = crossingAt([...junctions], read.id);
  return ringSignal(read.id, program.rings(read.plan.offsetS, crossing), crossing);
}

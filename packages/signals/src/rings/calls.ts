// What a ring controller's loops and push buttons tell it.
import { drawKey, hashText, portableLog, Purpose, SECONDS_PER_HOUR, uniform } from '@cellway/base';
import type { Roadside } from '../approach.ts';
import type { Stretch } from '../layout.ts';
import { CRAWL_MS, createReading } from '../sensors.ts';
import type { Loop, RingPhase } from './rings.ts';

/** Sensors tell where a vehicle's front is, not how long it is. */
const BODY_M = 5;
/** However short a loop at the line is, drivers are taken to halt where it sees them. */
const HALTING_M = 6;
/** A vehicle's speed tells where it was for this long before. */
const RECENT_S = 1;

/** Plain data, per phase. */
export interface Memory {
  /** When a loop that extends it was last occupied. */
  occupiedAtS: number;
  /** Vehicles that had crossed its stop-line loops at the last look. */
  passed: number;
  isLocked: boolean;
  /** When someone next pushes its button, and how many have. */
  pushAtS: number;
  pushes: number;
}

/** What the rings ask of the street. Phases go by their numbers. */
export interface Calls {
  hasVehicle(phase: number): boolean;
  hasWalker(phase: number): boolean;
  /** Ask at every step for as long as the answer matters. */
  occupiedAtS(phase: number): number;
  /** Its green begins, and with it the walk. */
  serve(phase: number): void;
}

export const NO_CALLS: Calls = {
  hasVehicle: () => false,
  hasWalker: () => false,
  occupiedAtS: () => -Infinity,
  serve() {},
};

interface LaneLoop {
  /** The lane and what leads to it, as far back as the loop can tell of. */
  stretches: Stretch[];
  reachM: number;
  lane: number;
  nearM: number;
  farM: number;
}

interface Watch {
  phase: RingPhase;
  memory: Memory;
  calling: LaneLoop[];
  extending: LaneLoop[];
  /** Segments just past the loops that lie at the line. */
  beyond: number[];
  key: number;
  /** The looks at which its loops were last read for a call, and for an extension. */
  calledAtS: number;
  extendedAtS: number;
  isCalled: boolean;
}

const seen = createReading(64);

export class SensedCalls implements Calls {
  /** Some loops must be read at every step, or a call would be lost. */
  readonly neverSleeps: boolean;
  private readonly watches: Watch[] = [];
  private readonly locking: Watch[];
  private timeS = -Infinity;

  /** An empty `memories` is filled. */
  constructor(
    private readonly roadside: Roadside,
    signal: string,
    phases: readonly RingPhase[],
    { memories, seed, timeS }: { memories: Memory[]; seed: number; timeS: number },
  ) {
    phases.forEach((phase, i) => {
      const isNew = !memories[i];
      memories[i] ??= { occupiedAtS: timeS, passed: 0, isLocked: false, pushAtS: timeS, pushes: 0 };
      const watch = (this.watches[phase.number] = {
        phase,
        memory: memories[i],
        ...this.loopsOf(signal, phase.loops),
        key: drawKey(seed, hashText(`${signal} ${phase.number}`), Purpose.Signal),
        calledAtS: -Infinity,
        extendedAtS: -Infinity,
        isCalled: false,
      });
      if (isNew && phase.crossing?.callsPerHour) drawPush(watch);
    });
    this.locking = this.watches.filter(({ phase }) => phase.locks && !phase.recall);
    this.neverSleeps = this.locking.length > 0;
  }

  /** A step begins: what was read before is out of date. */
  look(timeS: number): void {
    this.timeS = timeS;
  }

  /** Remembers the calls for locking phases other than these. */
  lock(green: readonly number[]): void {
    for (const { phase, memory } of this.locking)
      memory.isLocked ||= !green.includes(phase.number) && this.hasVehicle(phase.number);
  }

  hasVehicle(phase: number): boolean {
    const watch = this.watches[phase];
    if (watch.calledAtS !== this.timeS) {
      watch.calledAtS = this.timeS;
      watch.isCalled = watch.calling.some((loop) => this.emptyForS(loop) === 0);
    }
    return watch.isCalled || watch.memory.isLocked;
  }

  hasWalker(phase: number): boolean {
    const watch = this.watches[phase];
    return Boolean(watch.phase.crossing?.callsPerHour) && watch.memory.pushAtS <= this.timeS;
  }

  occupiedAtS(phase: number): number {
    const watch = this.watches[phase];
    const { memory } = watch;
    if (watch.extendedAtS === this.timeS) return memory.occupiedAtS;
    watch.extendedAtS = this.timeS;
    let passed = 0;
    for (const segment of watch.beyond) passed += this.roadside.sensors.entered(segment);
    // A front that crossed the line in the last step leaves a tail on the loop until about now.
    let emptyS = passed === memory.passed ? Infinity : 0;
    memory.passed = passed;
    for (const loop of watch.extending) if (emptyS > 0) emptyS = Math.min(emptyS, this.emptyForS(loop));
    return (memory.occupiedAtS = Math.max(memory.occupiedAtS, this.timeS - emptyS));
  }

  serve(phase: number): void {
    const watch = this.watches[phase];
    watch.memory.isLocked = false;
    while (this.hasWalker(phase)) drawPush(watch);
  }

  /** 0 while it is occupied; `Infinity` unless a vehicle has just left it. */
  private emptyForS({ stretches, reachM, nearM, farM }: LaneLoop): number {
    const { sensors } = this.roadside;
    seen.count = 0;
    for (const { segment, offsetM } of stretches) sensors.scan(segment, reachM - offsetM, seen, offsetM);
    let emptyS = Infinity;
    for (let i = 0; i < seen.count; i++) {
      if (seen.distanceM[i] > farM && seen.speedMs[i] >= CRAWL_MS) continue;
      const pastM = nearM - seen.distanceM[i] - BODY_M;
      if (pastM <= 0) return 0;
      if (pastM < seen.speedMs[i] * RECENT_S) emptyS = Math.min(emptyS, pastM / seen.speedMs[i]);
    }
    return emptyS;
  }

  private loopsOf(signal: string, loops: readonly Loop[]): Pick<Watch, 'calling' | 'extending' | 'beyond'> {
    const { layout } = this.roadside;
    const inLanes = (kept: readonly Loop[]): LaneLoop[] => {
      const found = new Map<string, LaneLoop>();
      for (const { group, setbackM, lengthM } of kept) {
        for (const connector of layout.connectorsOf(signal)) {
          if (layout.compiled.connectors[connector].group !== group) continue;
          const lane = layout.fromLane[connector];
          const farM = setbackM + lengthM;
          const reachM = setbackM === 0 ? Math.max(farM, HALTING_M) : farM;
          const stretches = layout.approachTo(lane).filter(({ offsetM }) => offsetM <= reachM);
          found.set(`${lane} ${setbackM} ${lengthM}`, { stretches, reachM, lane, nearM: setbackM, farM });
        }
      }
      return [...found.values()];
    };
    const extending = inLanes(loops.filter(({ only }) => only !== 'calls'));
    const atLine = new Set(extending.filter(({ nearM }) => nearM < BODY_M).map(({ lane }) => lane));
    return {
      calling: inLanes(loops.filter(({ only }) => only !== 'extends')),
      extending,
      beyond: [...atLine].flatMap((lane) => layout.connectorsFrom(lane).map((c) => layout.laneCount + c)),
    };
  }
}

/** Pushes come at random, the same whatever the lights do. */
function drawPush({ phase, memory, key }: Watch): void {
  const meanS = SECONDS_PER_HOUR / phase.crossing!.callsPerHour;
  memory.pushAtS -= meanS * portableLog(1 - uniform(key, memory.pushes++));
}

// Rings as one of SUMO's NEMA programs: two rings, with two phases each on either side of one barrier.
import { modulo, round } from '@cellway/base';
import {
  clearanceS,
  DUAL_RING,
  phaseState,
  ringCycle,
  type RingPhase,
  type Rings,
  type Signal,
  type Slot,
  USUAL_RING_TIMING,
} from '@cellway/signals';
import { element } from './xml.ts';

const HIGHEST_PHASE = 8;

/** By barrier and ring, as SUMO takes them. */
type Layout = Slot[][][];

/** A phase that shows nothing and is never called only holds time for the others. */
function isEmpty({ protects, permits, recall, crossing }: RingPhase): boolean {
  return protects.length + permits.length === 0 && !recall && !crossing?.callsPerHour;
}

/** Without its empty phases, with each split as the cycle has it, and the yield point where it was. */
function tidied(rings: Rings): Rings {
  const { coordination } = rings;
  const phases = rings.phases.filter(
    (phase) => !isEmpty(phase) || coordination?.phases.includes(phase.number),
  );
  if (!coordination) return { ...rings, phases };
  const yieldAtS = (some: Rings): number => {
    const { slots, originS } = ringCycle(some);
    return originS + slots.find(({ phase }) => phase.number === coordination.phases[0])!.yieldS;
  };
  const shiftS = yieldAtS(rings) - yieldAtS({ phases, coordination });
  return { ...rings, phases, coordination: { ...coordination, offsetS: coordination.offsetS + shiftS } };
}

/** A single ring may have its barrier anywhere. A ring with nothing on one side repeats the other's phases. */
function layoutOf(sequences: Layout): Layout | undefined {
  const [only] = sequences[0].length === 1 ? [sequences.flat(2)] : [];
  const half = Math.floor((only?.length ?? 0) / 2);
  const main = Math.max(only?.findIndex(({ isCoordinated }) => isCoordinated) ?? 0, 0);
  // SUMO wants the coordinated phase last in its side.
  const turned = only && [...only, ...only].slice(modulo(main - half + 1, only.length)).slice(0, only.length);
  const sides = turned ? [[turned.slice(0, half)], [turned.slice(half)]] : sequences;
  const fits = (side: Slot[][]): boolean =>
    side.length <= 2 && side.every(({ length }) => length <= 2) && side.flat().length > 0;
  if (sides.length !== 2 || !sides.every(fits)) return;
  return sides.map(([first, second = []]) => [
    first.length > 0 ? first : second,
    second.length > 0 ? second : first,
  ]);
}

function parametersOf(
  rings: Rings,
  layout: Layout,
  nameOf: (slot: Slot) => number,
): Record<string, string | number | boolean | undefined> {
  const slots = [...new Set(layout.flat(2))];
  const names = (some: Slot[]): string => some.map(nameOf).join();
  const ring = (r: number): string => layout.flatMap((side) => [0, ...side[r].map(nameOf)].slice(-2)).join();
  const loopsM = slots
    .flatMap(({ phase }) => phase.loops.map(({ setbackM, lengthM }) => setbackM + lengthM))
    .sort((a, b) => a - b);
  const loopM = loopsM[loopsM.length >> 1] || USUAL_RING_TIMING.loopM;
  const floating = slots.filter(({ phase, isCoordinated }) => phase.floats && !isCoordinated);
  // SUMO coordinates the phases at the barrier. One that leads a lagging turn holds by its recall instead.
  const leadsUp = (slot: Slot): boolean => slot.isCoordinated && !layout[0].map(lastOf).includes(slot);
  return {
    ring1: ring(0),
    ring2: ring(1),
    barrierPhases: names(layout[1].map(lastOf)),
    barrier2Phases: names(layout[0].map(lastOf)),
    'coordinate-mode': !!rings.coordination,
    'total-cycle-length': rings.coordination?.cycleS,
    controllerType: 'TS2',
    minRecall: names(
      slots.filter((slot) => slot.phase.recall && slot.phase.recall !== 'max' && !leadsUp(slot)),
    ),
    maxRecall: names(slots.filter((slot) => slot.phase.recall === 'max' || leadsUp(slot))),
    fixForceOff: 2 * floating.length <= slots.filter(({ isCoordinated }) => !isCoordinated).length,
    'detector-length': loopM,
    'detector-length-leftTurnLane': loopM,
    latchingDetectors: names(slots.filter(({ phase }) => phase.locks)) || undefined,
  };
}

/**
 * SUMO ends both greens at a barrier together, by the later force-off, and then skips what no longer fits. So in
 * coordination the shorter clearance there is made up to the longer.
 */
function addedRedS(slot: Slot, layout: Layout): number {
  const last = layout.map((side) => side.map(lastOf)).find((pair) => pair.includes(slot));
  return last ? Math.max(...last.map(({ phase }) => clearanceS(phase))) - clearanceS(slot.phase) : 0;
}

function lastOf(sequence: Slot[]): Slot {
  return sequence.at(-1)!;
}

/** What SUMO's program cannot say of a signal that `nemaElement` writes. */
export function nemaLosses(rings: Rings): string[] {
  const { phases, patterns } = rings;
  const [main] = ringCycle(rings).sequences;
  const protectedGroups = phases.flatMap(({ protects }) => protects);
  return [
    main.length > 1 &&
      main.some((sequence) => sequence.slice(0, -1).some(({ isCoordinated }) => isCoordinated)) &&
      'skipping of a lagging turn',
    new Set(protectedGroups).size < protectedGroups.length && 'unbroken green through an overlap',
    phases.some(({ crossing, recall }) => crossing?.callsPerHour || recall?.includes('walk')) && 'walk times',
    phases.some(({ reduction }) => reduction) && 'gap reduction',
    phases.some(({ loops }) => loops.some(({ setbackM }) => setbackM > 0)) && "detectors' setbacks",
    patterns !== undefined && 'plans for other times of day',
  ].filter((loss) => loss !== false);
}

/** Nothing unless the signal's rings run it, and fit SUMO's. */
export function nemaElement(
  { rings: given, controller, plan }: Pick<Signal, 'rings' | 'controller' | 'plan'>,
  id: string,
  programID: string,
): string | undefined {
  if (!given || controller !== DUAL_RING) return;
  const rings = tidied(given);
  if (rings.phases.length === 0) return;
  const { sequences, slots, originS, cycleS } = ringCycle(rings);
  const layout = layoutOf(sequences);
  if (!layout) return;
  const keepsNumbers = slots.every(({ phase }) => phase.number <= HIGHEST_PHASE);
  const nameOf = (slot: Slot): number => (keepsNumbers ? slot.phase.number : slots.indexOf(slot) + 1);
  const phases = slots.map((slot) => {
    const { phase, startS, yieldS } = slot;
    const addedS = rings.coordination ? addedRedS(slot, layout) : 0;
    const maxDur = rings.coordination ? round(yieldS - startS - addedS, 3) : phase.maxGreenS;
    const state = phaseState(phase, plan.stages[0].state.length, rings.turnOnRed);
    const times = {
      minDur: Math.min(phase.minGreenS, maxDur),
      maxDur,
      vehext: phase.passageS,
      yellow: phase.amberS,
      red: phase.allRedS + addedS,
    };
    return element('phase', { duration: maxDur, state, ...times, name: nameOf(slot) });
  });
  const parameters = Object.entries(parametersOf(rings, layout, nameOf)).flatMap(([key, value]) =>
    value === undefined ? [] : element('param', { key, value: String(value) }),
  );
  const firstGreenS = Math.min(...layout[0].map((sequence) => lastOf(sequence).startS));
  const offset = rings.coordination ? round(modulo(originS + firstGreenS, cycleS), 3) : 0;
  return element('tlLogic', { id, type: 'NEMA', programID, offset }, [...phases, ...parameters]);
}

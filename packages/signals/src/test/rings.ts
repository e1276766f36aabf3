import { compileNetwork } from '@cellway/network';
import { type RingPhase, type Rings, ringSignal, stopLineLoops } from '../index.ts';
import { lightsAt, NO_TRAFFIC, star } from './fixtures.ts';

/** Three lanes an arm: each turn has one to itself. */
export const SITE = star([0, 90, 180, 270], 3, 14, [['right'], ['straight'], ['left']]);

const ARMS = { SB: 'arm0', WB: 'arm1', NB: 'arm2', EB: 'arm3' };
const TURNS = { L: 'left', T: 'straight', R: 'right' };

function connectorsOf(movement: string) {
  const [link, turn] = [ARMS[movement.slice(0, 2)], TURNS[movement[2]]];
  return SITE.junction.connectors.filter((c) => c.fromLink === link && c.turn === turn);
}

export const group = (movement: string) => connectorsOf(movement)[0].group!;

export const MOVEMENTS = ['', 'WBL', 'EBT', 'NBL', 'SBT', 'EBL', 'WBT', 'SBL', 'NBT'];

/** Standard phases: 5 s to 20 s of green, 3 s of amber, 1 s of all-red, and a passage time of 2 s. */
export function standardPhases(
  changes: Record<number, Partial<RingPhase>> = {},
  order = [1, 2, 3, 4, 5, 6, 7, 8],
) {
  return order.map((number): RingPhase => ({
    number,
    barrier: (number - 1) % 4 < 2 ? 1 : 2,
    ring: number <= 4 ? 1 : 2,
    protects: [group(MOVEMENTS[number])],
    permits: [],
    minGreenS: 5,
    maxGreenS: 20,
    amberS: 3,
    allRedS: 1,
    passageS: 2,
    loops: stopLineLoops([group(MOVEMENTS[number])]),
    ...changes[number],
  }));
}

/** Per phase, whether a vehicle stands at its line at a time. */
export type Presence = Record<number, (timeS: number) => boolean>;

export const always = () => true;
export const during = (fromS: number, toS: number) => (timeS: number) => timeS >= fromS && timeS <= toS;

export function ringsAt(rings: Rings, presence: Presence = {}, seed = 1) {
  const { firstLane, linkIndex } = compileNetwork(SITE.network);
  const byLane = new Map(
    Object.entries(presence).map(([phase, isThere]) => {
      const { fromLink, fromLane } = connectorsOf(MOVEMENTS[Number(phase)])[0];
      return [firstLane[linkIndex.get(fromLink)!] + fromLane, isThere];
    }),
  );
  let nowS = 0;
  const scan = (segment, _, into) => {
    if (!byLane.get(segment)?.(nowS)) return;
    into.distanceM[into.count] = into.speedMs[into.count] = 0;
    into.count++;
  };
  const site = lightsAt(SITE, ringSignal('x', rings, SITE.junction), { ...NO_TRAFFIC, scan }, seed);
  const events: { timeS: number; phase: number; event: string }[] = [];
  site.lights.listen((timeS, _, phase, event) =>
    events.push({ timeS: Math.round(timeS * 10) / 10, phase, event }),
  );
  const shownAt = (timeS: number) => site.shownAt((nowS = timeS));
  const watch = (seconds: number, fromS = 0) => Array.from({ length: seconds }, (_, s) => shownAt(fromS + s));
  /** Like `4: 9-14 gap-out`, for each green of these phases that both began and ended. */
  const greens = (...phases: number[]) =>
    events.flatMap(({ timeS, phase, event }, i) => {
      const end = events.slice(i + 1).find((later) => later.phase === phase);
      return event === 'green' && end && phases.includes(phase)
        ? [`${phase}: ${timeS}-${end.timeS} ${end.event}`]
        : [];
    });
  return { ...site, events, shownAt, watch, greens };
}

// From the phases that the rings are timing to what each group of lights shows.
import type { Crossing } from '../compose.ts';
import { Aspect, ASPECT_LETTERS } from '../signal.ts';
import { NONE, type RingsState, type RingState } from './ring-state.ts';
import { type RingPhase, type Rings, serves } from './rings.ts';

/** Two groups that conflict: the one that gives way, and the other. */
export type Yielding = readonly [yielder: number, foe: number];

export function yieldingsOf({ connectors, conflicts }: Crossing): Yielding[] {
  const pairs = new Map<string, Yielding>();
  for (const { first, second, yields } of conflicts) {
    const [a, b] = [connectors[first].group!, connectors[second].group!];
    if (a !== b) pairs.set(`${Math.min(a, b)} ${Math.max(a, b)}`, yields === 'first' ? [a, b] : [b, a]);
  }
  return [...pairs.values()];
}

/** A permitted group is as good as protected where nothing that can run beside it goes first. */
function unopposed(phase: RingPhase, { phases }: Rings, yieldings: readonly Yielding[]): RingPhase {
  // With no conflicts known, the timing sheet is taken at its word.
  if (yieldings.length === 0) return phase;
  const beside = phases.filter(
    (other) => other === phase || (other.barrier === phase.barrier && other.ring !== phase.ring),
  );
  const isOpposed = (group: number): boolean =>
    yieldings.some(([yielder, foe]) =>
      beside.some(
        (other) =>
          (yielder === group && serves(other, foe)) || (foe === group && other.protects.includes(yielder)),
      ),
    );
  return {
    ...phase,
    protects: [...phase.protects, ...phase.permits.filter((group) => !isOpposed(group))],
    permits: phase.permits.filter(isOpposed),
  };
}

const SHOWINGS = ['green', 'amber', 'all-red', 'idle'];

export class Lamps {
  private readonly known = new Map<number, string>();
  private readonly aspects: Uint8Array;
  private readonly phases: RingPhase[] = [];

  constructor(
    private readonly rings: Rings,
    groupCount: number,
    private readonly yieldings: readonly Yielding[],
  ) {
    this.aspects = new Uint8Array(groupCount);
    for (const phase of rings.phases) this.phases[phase.number] = unopposed(phase, rings, yieldings);
  }

  /** The letters to show. A signal has few different displays, so each is worked out once. */
  lettersAt(state: RingsState): string {
    let key = Number(state.isCrossing) + 2 * Number(!!state.isStopping);
    const { length } = this.phases;
    for (const { phase, showing, next } of state.rings)
      key = ((key * length + phase) * length + next) * 4 + SHOWINGS.indexOf(showing);
    let letters = this.known.get(key);
    if (letters === undefined) {
      this.light(state);
      letters = Array.from(this.aspects, (aspect) => ASPECT_LETTERS[aspect]).join('');
      if (Number.isSafeInteger(key)) this.known.set(key, letters);
    }
    return letters;
  }

  private light(state: RingsState): void {
    const { aspects } = this;
    aspects.fill(Aspect.Red);
    for (const ring of state.rings) if (ring.phase !== NONE) this.lightRing(ring, state);
    // Whatever the timing sheet says, two streams that conflict are never both protected.
    for (const [yielder, foe] of this.yieldings) {
      if (aspects[yielder] === Aspect.Protected && aspects[foe] === Aspect.Protected)
        aspects[yielder] = Aspect.Permitted;
    }
    if (state.isStopping || state.rings.some((ring) => this.isAllWalk(ring))) return;
    for (const group of this.rings.turnOnRed ?? [])
      if (aspects[group] === Aspect.Red) aspects[group] = Aspect.Stop;
  }

  private lightRing(ring: RingState, { rings, isCrossing }: RingsState): void {
    const { aspects } = this;
    const { protects, permits } = this.phases[ring.phase];
    const following = (isCrossing ? rings : [ring]).flatMap(({ next }) => this.phases[next] ?? []);
    const show = (group: number, green: Aspect): void => {
      let aspect = ring.showing === 'amber' ? Aspect.Amber : Aspect.Red;
      if (ring.showing === 'green') aspect = green;
      // An overlap stays green through the change between two of its phases.
      else if (following.some((phase) => phase.protects.includes(group))) aspect = green;
      else if (following.some((phase) => serves(phase, group))) aspect = Aspect.Permitted;
      aspects[group] = Math.max(aspects[group], aspect);
    };
    for (const group of protects) show(group, Aspect.Protected);
    for (const group of permits) show(group, Aspect.Permitted);
  }

  /** People cross in all directions, so nobody turns on red. */
  private isAllWalk({ phase, showing }: RingState): boolean {
    if (showing === 'idle') return false;
    const { crossing, protects, permits } = this.phases[phase];
    return crossing !== undefined && protects.length + permits.length === 0;
  }
}

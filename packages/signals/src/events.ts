// What a signal's phases do, as an event log tells it.
import type { Phase } from './phases.ts';

/** The last three say why a green ended, and come just before its `yellow`. */
export type PhaseEvent = 'green' | 'yellow' | 'red' | 'gap-out' | 'max-out' | 'force-off';

/** A ring's phases go by their NEMA numbers, and a plan's are counted from 1. */
export type PhaseListener = (timeS: number, signal: string, phase: number, event: PhaseEvent) => void;

/** Where a signal of stages stands. */
interface Standing {
  phases: readonly Phase[];
  phase: number;
  /** Negative while the lights change to that phase. */
  greenS: number;
  state: string;
  controller: string;
}

/** Finds the events of a signal of stages, from how it stands each time that its lights are set. */
export class StageEvents {
  private open?: { phase: number; greenAtS: number; isAmber: boolean };
  private hasLooked = false;

  constructor(private readonly tell: (timeS: number, phase: number, event: PhaseEvent) => void) {}

  /** Another kind of controller has had the lights since the last look. */
  forget(): void {
    this.open = undefined;
  }

  observe(timeS: number, { phases, phase, greenS, state, controller }: Standing): void {
    const { open, tell } = this;
    const isFirst = !this.hasLooked;
    this.hasLooked = true;
    const isGreen = greenS >= 0 && phase >= 0;
    if (open && !(isGreen && open.phase === phase && !open.isAmber)) {
      if (!open.isAmber && controller === 'actuated')
        tell(timeS, open.phase + 1, timeS - open.greenAtS >= phases[open.phase].maxS ? 'max-out' : 'gap-out');
      if (!open.isAmber) tell(timeS, open.phase + 1, 'yellow');
      open.isAmber = true;
      if (!isGreen && state.includes('y')) return;
      tell(timeS, open.phase + 1, 'red');
      this.open = undefined;
    }
    if (this.open || !isGreen) return;
    // A green that was under way before anyone listened has no event.
    if (!isFirst || greenS === 0) tell(timeS, phase + 1, 'green');
    this.open = { phase, greenAtS: timeS - greenS, isAmber: false };
  }
}

// A source and a sink at one detector, which keep its running count near the measured one.
import type { Journey } from '@cellway/demand';
import type { Simulation } from '@cellway/engine';
import type { Count } from '@cellway/formats';
import { clamp } from '@cellway/base';
import { endS, lengthS, sumOf } from '../counts/series.ts';
import type { PlacedDetector } from '../placing/place-detectors.ts';

/** Traffic comes in platoons, so the count may be this long's worth ahead or behind before anything is done. */
const SLACK = { timeS: 45, vehicles: 2 };
/** What cannot be made up, as in a jam, is given up beyond so many times the slack. */
const MOST_ARREARS = 3;

/** Vehicles, over the time that a detector had counts. */
export interface Tally {
  observed: number;
  simulated: number;
  added: number;
  removed: number;
}

export function emptyTally(): Tally {
  return { observed: 0, simulated: 0, added: 0, removed: 0 };
}

export class Valve {
  /** Since it was last emptied. */
  tally = emptyTally();
  /** In vehicles a second; none while a lane has no count. */
  ratePerS?: number;
  private arrears = 0;
  private passed = 0;

  constructor(
    readonly place: PlacedDetector,
    private readonly drawJourney: () => (Journey & { route: string[] }) | undefined,
  ) {}

  /** Takes the rate from the counts that cover this moment. */
  aim(pending: ReadonlyMap<string, readonly Count[]>, timeS: number): void {
    const lanes = this.place.members.map((id) =>
      pending.get(id)?.find((count) => count.startS <= timeS && endS(count) > timeS),
    );
    const ratePerS = sumOf(lanes, (count) => (count ? (count.count ?? NaN) / lengthS(count) : NaN));
    this.ratePerS = Number.isNaN(ratePerS) ? undefined : ratePerS;
  }

  /** Before a step. */
  regulate(simulation: Simulation): void {
    if (this.ratePerS === undefined) return;
    const slack = Math.max(this.ratePerS * SLACK.timeS, this.ratePerS > 0 ? SLACK.vehicles : 0);
    this.arrears = clamp(this.arrears, -MOST_ARREARS * slack, MOST_ARREARS * slack);
    for (let owed = this.arrears; owed > slack; owed--) {
      const journey = this.drawJourney();
      if (!journey || !simulation.addVehicle(journey, { onlyIfRoom: true })) break;
      this.tally.added++;
    }
    if (this.arrears <= -slack) this.takeNext(simulation);
  }

  /** Removes the vehicle that is next to reach the detector. One with stops to make stays. */
  private takeNext(simulation: Simulation): void {
    const coming = simulation
      .vehiclesOn(this.place.link)
      .filter((one) => one.positionM < this.place.positionM && !one.hasStopsLeft);
    if (coming.length === 0) return;
    simulation.removeVehicle(coming.reduce((a, b) => (b.positionM > a.positionM ? b : a)).vehicle);
    this.tally.removed++;
  }

  /** After a step, with all that its loop has counted since the run began. */
  record(passed: number, stepS: number): void {
    const fresh = passed - this.passed;
    this.passed = passed;
    if (this.ratePerS === undefined) return;
    this.tally.observed += this.ratePerS * stepS;
    this.tally.simulated += fresh;
    this.arrears += this.ratePerS * stepS - fresh;
  }
}

// What each turn's vehicles lost, by the quarter of an hour in which they came.
import { SECONDS_PER_HOUR } from '@cellway/base';

export const QUARTER_S = 900;

export interface StudyPeriod {
  /** Seconds from midnight. The run ends with the period. */
  fromS: number;
  toS: number;
}

export function quartersOf({ fromS, toS }: StudyPeriod): number {
  return Math.ceil((toS - fromS) / QUARTER_S - 1e-9);
}

export interface TurnSums {
  /** Per turn: those who would have come in the period had nothing held them up, and those who passed in it. */
  demanded: Float64Array;
  served: Float64Array;
  servedOnGreen: Float64Array;
  /** Per turn and quarter: those who came, and their control delay. */
  came: Float64Array;
  delayS: Float64Array;
}

export class Ledger {
  readonly sums: TurnSums;
  private readonly quarters: number;
  /** Per turn: when those came who are still held up at the end. */
  private readonly unserved = new Map<number, number[]>();

  constructor(
    turnCount: number,
    private readonly period: StudyPeriod,
  ) {
    this.quarters = quartersOf(period);
    const [demanded, served, servedOnGreen] = [0, 1, 2].map(() => new Float64Array(turnCount));
    const [came, delayS] = [0, 1].map(() => new Float64Array(turnCount * this.quarters));
    this.sums = { demanded, served, servedOnGreen, came, delayS };
  }

  holds(timeS: number): boolean {
    return timeS > this.period.fromS && timeS <= this.period.toS;
  }

  demand(turn: number, unhinderedS: number): void {
    if (this.holds(unhinderedS)) this.sums.demanded[turn]++;
  }

  charge(turn: number, arrivalS: number, delayS: number, vehicles = 1): void {
    if (!this.holds(arrivalS)) return;
    const at =
      turn * this.quarters +
      Math.min(Math.floor((arrivalS - this.period.fromS) / QUARTER_S), this.quarters - 1);
    this.sums.came[at] += vehicles;
    this.sums.delayS[at] += delayS;
  }

  chargeUnserved(turn: number, arrivalS: number, delayS: number): void {
    this.charge(turn, arrivalS, delayS);
    if (!this.unserved.has(turn)) this.unserved.set(turn, []);
    this.unserved.get(turn)!.push(arrivalS);
  }

  /** The manual's delay runs until a vehicle is served. Those who are left go in order, at their turn's capacity. */
  serveTheRest(capacitiesPerH: readonly number[]): void {
    for (const [turn, arrivalsS] of this.unserved) {
      // A turn that has passed nobody, or has the right of way, gives no rate to go by.
      if (!(capacitiesPerH[turn] > 0)) continue;
      arrivalsS.sort((a, b) => a - b);
      arrivalsS.forEach((arrivalS, i) =>
        this.charge(turn, arrivalS, ((i + 0.5) * SECONDS_PER_HOUR) / capacitiesPerH[turn], 0),
      );
    }
  }
}

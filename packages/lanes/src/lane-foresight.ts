// Which lanes of a link suit a route: those from which a driver gets furthest without a change.
import type { Habits } from './street/index.ts';

const MOST_LANES = 16;
const FAR_CELLS = 1 << 16;
/** A lane that ends this much sooner than another is no worse. */
const SAME_REACH = 2;
/** Each lane between a lane and the good ones counts as this many cells less to drive. */
const CELLS_PER_CHANGE = 3;

/** Works along a route from its end backward, a link at a time. */
export class LaneForesight {
  /** The lanes that suit the link last judged. */
  lowest = 0;
  highest = 0;
  /** Per lane, the cells that can be driven from the link's end without a change; -1 where the route does not go on. */
  private reach = new Int32Array(MOST_LANES);
  private reachAfter = new Int32Array(MOST_LANES);
  private lanes = 0;
  private lanesAfter = 0;
  private cellsAfter = 0;

  /** How far beyond a link's end drivers mind their lane: further on a fast road. */
  static cellsAt({ sortingCells, sortingSteps, fast }: Habits, limit: number): number {
    return sortingCells + (limit > fast ? sortingSteps * limit : 0);
  }

  /** Goes on to a link with so many lanes, which leads to the one before of so many cells. No lane leads on yet. */
  stepBack(lanes: number, cellsAfter: number): void {
    const { reachAfter: reach } = this;
    this.reachAfter = this.reach;
    this.reach = reach;
    this.lanesAfter = this.lanes;
    this.lanes = lanes;
    this.cellsAfter = cellsAfter;
    for (let lane = 0; lane < lanes; lane++) reach[lane] = -1;
  }

  /** The route may end on this lane. */
  end(lane: number): void {
    this.reach[lane] = FAR_CELLS;
  }

  /** A connector that the driver may take. */
  connect(from: number, onto: number): void {
    const { reach, reachAfter } = this;
    let cells = this.cellsAfter + reachAfter[onto];
    if (reachAfter[onto] < 0) cells -= CELLS_PER_CHANGE * this.changesAfter(onto);
    reach[from] = Math.max(reach[from], Math.min(Math.max(cells, 0), FAR_CELLS));
  }

  judge(foresightCells: number): void {
    const { reach, lanes } = this;
    let best = -1;
    for (let lane = 0; lane < lanes; lane++) best = Math.max(best, reach[lane]);
    const enough = Math.max(Math.min(best - SAME_REACH, foresightCells), Math.min(best, 0));
    for (this.lowest = 0; reach[this.lowest] < enough;) this.lowest++;
    for (this.highest = lanes - 1; reach[this.highest] < enough;) this.highest--;
  }

  private changesAfter(lane: number): number {
    let least = this.lanesAfter;
    for (let other = 0; other < this.lanesAfter; other++)
      if (this.reachAfter[other] >= 0) least = Math.min(least, Math.abs(other - lane));
    return least;
  }
}

// The two ways to move a ring's vehicles: all in parallel, or in an order of the rule's own.
import { threshold } from '@cellway/base';
import { createVehicleRun, type RingRun, type Rule, type VehicleRun } from '@cellway/lattice';

/** A vehicle that may cover no more than `cells` in this step. */
export interface Hold {
  vehicle: number;
  cells: number;
}

export interface Mover {
  /** The cells covered in the last step. */
  readonly speed: Int32Array | Float64Array;
  readonly gap: Int32Array | Float64Array;
  move(step: number, firstCell: number, holds: readonly Hold[]): void;
}

interface Layout {
  cells: number;
  seed: number;
  speed: Float64Array;
  gap: Float64Array;
}

function copyFromLeaders(own: Int32Array, ofLeader: Int32Array): void {
  ofLeader.set(own);
  ofLeader.copyWithin(0, 1);
  ofLeader[own.length - 1] = own[0];
}

export class ParallelMover implements Mover {
  readonly run: VehicleRun;
  readonly speed: Int32Array;
  readonly gap: Int32Array;

  constructor(
    private readonly rule: Rule,
    private readonly readsLeader: boolean,
    { seed, speed, gap }: Layout,
  ) {
    const count = speed.length;
    const run = (this.run = createVehicleRun(count, seed));
    run.count = count;
    (this.speed = run.speed).set(speed);
    (this.gap = run.gap).set(gap);
    run.limit.fill(rule.vmax);
    run.slowdown.fill(threshold(rule.slowdownProbability));
    for (let i = 0; i < count; i++) {
      run.id[i] = i;
      run.leader[i] = (i + 1) % count;
      run.memory[i] = rule.startMemory?.(gap[i]) ?? 0;
    }
  }

  move(step: number, _firstCell: number, holds: readonly Hold[]): void {
    const { run } = this;
    run.step = step;
    if (holds.length > 0) this.chooseWithHolds(holds);
    else {
      if (this.readsLeader) this.showLeaders();
      this.rule.chooseSpeeds(run);
    }
    const { count, speed, gap, nextSpeed } = run;
    for (let i = count - 1, leaderMove = nextSpeed[0]; i >= 0; i--) {
      const move = nextSpeed[i];
      gap[i] += leaderMove - move;
      speed[i] = leaderMove = move;
    }
  }

  private showLeaders(): void {
    const { speed, gap, memory, leaderSpeed, leaderGap, leaderMemory } = this.run;
    copyFromLeaders(speed, leaderSpeed);
    copyFromLeaders(gap, leaderGap);
    copyFromLeaders(memory, leaderMemory);
  }

  /** A stop line reaches the rule as a leader that stands still, unless the real one is nearer. */
  private chooseWithHolds(holds: readonly Hold[]): void {
    const { count, gap, leader, leaderSpeed, leaderGap, leaderMemory } = this.run;
    const realGaps = holds.map(({ vehicle }) => gap[vehicle]);
    for (const { vehicle, cells } of holds) gap[vehicle] = Math.min(gap[vehicle], cells);
    this.showLeaders();
    holds.forEach(({ vehicle, cells }, n) => {
      leader[vehicle] = -1;
      leaderGap[vehicle] = 0;
      if (cells <= realGaps[n]) leaderSpeed[vehicle] = leaderMemory[vehicle] = 0;
    });
    this.rule.chooseSpeeds(this.run);
    holds.forEach(({ vehicle }, n) => {
      gap[vehicle] = realGaps[n];
      leader[vehicle] = (vehicle + 1) % count;
    });
  }
}

export class OwnOrderMover implements Mover {
  readonly speed: Float64Array;
  readonly gap: Float64Array;
  private readonly ring: RingRun;

  constructor(
    private readonly moveRing: (ring: RingRun) => void,
    { cells, seed, speed, gap }: Layout,
  ) {
    const count = speed.length;
    const reach = new Float64Array(count).fill(Infinity);
    this.speed = speed.slice();
    this.gap = gap;
    this.ring = { count, cells, seed, step: 0, firstCell: 0, speed, gap, reach, move: this.speed };
  }

  move(step: number, firstCell: number, holds: readonly Hold[]): void {
    const { ring } = this;
    const { count, gap, reach, move } = ring;
    if (count === 0) return;
    ring.step = step;
    ring.firstCell = firstCell;
    move.fill(0);
    for (const { vehicle, cells } of holds) reach[vehicle] = Math.min(reach[vehicle], cells);
    this.moveRing(ring);
    for (const { vehicle } of holds) reach[vehicle] = Infinity;
    // Taking the own move first keeps a real-valued gap from rounding to below 0.
    for (let i = count - 1, ahead = 0; i >= 0; ahead = i--) gap[i] = gap[i] - move[i] + move[ahead];
  }
}

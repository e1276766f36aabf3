import { drawKey, Purpose } from '@cellway/base';
import type { Rule, VehicleRun } from '../rule-set.ts';
import { SPEEDS } from './layout.ts';
import { compileKernelForm, type KernelProgram } from './program.ts';
import { KERNEL_BASE64 } from './wasm.generated.js';

/** A ring just after a step. Vehicle i + 1 leads vehicle i. */
export interface RingView {
  readonly count: number;
  /** The cells that each vehicle covered in the step. */
  readonly speed: ArrayLike<number>;
  gapOf(vehicle: number): number;
}

interface Kernel {
  memory: WebAssembly.Memory;
  step(family: number, bytes: number, gaps: number, key: number, secondKey: number): void;
}

/**
 * Gaps are 16-bit, so a longer one is cut to `LONGEST_GAP` and the rest is put aside. A stint ends
 * before any gap can have changed by `MOST_CHANGE`, so none overflows and no cut one comes into sight.
 */
const [LONGEST_GAP, MOST_CHANGE] = [0x8000, 0x7000];
const MOST_VMAX = 0x1000;
const [PAGE_BYTES, LINE_BYTES] = [0x10000, 64];

/** One instance serves every ring, which is copied in and out. Null where there is no SIMD. */
let shared: Kernel | null | undefined;

function loadKernel(): Kernel | null {
  const bytes = Uint8Array.from(atob(KERNEL_BASE64), (sign) => sign.charCodeAt(0));
  if (!globalThis.WebAssembly?.validate(bytes)) return null;
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Kernel;
}

/** Steps a one-lane ring in WebAssembly SIMD, bit for bit as the rule's `chooseSpeeds` would. */
export class RingKernel implements RingView {
  speed = new Uint16Array(0);
  /** From before the last move. */
  private laggingGap = new Uint16Array(0);
  private readonly gapAside: Int32Array;

  private constructor(
    private readonly kernel: Kernel,
    private readonly program: KernelProgram,
    private readonly stintSteps: number,
    readonly count: number,
  ) {
    this.gapAside = new Int32Array(count);
  }

  /** Nothing where the rule, or this JavaScript engine, cannot use the kernel. */
  static create(rule: Rule, count: number): RingKernel | undefined {
    const program = rule.kernel && rule.vmax <= MOST_VMAX && compileKernelForm(rule.kernel, rule.vmax);
    if (!program || count === 0) return undefined;
    if (shared === undefined) shared = loadKernel();
    return shared ? new RingKernel(shared, program, Math.floor(MOST_CHANGE / rule.vmax), count) : undefined;
  }

  gapOf(vehicle: number): number {
    const { speed } = this;
    const leaderMove = speed[vehicle + 1 === this.count ? 0 : vehicle + 1];
    return ((this.laggingGap[vehicle] + leaderMove - speed[vehicle]) & 0xffff) + this.gapAside[vehicle];
  }

  /**
   * Updates the run's speeds, gaps and step, and returns the cells that vehicle 0 covered.
   * @param watch Called after each step. It must not advance another ring.
   */
  advance(run: VehicleRun, steps: number, watch?: (ring: RingView) => void): number {
    let firstMoved = 0;
    for (let left = steps; left > 0; left -= this.stintSteps) {
      this.copyIn(run);
      firstMoved += this.runStint(run, Math.min(left, this.stintSteps), watch);
      for (let i = 0; i < this.count; i++) run.gap[i] = this.gapOf(i);
      run.speed.set(this.speed);
    }
    return firstMoved;
  }

  private runStint(run: VehicleRun, steps: number, watch?: (ring: RingView) => void): number {
    const { step } = this.kernel;
    const { family, drawsTwice } = this.program;
    const { speed } = this;
    const [bytes, gaps] = [speed.byteLength, this.laggingGap.byteOffset];
    let firstMoved = 0;
    for (const end = run.step + steps; run.step < end; run.step++) {
      const secondKey = drawsTwice ? drawKey(run.seed, run.step, Purpose.RuleSecond) : 0;
      step(family, bytes, gaps, drawKey(run.seed, run.step, Purpose.Slowdown), secondKey);
      firstMoved += speed[0];
      watch?.(this);
    }
    return firstMoved;
  }

  private copyIn({ speed, gap }: VehicleRun): void {
    const { count, gapAside, kernel } = this;
    const columnBytes = (Math.ceil((2 * count) / LINE_BYTES) + 1) * LINE_BYTES;
    const missingBytes = SPEEDS + 2 * columnBytes - kernel.memory.buffer.byteLength;
    if (missingBytes > 0) kernel.memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
    const { buffer } = kernel.memory;
    new Uint8Array(buffer).set(this.program.header);
    const speeds = (this.speed = new Uint16Array(buffer, SPEEDS, count));
    const gaps = (this.laggingGap = new Uint16Array(buffer, SPEEDS + columnBytes, count));
    for (let i = 0; i < count; i++) {
      gapAside[i] = Math.max(gap[i] - LONGEST_GAP, 0);
      speeds[i] = speed[i];
      gaps[i] = gap[i] - gapAside[i] + speed[i] - speed[i + 1 === count ? 0 : i + 1];
    }
  }
}

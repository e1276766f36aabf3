import type { Kernel } from '../kernel/kernel.ts';
import type { Garage } from './garage.ts';
import type { WorldState } from './world-state.ts';

/** The state as the first thread has it. */
export interface World extends WorldState {
  kernel: Kernel;
  garage: Garage;
}

import type { ClassMask } from '@cellway/network';

/** What closures and bans add to the times of movements, for the classes that they bar. */
export class Penalties {
  private readonly byMovement = new Map<number, { classes: ClassMask; timeS: number }[]>();

  clear(): void {
    this.byMovement.clear();
  }

  add(movement: number, classes: ClassMask, timeS: number): void {
    this.byMovement.set(movement, [...(this.byMovement.get(movement) ?? []), { classes, timeS }]);
  }

  timeS(movement: number, classBit: number): number {
    const all = this.byMovement.get(movement);
    return all ? Math.max(...all.map(({ classes, timeS }) => (classes & classBit ? timeS : 0))) : 0;
  }

  /** A copy of the movements' times with the penalties added, or the times themselves where there are none. */
  addedTo(movementS: Float64Array, classBit: number): Float64Array {
    if (this.byMovement.size === 0) return movementS;
    const timesS = movementS.slice();
    for (const movement of this.byMovement.keys()) timesS[movement] += this.timeS(movement, classBit);
    return timesS;
  }
}

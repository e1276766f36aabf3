const enum Slot {
  Trip,
  /** Twice the segment, and 1 more if it stood. */
  Place,
  UntilM,
  SeenStep,
  Size,
}

const SLOTS_PER_VEHICLE = 4;
const FAR_M = 1e9;

/**
 * What each vehicle was doing when it was last attended to, in a small table by its serial number. While that goes
 * on it is passed over, which spares most reads of scattered memory. Two that share a slot only lose that saving.
 */
export class Quiet {
  private slots = new Int32Array(0);
  private mask = -1;
  private step = 0;

  beginStep(vehicles: number): void {
    this.step++;
    if (SLOTS_PER_VEHICLE * vehicles <= this.mask + 1) return;
    this.mask = (1 << (32 - Math.clz32(SLOTS_PER_VEHICLE * vehicles))) - 1;
    this.slots = new Int32Array((this.mask + 1) * Slot.Size).fill(-1);
  }

  note(trip: number, segment: number, untilM: number, stands: boolean): void {
    const at = (trip & this.mask) * Slot.Size;
    this.slots[at + Slot.Trip] = trip;
    this.slots[at + Slot.Place] = 2 * segment + Number(stands);
    this.slots[at + Slot.UntilM] = Math.max(Math.min(untilM, FAR_M), -1);
    this.slots[at + Slot.SeenStep] = this.step;
  }

  /** It is on the same segment, short of its next mark, and has not just come to a halt. */
  goesOn(trip: number, segment: number, positionM: number, stands: boolean): boolean {
    const { slots } = this;
    const at = (trip & this.mask) * Slot.Size;
    if (slots[at + Slot.Trip] !== trip || slots[at + Slot.Place] >> 1 !== segment) return false;
    slots[at + Slot.SeenStep] = this.step;
    return positionM < slots[at + Slot.UntilM] && (!stands || (slots[at + Slot.Place] & 1) === 1);
  }

  /** In this step. False says nothing, as another may have taken its slot since. */
  wasSeen(trip: number): boolean {
    const at = (trip & this.mask) * Slot.Size;
    return this.slots[at + Slot.Trip] === trip && this.slots[at + Slot.SeenStep] === this.step;
  }
}

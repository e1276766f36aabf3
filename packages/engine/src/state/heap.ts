import { allocateMemory, InputError } from '@cellway/base';
import { SEGMENTS_AT } from './records.ts';

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;
/** A page of the processor's, within which it reads ahead. */
const ALIGNMENT_BYTES = 4096;

/** Lays arrays of 32-bit numbers out in one WebAssembly memory. Pages that are never written cost nothing. */
export class Heap {
  private endByte = SEGMENTS_AT;
  private opened?: WebAssembly.Memory;

  /** Gives a function that, once the heap is open, gives the array. */
  reserve(count: number): () => Int32Array {
    const at = this.endByte;
    this.endByte = Math.ceil((at + 4 * count) / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
    return () => new Int32Array(this.opened!.buffer, at, count);
  }

  /** Reserves several arrays, in this order. */
  reserveEach<Name extends string>(counts: Record<Name, number>): () => Record<Name, Int32Array> {
    const views = Object.entries<number>(counts).map(([name, count]) => [name, this.reserve(count)] as const);
    return () => Object.fromEntries(views.map(([name, view]) => [name, view()])) as Record<Name, Int32Array>;
  }

  open(isShared: boolean): WebAssembly.Memory {
    const pages = Math.ceil(this.endByte / PAGE_BYTES) + 1;
    if (pages > MOST_PAGES)
      throw new InputError(
        'the run needs over 4 GB of state; cut the map or the demand down, or use fewer threads',
      );
    return (this.opened = allocateMemory(pages, isShared));
  }
}

import { doubledSlots, FNV_OFFSET, FNV_PRIME } from './id-index.ts';

const SPACE = 32;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder('utf-8', { ignoreBOM: true })];

/** A word's record; its bytes follow, four to a place. */
const enum Word {
  Number,
  Length,
  /** The record of the word that came after it last time. */
  Next,
  Size,
}

/**
 * Turns the words of long lists into values, and asks for each distinct word only once. A city's routes name
 * millions of edges, mostly in the same runs, so the word that followed last time is tried before any hashing.
 */
export class WordCache<T> {
  private readonly values: T[] = [];
  /** In the order met, which keeps a route's records together. The first stands before every list. */
  private records = new Int32Array(4096);
  private used: number = Word.Size;
  /** Open addressing, in pairs: a word's hash and its record. */
  private slots = new Int32Array(2048);
  private bytes = new Uint8Array(0);
  private view = new DataView(this.bytes.buffer);
  private readonly found: T[] = [];

  constructor(private readonly resolve: (word: string) => T) {}

  valuesOf(list: string): T[] {
    const end = this.take(list);
    const { bytes, found } = this;
    let [count, last] = [0, 0];
    for (let at = 0; at < end; at++) {
      if (bytes[at] <= SPACE) continue;
      let record = this.records[last + Word.Next];
      if (record === 0 || !this.standsAt(record, at, end)) {
        record = this.lookUp(at, end);
        this.records[last + Word.Next] = record;
      }
      found[count++] = this.values[this.records[record + Word.Number]];
      at += this.records[record + Word.Length];
      last = record;
    }
    return found.slice(0, count);
  }

  /** Puts the list into `bytes` with a space after it and room to read beyond, and gives its length. */
  private take(list: string): number {
    const mostBytes = 3 * list.length + 8;
    if (this.bytes.length < mostBytes) {
      this.bytes = new Uint8Array(2 * mostBytes);
      this.view = new DataView(this.bytes.buffer);
    }
    const { written } = encoder.encodeInto(list, this.bytes);
    this.bytes[written] = SPACE;
    return written;
  }

  /** Four bytes, or as many as are left of a word. */
  private piece(at: number, left: number): number {
    const piece = this.view.getInt32(at, true);
    return left >= 4 ? piece : piece & ((1 << (8 * left)) - 1);
  }

  private standsAt(record: number, at: number, end: number): boolean {
    const { records } = this;
    const length = records[record + Word.Length];
    if (at + length > end || this.bytes[at + length] > SPACE) return false;
    for (let i = 0; i < length; i += 4)
      if (records[record + Word.Size + (i >> 2)] !== this.piece(at + i, length - i)) return false;
    return true;
  }

  private lookUp(at: number, end: number): number {
    const { bytes, slots } = this;
    let hash = FNV_OFFSET;
    let after = at;
    while (bytes[after] > SPACE) hash = Math.imul(hash ^ bytes[after++], FNV_PRIME);
    hash ^= hash >>> 15;
    let slot = (hash << 1) & (slots.length - 1);
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & (slots.length - 1))
      if (slots[slot] === hash && this.standsAt(slots[slot + 1], at, end)) return slots[slot + 1];
    const record = this.add(at, after - at);
    slots[slot] = hash;
    slots[slot + 1] = record;
    if (3 * this.values.length > slots.length) this.slots = doubledSlots(slots);
    return record;
  }

  private add(at: number, length: number): number {
    const number = this.values.push(this.resolve(decoder.decode(this.bytes.subarray(at, at + length)))) - 1;
    const record = this.used;
    this.used += Word.Size + ((length + 3) >> 2);
    if (this.used > this.records.length) {
      const larger = new Int32Array(2 * this.used);
      larger.set(this.records);
      this.records = larger;
    }
    this.records[record + Word.Number] = number;
    this.records[record + Word.Length] = length;
    for (let i = 0; i < length; i += 4)
      this.records[record + Word.Size + (i >> 2)] = this.piece(at + i, length - i);
    return record;
  }
}

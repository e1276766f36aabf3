export const FNV_OFFSET = 0x811c9dc5 | 0;
export const FNV_PRIME = 0x01000193;

function hashOf(text: string, start: number, end: number): number {
  let hash = FNV_OFFSET;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
  return hash ^ (hash >>> 15);
}

/** For open addressing in pairs of a hash and a value that is not 0. */
export function doubledSlots(old: Int32Array): Int32Array<ArrayBuffer> {
  const slots = new Int32Array(2 * old.length);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = (old[from] << 1) & (slots.length - 1);
    while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}

/**
 * Numbers ids in the order they are added, and finds one in the middle of a text. A city's connections name
 * half a million edges; a `Map` needs a string for each and misses the processor's cache, where these arrays fit in it.
 */
export class IdIndex {
  size = 0;
  /** Open addressing, in pairs: an id's hash and its number plus one. */
  private slots = new Int32Array(2048);
  private characters = new Uint16Array(4096);
  private readonly starts = [0];

  /** -1 if it is not there. */
  find(text: string, start = 0, end = text.length): number {
    return this.slots[this.slotOf(hashOf(text, start, end), text, start, end) + 1] - 1;
  }

  /** False if it is there already. */
  add(id: string): boolean {
    const hash = hashOf(id, 0, id.length);
    const slot = this.slotOf(hash, id, 0, id.length);
    if (this.slots[slot + 1] !== 0) return false;
    this.keepCharacters(id);
    this.slots[slot] = hash;
    this.slots[slot + 1] = ++this.size;
    if (3 * this.size > this.slots.length) this.slots = doubledSlots(this.slots);
    return true;
  }

  private slotOf(hash: number, text: string, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    while (
      slots[slot + 1] !== 0 &&
      !(slots[slot] === hash && this.matches(slots[slot + 1] - 1, text, start, end))
    )
      slot = (slot + 2) & mask;
    return slot;
  }

  private matches(index: number, text: string, start: number, end: number): boolean {
    const first = this.starts[index];
    if (this.starts[index + 1] - first !== end - start) return false;
    for (let i = 0; i < end - start; i++)
      if (this.characters[first + i] !== text.charCodeAt(start + i)) return false;
    return true;
  }

  private keepCharacters(id: string): void {
    const first = this.starts[this.size];
    if (first + id.length > this.characters.length) {
      const larger = new Uint16Array(2 * (first + id.length));
      larger.set(this.characters);
      this.characters = larger;
    }
    for (let i = 0; i < id.length; i++) this.characters[first + i] = id.charCodeAt(i);
    this.starts.push(first + id.length);
  }
}

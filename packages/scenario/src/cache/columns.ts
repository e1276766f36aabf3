// A cache's bytes: four 32-bit words (the version and the three lengths), then a column of doubles, a column of
// 32-bit integers, and a JSON list of texts. Values are read back in the order in which they were written.
import { joinChunks } from '@cellway/formats';

const HEAD_BYTES = 16;
const NO_TEXT = -1;

class Column<Values extends Int32Array | Float64Array> {
  length = 0;
  private values: Values;

  constructor(private readonly kind: new (length: number) => Values) {
    this.values = new kind(1024);
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new this.kind(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  get bytes(): Uint8Array {
    return new Uint8Array(this.values.buffer, 0, this.length * this.values.BYTES_PER_ELEMENT);
  }
}

export class ColumnWriter {
  private readonly doubles = new Column(Float64Array);
  private readonly integers = new Column(Int32Array);
  private readonly texts = new Map<string, number>();

  double(value: number): void {
    this.doubles.push(value);
  }

  integer(value: number): void {
    this.integers.push(value);
  }

  text(value: string | undefined): void {
    if (value === undefined) return this.integers.push(NO_TEXT);
    let index = this.texts.get(value);
    if (index === undefined) this.texts.set(value, (index = this.texts.size));
    this.integers.push(index);
  }

  /** For what is rare or small. */
  json(value: unknown): void {
    this.text(JSON.stringify(value));
  }

  list<T>(items: readonly T[], write: (out: ColumnWriter, item: T) => void): void {
    this.integers.push(items.length);
    for (const item of items) write(this, item);
  }

  finish(version: number): Uint8Array {
    const texts = new TextEncoder().encode(JSON.stringify([...this.texts.keys()]));
    const head = Int32Array.of(version, this.doubles.length, this.integers.length, texts.length);
    return joinChunks([new Uint8Array(head.buffer), this.doubles.bytes, this.integers.bytes, texts]);
  }
}

/** It throws where the bytes are not what a writer of this version made. */
export class ColumnReader {
  readonly texts: string[];
  private readonly doubles: Float64Array;
  private readonly integers: Int32Array;
  private nextDouble = 0;
  private nextInteger = 0;

  constructor(bytes: Uint8Array, version: number) {
    const { buffer, byteOffset } = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
    const [found, doubleCount, integerCount, textBytes] = new Int32Array(buffer, byteOffset, 4);
    const integersAt = HEAD_BYTES + 8 * doubleCount;
    const textsAt = integersAt + 4 * integerCount;
    if (found !== version || textsAt + textBytes !== bytes.length) throw new RangeError('another format');
    this.doubles = new Float64Array(buffer, byteOffset + HEAD_BYTES, doubleCount);
    this.integers = new Int32Array(buffer, byteOffset + integersAt, integerCount);
    this.texts = JSON.parse(new TextDecoder().decode(bytes.subarray(textsAt))) as string[];
  }

  double(): number {
    return this.doubles[this.nextDouble++];
  }

  integer(): number {
    return this.integers[this.nextInteger++];
  }

  text(): string {
    return this.texts[this.integer()];
  }

  optionalText(): string | undefined {
    const index = this.integer();
    return index === NO_TEXT ? undefined : this.texts[index];
  }

  json<T>(): T | undefined {
    const text = this.optionalText();
    return text === undefined ? undefined : (JSON.parse(text) as T);
  }

  /** The length of the list that follows. */
  count(): number {
    const count = this.integer();
    const left = this.integers.length - this.nextInteger + this.doubles.length - this.nextDouble;
    if (!(count <= left)) throw new RangeError('a list passes the end');
    return count;
  }

  end(): void {
    if (this.nextDouble !== this.doubles.length || this.nextInteger !== this.integers.length)
      throw new RangeError('values are missing or left over');
  }
}

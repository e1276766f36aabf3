// A column as its distinct values and a small number for each row, so that a year of counts fits in memory
// and each spelling is parsed once.

type Codes = Uint8Array | Uint16Array | Uint32Array;

export class Coded<Value> {
  constructor(
    /** In the order of their first rows. After `map`, some may be equal. */
    readonly values: readonly Value[],
    readonly codes: Codes,
    /** The number of rows with each value. */
    readonly tallies: readonly number[],
  ) {}

  get length(): number {
    return this.codes.length;
  }

  at(row: number): Value {
    return this.values[this.codes[row]];
  }

  map<Other>(convert: (value: Value, code: number) => Other): Coded<Other> {
    return new Coded(this.values.map(convert), this.codes, this.tallies);
  }

  /** The number of rows whose value passes. */
  count(holds: (value: Value) => boolean): number {
    return this.values.reduce((sum, value, code) => sum + (holds(value) ? this.tallies[code] : 0), 0);
  }

  rowOf(value: Value): number {
    return this.codes.indexOf(this.values.indexOf(value));
  }

  /** Gives each row whose value is blank that of the row above. */
  filledDown(isBlank: (value: Value, code: number) => boolean): Coded<Value> {
    const blanks = this.values.map(isBlank);
    const codes = this.codes.slice();
    const tallies = this.values.map(() => 0);
    for (let row = 0; row < codes.length; row++) {
      if (row > 0 && blanks[codes[row]]) codes[row] = codes[row - 1];
      tallies[codes[row]]++;
    }
    return new Coded(this.values, codes, tallies);
  }
}

/** Whole numbers in the narrowest array that holds them. */
export class GrowingCodes {
  length = 0;
  private codes: Codes = new Uint8Array(64);
  private limit = 2 ** 8;

  push(code: number): void {
    if (code >= this.limit || this.length === this.codes.length) this.grow(code);
    this.codes[this.length++] = code;
  }

  finish(): Codes {
    return this.codes.subarray(0, this.length);
  }

  private grow(code: number): void {
    while (code >= this.limit) this.limit *= this.limit;
    const size = this.length < this.codes.length ? this.codes.length : Math.ceil(1.5 * this.length);
    const Kind = this.limit === 2 ** 8 ? Uint8Array : this.limit === 2 ** 16 ? Uint16Array : Uint32Array;
    const grown = new Kind(size);
    grown.set(this.codes);
    this.codes = grown;
  }
}

export class Coder {
  readonly values: string[] = [];
  private readonly tallies: number[] = [];
  private readonly known = new Map<string, number>();
  private readonly codes = new GrowingCodes();
  private readonly followers: number[] = [0];
  private last = 0;

  push(cell: string): void {
    // Ids come in runs and times in cycles, so what followed this value before is likely to follow again.
    const likely = this.followers[this.last];
    const code = this.values[likely] === cell ? likely : (this.known.get(cell) ?? this.add(cell));
    this.last = this.followers[this.last] = code;
    this.tallies[this.last]++;
    this.codes.push(this.last);
  }

  finish(): Coded<string> {
    return new Coded(this.values, this.codes.finish(), this.tallies);
  }

  private add(cell: string): number {
    // A copy, since a slice would keep its whole piece of the file alive.
    const own = ` ${cell}`.slice(1);
    this.known.set(own, this.values.length);
    this.tallies.push(0);
    this.followers.push(0);
    return this.values.push(own) - 1;
  }
}

/** The same value on every row. */
export function constant<Value>(value: Value, rows: number): Coded<Value> {
  return new Coded([value], new Uint8Array(rows), [rows]);
}

/** Each combination of the columns' values that occurs. */
export function combined(columns: readonly Coded<string>[], rows: number): Coded<string[]> {
  return columns.reduce<Coded<string[]>>(extended, constant([], rows));
}

function extended(before: Coded<string[]>, column: Coded<string>): Coded<string[]> {
  const firsts = new Map(column.values.map((value, code) => [value, code] as const).reverse());
  const alike = column.values.map((value) => firsts.get(value)!);
  const known = new Map<number, number>();
  const values: string[][] = [];
  const tallies: number[] = [];
  const codes = new GrowingCodes();
  for (let row = 0; row < before.length; row++) {
    const key = before.codes[row] * alike.length + alike[column.codes[row]];
    let code = known.get(key);
    if (code === undefined) {
      known.set(key, (code = values.push([...before.at(row), column.at(row)]) - 1));
      tallies.push(0);
    }
    tallies[code]++;
    codes.push(code);
  }
  return new Coded(values, codes.finish(), tallies);
}

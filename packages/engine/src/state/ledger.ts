// Every trip that has fallen due, in some twenty bytes each once it has ended.
import type { Departure } from '@cellway/demand';

export const enum Booked {
  /** A `TripState`, once it has ended. */
  State,
  /** While it waits or drives, its slot; after that -1. */
  Slot,
  PlannedS,
  Type,
  Link,
  /** Its id is a shared stem and then this number, unless that is -1. */
  Stem,
  Serial,
  /** The rest is filled in as it ends. It is -1 for one that never entered. */
  DepartStep,
  EndStep,
  FreeTime,
  Distance,
  Standstills,
  Size,
}

const PAGE_SHIFT = 10;
const PAGE_ROWS = 1 << PAGE_SHIFT;
const MOST_DIGITS = 9;
const ZERO = '0'.charCodeAt(0);

/** Where the number at the end of an id begins; at its length if it has none. A number has no leading zero. */
function serialStart(id: string): number {
  let start = id.length;
  for (let at = id.length - 1; at >= Math.max(id.length - MOST_DIGITS, 0); at--) {
    const digit = id.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) break;
    if (digit > 0 || at === id.length - 1) start = at;
  }
  return start;
}

/** Values less the least of them, in the narrowest numbers that hold them. */
interface Column {
  base: number;
  values: Float64Array | Uint32Array | Uint16Array | Uint8Array;
}

interface Page {
  columns: Column[];
  /** Its trips that have not ended, those to come included. */
  open: number;
}

function narrowed({ values }: Column): Column {
  if (!values.every(Number.isInteger)) return { base: 0, values };
  const [base, most] = [Math.min(...values), Math.max(...values)];
  const Narrow = most - base < 2 ** 8 ? Uint8Array : most - base < 2 ** 16 ? Uint16Array : Uint32Array;
  const narrow = new Narrow(values.length);
  for (let i = 0; i < values.length; i++) narrow[i] = values[i] - base;
  return { base, values: narrow };
}

export class Ledger {
  count = 0;
  private readonly pages: Page[] = [];
  private readonly stems: string[] = [];
  private readonly stemIndex = new Map<string, number>();

  /** Gives the trip's number. */
  add({ id, departS, type }: Pick<Departure, 'id' | 'departS' | 'type'>, link: number): number {
    const trip = this.count++;
    if (trip % PAGE_ROWS === 0) {
      const columns = Array.from({ length: Booked.Size }, () => ({
        base: 0,
        values: new Float64Array(PAGE_ROWS),
      }));
      this.pages.push({ columns, open: PAGE_ROWS });
    }
    const start = serialStart(id);
    this.set(trip, Booked.PlannedS, departS);
    this.set(trip, Booked.Type, type);
    this.set(trip, Booked.Link, link);
    this.set(trip, Booked.Stem, this.indexOfStem(id.slice(0, start)));
    this.set(trip, Booked.Serial, start < id.length ? Number(id.slice(start)) : -1);
    return trip;
  }

  get(trip: number, field: Booked): number {
    const { base, values } = this.pages[trip >> PAGE_SHIFT].columns[field];
    return base + values[trip % PAGE_ROWS];
  }

  /** Only until the trip is closed. */
  set(trip: number, field: Booked, value: number): void {
    this.pages[trip >> PAGE_SHIFT].columns[field].values[trip % PAGE_ROWS] = value;
  }

  close(trip: number): void {
    const page = this.pages[trip >> PAGE_SHIFT];
    this.set(trip, Booked.Slot, -1);
    if (--page.open === 0) page.columns = page.columns.map(narrowed);
  }

  idOf(trip: number): string {
    const serial = this.get(trip, Booked.Serial);
    return this.stems[this.get(trip, Booked.Stem)] + (serial < 0 ? '' : serial);
  }

  private indexOfStem(stem: string): number {
    if (!this.stemIndex.has(stem)) this.stemIndex.set(stem, this.stems.push(stem) - 1);
    return this.stemIndex.get(stem)!;
  }
}

// The passes over all vehicles take four at a time, with SIMD. They branch on nothing, and flag the few
// that need a closer look in a word of bits.
import { Count, PADDING } from '../src/state/records';
import { Column, region, vehicles } from './state';

/** The places of the list that one word of bits stands for. */
export const WORD = 64;

export class Four {
  @inline static load(column: Column<i32>, at: i32): v128 {
    return v128.load(changetype<usize>(column.at(at)));
  }

  @inline static store(column: Column<i32>, at: i32, values: v128): void {
    v128.store(changetype<usize>(column.at(at)), values);
  }

  /** One field of four vehicles. Fields that lie together share their loads and shuffles. */
  @inline static gather(a: i32, b: i32, c: i32, d: i32, field: i32): v128 {
    const near = Four.mix(
      Four.load(vehicles.at(a), field & ~3),
      Four.load(vehicles.at(b), field & ~3),
      field & 2,
    );
    const far = Four.mix(
      Four.load(vehicles.at(c), field & ~3),
      Four.load(vehicles.at(d), field & ~3),
      field & 2,
    );
    return field & 1 ? v128.shuffle<i64>(near, far, 1, 3) : v128.shuffle<i64>(near, far, 0, 2);
  }

  @inline static scatter(a: i32, b: i32, c: i32, d: i32, field: i32, values: v128): void {
    vehicles.at(a)[field] = i32x4.extract_lane(values, 0);
    vehicles.at(b)[field] = i32x4.extract_lane(values, 1);
    vehicles.at(c)[field] = i32x4.extract_lane(values, 2);
    vehicles.at(d)[field] = i32x4.extract_lane(values, 3);
  }

  /** Writes a field and the one after it. */
  @inline static scatterTwo(a: i32, b: i32, c: i32, d: i32, field: i32, first: v128, second: v128): void {
    const near = Four.mix(first, second, 0);
    const far = Four.mix(first, second, 2);
    store<i64>(changetype<usize>(vehicles.at(a).at(field)), i64x2.extract_lane(near, 0));
    store<i64>(changetype<usize>(vehicles.at(b).at(field)), i64x2.extract_lane(near, 1));
    store<i64>(changetype<usize>(vehicles.at(c).at(field)), i64x2.extract_lane(far, 0));
    store<i64>(changetype<usize>(vehicles.at(d).at(field)), i64x2.extract_lane(far, 1));
  }

  /** The lattice's `draw`. */
  @inline static draws(id: v128, key: i32): v128 {
    let x = i32x4.add(i32x4.shr_u(id, 1), i32x4.splat(key));
    x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 16)), i32x4.splat(0x7feb352d));
    x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 15)), i32x4.splat(0x846ca68b));
    const upper = i32x4.shr_u(x, 16);
    return v128.xor(upper, v128.and(x, i32x4.shr_u(Four.lacks(id, 1), 16)));
  }

  @inline static isZero(values: v128): v128 {
    return i32x4.eq(values, i32x4.splat(0));
  }

  @inline static lacks(flags: v128, wanted: i32): v128 {
    return Four.isZero(v128.and(flags, i32x4.splat(wanted)));
  }

  /** The lanes that are set, as bits at their place in a word. */
  @inline static bits(mask: v128, place: i32): u64 {
    return (<u64>i32x4.bitmask(mask)) << place;
  }

  @inline private static mix(x: v128, y: v128, isUpper: i32): v128 {
    return isUpper ? v128.shuffle<i32>(x, y, 2, 6, 3, 7) : v128.shuffle<i32>(x, y, 0, 4, 1, 5);
  }
}

/** Fills the list up to a multiple of four with a record that nobody else reads, and gives its true length. */
export function padList(): i32 {
  const count = region.counts[Count.Vehicles];
  Four.store(region.list, count, i32x4.splat(PADDING));
  return count;
}

/** Appends to `found` the places before `end` that a word flags, and gives the new count. */
export function listFlagged(flagged: u64, start: i32, end: i32, found: Column<i32>, count: i32): i32 {
  for (let bits = flagged & (u64.MAX_VALUE >> (WORD - (end - start))); bits !== 0; bits &= bits - 1)
    found[count++] = start + <i32>ctz(bits);
  return count;
}

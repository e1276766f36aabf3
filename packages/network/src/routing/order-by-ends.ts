/** With the index beside them, the bits of both ends still fit a double. */
const END_BITS = 14;
const MOST_PAIRS = 2 ** (53 - 2 * END_BITS);

/** Puts a zero between each two bits. */
function spread(bits: number): number {
  bits = (bits | (bits << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/**
 * The indices of pairs of links, in the Z-order of their ranks. Near ranks lie near on the map, so neighbours in
 * the order begin near each other, and end so too.
 */
export function orderByEnds(
  rankOf: Int32Array,
  fromLinks: ArrayLike<number>,
  toLinks: ArrayLike<number>,
): Int32Array {
  const scale = 2 ** END_BITS / rankOf.length;
  const keys = new Float64Array(fromLinks.length);
  for (let i = 0; i < keys.length; i++) {
    const ends = spread((rankOf[fromLinks[i]] * scale) | 0) | (spread((rankOf[toLinks[i]] * scale) | 0) << 1);
    keys[i] = ends * MOST_PAIRS + i;
  }
  return new Int32Array(keys.sort().map((key) => key % MOST_PAIRS));
}

// What the router and its kernel agree on. The kernel is compiled from this file too.

/** Twice this still fits 31 bits. */
export const NO_WAY = 0x1fffffff;
/** Searches that go through the hierarchy together. Their costs at a vertex fill a cache line. */
export const SEARCHES = 16;

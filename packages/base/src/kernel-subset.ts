// What AssemblyScript has built in, for the files that both it and TypeScript compile. Those files import nothing else
// from this package, and the kernel's build drops that import. They divide whole numbers only inside `i32(…)`.

export type i32 = number;
export type f64 = number;

export const { max, min, sqrt } = Math;

/** Rounds toward zero. */
export function i32(value: number | boolean): i32 {
  return Number(value) | 0;
}

export function f64(value: i32): f64 {
  return value;
}

// The way into the WebAssembly that `assembly/` compiles to.
import { allocateMemory, InputError } from '@cellway/base';
import { KERNEL_BASE64 } from './wasm.generated.js';

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;
const LINE_BYTES = 64;

/** `assembly/` explains each. */
export interface Kernel {
  addShortcuts(): void;
  findDetours(): void;
  keepBest(): void;
  searchAll(count: number): void;
  unpack(search: number): number;
}

let module: WebAssembly.Module | undefined;

/** A kernel with a memory of its own, which holds arrays of these lengths. Pages that are never written cost nothing. */
export function createKernel<Name extends string>(
  lengths: Record<Name, number>,
  constants: Record<string, number>,
): { kernel: Kernel; arrays: Record<Name, Int32Array> } {
  let endByte = LINE_BYTES;
  const places = Object.entries<number>(lengths).map(([name, length]) => {
    const at = endByte;
    // With a line to spare, as the kernel reads four numbers at a time.
    endByte += (Math.ceil((4 * length) / LINE_BYTES) + 1) * LINE_BYTES;
    return { name, at, length };
  });
  const pages = Math.ceil(endByte / PAGE_BYTES);
  if (pages > MOST_PAGES)
    throw new InputError('routing on this map needs over 4 GB; cut the map down, or give the routes');
  const memory = allocateMemory(pages);
  module ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (sign) => sign.charCodeAt(0)));
  const state = { ...constants, ...Object.fromEntries(places.map(({ name, at }) => [`at.${name}`, at])) };
  const arrays = places.map(({ name, at, length }) => [name, new Int32Array(memory.buffer, at, length)]);
  return {
    kernel: new WebAssembly.Instance(module, { env: { memory }, state }).exports as unknown as Kernel,
    arrays: Object.fromEntries(arrays) as Record<Name, Int32Array>,
  };
}

import { InputError } from './errors.ts';

/** A WebAssembly memory of a fixed size. However small, it reserves 10 GB of addresses, which a system may refuse. */
export function allocateMemory(pages: number, isShared = false): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: isShared });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(
      'the system gives no more memory; where "ulimit -v" limits it, set NODE_OPTIONS=--disable-wasm-trap-handler',
    );
  }
}

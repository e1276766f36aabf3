// The way into the WebAssembly that `assembly/` compiles to.
import { KERNEL_BASE64 } from './wasm.generated.js';

/** `assembly/` explains each. Vehicles and segments are the offsets of their records; 0 is false. */
export interface Kernel {
  chooseLanes(): void;
  changeLanes(): void;
  lookAhead(key: number): void;
  serveJunctions(): void;
  hearAnswers(): void;
  describeRun(): number;
  move(key: number): void;

  aimAtHalt(v: number, from: number): number;
  currentLink(v: number): number;
  committedTurns(v: number): number;
  pin(v: number): void;
  fallAsleep(v: number): void;
  overhang(s: number): number;
  coverLoops(): void;
  advance(v: number, region: number): number;
  takeOff(v: number): void;
  freeTimeFor(v: number, cells: number): number;
  settle(v: number): void;
  findStuck(steps: number): void;
  warmStarts(count: number): void;
  findPlace(slot: number): number;
  setDown(v: number, slot: number): number;
  putBack(v: number, slot: number, s: number): void;
}

/** The import of the memory, up to the byte that says whether it is shared. */
const MEMORY_IMPORT = '\x03env\x06memory\x02';
const UNSHARED_WITH_MAXIMUM = 1;

const modules = new Map<boolean, WebAssembly.Module>();

/** One binary serves both kinds of memory, as it waits on no atomics: only that byte differs. */
function moduleFor(isShared: boolean): WebAssembly.Module {
  if (!modules.has(isShared)) {
    const text = atob(KERNEL_BASE64);
    const bytes = Uint8Array.from(text, (sign) => sign.charCodeAt(0));
    if (!isShared) bytes[text.indexOf(MEMORY_IMPORT) + MEMORY_IMPORT.length] = UNSHARED_WITH_MAXIMUM;
    modules.set(isShared, new WebAssembly.Module(bytes));
  }
  return modules.get(isShared)!;
}

export function instantiate(memory: WebAssembly.Memory, state: WebAssembly.ModuleImports): Kernel {
  const module = moduleFor(!(memory.buffer instanceof ArrayBuffer));
  return new WebAssembly.Instance(module, { env: { memory }, state }).exports as unknown as Kernel;
}

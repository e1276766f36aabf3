// `src/kernel/kernel.ts` lays these out, and hands over their addresses.
declare namespace at {
  const firstEdge: usize,
    edgeTop: usize,
    parent: usize,
    cost: usize,
    bestCost: usize,
    parts: usize,
    first: usize,
    pairs: usize,
    arcs: usize,
    sources: usize,
    targets: usize,
    climbed: usize,
    descended: usize,
    marks: usize,
    aboveSources: usize,
    aboveTargets: usize,
    paths: usize,
    pathStarts: usize,
    stack: usize,
    movements: usize;
}

export declare const vertexCount: i32;
export declare const edgeCount: i32;

export type Numbers = StaticArray<i32>;

export const firstEdge = changetype<Numbers>(at.firstEdge);
export const edgeTop = changetype<Numbers>(at.edgeTop);
export const parent = changetype<Numbers>(at.parent);
export const cost = changetype<Numbers>(at.cost);
export const bestCost = changetype<Numbers>(at.bestCost);
export const parts = changetype<Numbers>(at.parts);
export const first = changetype<Numbers>(at.first);
export const pairs = changetype<Numbers>(at.pairs);
export const arcs = changetype<Numbers>(at.arcs);
export const sources = changetype<Numbers>(at.sources);
export const targets = changetype<Numbers>(at.targets);
export const climbed = changetype<Numbers>(at.climbed);
export const descended = changetype<Numbers>(at.descended);
export const marks = changetype<Numbers>(at.marks);
export const aboveSources = changetype<Numbers>(at.aboveSources);
export const aboveTargets = changetype<Numbers>(at.aboveTargets);
export const paths = changetype<Numbers>(at.paths);
export const pathStarts = changetype<Numbers>(at.pathStarts);
export const stack = changetype<Numbers>(at.stack);
export const movements = changetype<Numbers>(at.movements);

export function addressOf(numbers: Numbers, index: i32): usize {
  return changetype<usize>(numbers) + ((<usize>index) << 2);
}

export function fourAt(numbers: Numbers, index: i32): v128 {
  return v128.load(addressOf(numbers, index));
}

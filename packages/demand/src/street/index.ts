// Decisions at sources, sinks and halts: numbers in, an answer out, in cells and steps. The kernel compiles these files too.
export * from './entering.ts';
export * from './halting.ts';

// A driver's decisions on streets: numbers in, an answer out, in cells and steps. The kernel compiles these files too.
export * from './file.ts';
export * from './give-way.ts';
export * from './habits.ts';
export * from './junction-room.ts';
export * from './lane-choice.ts';
export * from './lights.ts';
export * from './merge.ts';

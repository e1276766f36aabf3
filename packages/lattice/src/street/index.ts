// The street rule set's arithmetic, in cells of half a metre and steps of a second. The kernel compiles it too.
export * from './following.ts';
export * from './stopping.ts';

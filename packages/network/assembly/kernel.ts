// The router's hot loops. `src/routing` explains the terms.
export { addShortcuts, findDetours, keepBest } from './customise';
export { searchAll, unpack } from './search';

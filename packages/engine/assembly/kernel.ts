// A step on the network, in AssemblyScript. It allocates nothing. Stages come first, in their order; a
// rule set picks speeds between `describeRun` and `move`. The rest serves the work between steps.
export { changeLanes } from './change-lanes';
export { lookAhead } from './look-ahead';
export { serveJunctions } from './junctions';
export { describeRun, hearAnswers } from './speeds';
export { move } from './move';

export { aimAtHalt, currentLink } from './halts';
export { findPlace, setDown } from './insert';
export { overhang } from './lists';
export { coverLoops } from './loops';
export { advance, endTrip, freeTimeFor } from './move';
export { settle } from './path';
export { findStuck } from './stuck';
export { warmStarts } from './warm';

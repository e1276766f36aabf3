// A step on the network, in AssemblyScript. It allocates nothing. Stages come first, in their order; a
// rule set picks speeds between `describeRun` and `move`. The rest serves the work between steps.
export { changeLanes } from './lanes/change-lanes';
export { lookAhead } from './motion/look-ahead';
export { serveJunctions } from './junctions/serve';
export { describeRun, hearAnswers } from './motion/speeds';
export { move } from './motion/move';

export { aimAtHalt, currentLink } from './motion/halts';
export { findPlace, setDown } from './motion/insert';
export { overhang } from './lists';
export { coverLoops } from './motion/loops';
export { advance, endTrip, freeTimeFor } from './motion/move';
export { settle } from './path';
export { findStuck } from './stuck';
export { warmStarts } from './warm';

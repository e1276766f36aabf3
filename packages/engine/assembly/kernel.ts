// A step on the network, in AssemblyScript. It allocates nothing. Stages come first, in their order; a
// rule set picks speeds between `describeRun` and `move`. The rest serves the work between steps.
export { changeLanes, chooseLanes } from './lanes/change-lanes';
export { lookAhead } from './motion/look-ahead';
export { serveJunctions } from './junctions/serve';
export { describeRun, hearAnswers } from './motion/speeds';
export { move } from './motion/move';

export { aimAtHalt, currentLink } from './motion/halts';
export { findPlace, putBack, setDown } from './motion/insert';
export { fallAsleep } from './junctions/lines';
export { committedTurns, pin } from './junctions/pins';
export { overhang } from './lists';
export { coverLoops } from './motion/loops';
export { advance, freeTimeFor, takeOff } from './motion/move';
export { settle } from './path';
export { findStuck } from './stuck';
export { warmStarts } from './warm';

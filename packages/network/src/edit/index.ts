// Edits to a network, all in place. Make them on a copy.
export { type ApproachLane, approachOf, layApproach, linkOnward } from './approach.ts';
export { openBays } from './bays.ts';
export { layMeter } from './meter.ts';
export { piecesOf, uncutId } from './pieces.ts';
export { inheritControl, type Relaying, relayJunction, turnKey, yieldsByTurns } from './relay.ts';
export { layRoundabout } from './roundabout.ts';
export { freeTurn, SLIP_CONTROLS, type SlipControl } from './slip-lane.ts';
export { addRoad, removeRoad, ROAD_CONTROLS } from './roads.ts';

export { levelOfService } from '../junctions.ts';
export { capacitiesPerH, sharesOnRed } from './discharge.ts';
export { signalDelayS, signDelayS } from './formulas.ts';
export { type StudiedTurn, StudyLayout, type TurnControl } from './layout.ts';
export { QUARTER_S, quartersOf, type StudyPeriod } from './ledger.ts';
export { StudyMeter, type StudyRun } from './meter.ts';

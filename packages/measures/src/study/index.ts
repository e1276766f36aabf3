export { signalDelayS, signDelayS } from './formulas.ts';

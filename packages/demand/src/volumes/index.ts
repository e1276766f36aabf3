export { COUNTED_PREFIX, countedDemand } from './flows.ts';
export { quickestLinks } from './quickest.ts';
export { relativeRates, type TurningVolumes, type TurnVolume } from './volumes.ts';

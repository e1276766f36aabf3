export { COUNTED_PREFIX, countedDemand } from './flows.ts';
export { quickestLinks } from './quickest.ts';
export type { TurningVolumes, TurnVolume } from './volumes.ts';

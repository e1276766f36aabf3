export * from './charts/index.ts';
export * from './lab/index.ts';
export * from './run/index.ts';
export { formatNumber } from './page/index.ts';
export * from './compare/index.ts';
export * from './retime/index.ts';
export * from './calibration/index.ts';
export * from './study/index.ts';

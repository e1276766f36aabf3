export { dayNumber, isDate } from './count.ts';
export type { Count, CountFile, CountOptions, CountSeries, CountSet, DetectorSite } from './count.ts';
export { readCounts, readCountSeries, wholeFile } from './read-counts.ts';
export { readDetectorSites, type SiteFile, type SiteOptions } from './sites.ts';
export { tidyCountPieces, tidyCountsCsv, tidySitesCsv } from './tidy.ts';
export { parseTurnDetector, type TurnDetector } from './turns/names.ts';

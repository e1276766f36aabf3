export { dayNumber, isDate } from './count.ts';
export type { Count, CountFile, CountOptions, CountSet, DetectorSite } from './count.ts';
export { readCounts } from './read-counts.ts';
export { readDetectorSites, type SiteFile, type SiteOptions } from './sites.ts';
export { tidyCountsCsv, tidySitesCsv } from './tidy.ts';
export { parseTurnDetector, type TurnDetector } from './turns/names.ts';

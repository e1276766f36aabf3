// cellway's own layouts, which the readers take back unchanged.
import { formatClock } from '@cellway/base';
import { csvTable } from '../text/csv-writer.ts';
import type { CountSet, DetectorSite } from './count.ts';

export function tidyCountsCsv({ date, counts }: CountSet): string {
  return csvTable(
    ['detector', 'start', 'minutes', 'count', 'speed_kmh', 'occupancy', 'flag'],
    counts.map(({ detector, startS, minutes, count, speedKmh, occupancy, flag }) => {
      return [detector, formatClock(startS, date), minutes, count, speedKmh, occupancy, flag];
    }),
  );
}

export function tidySitesCsv(sites: readonly DetectorSite[]): string {
  return csvTable(
    ['detector', 'lon', 'lat', 'bearing', 'link', 'position_m', 'lanes', 'name', 'lane', 'to_link'],
    sites.map(({ id, lon, lat, bearingDeg, link, positionM, lanes, name, lane, toLink }) => {
      return [id, lon, lat, bearingDeg, link, positionM, lanes, name, lane, toLink];
    }),
  );
}

// cellway's own layouts, which the readers take back unchanged.
import { formatClock } from '@cellway/base';
import { csvCell, csvLine, csvTable } from '../text/csv-writer.ts';
import type { Count, CountSet, DetectorSite } from './count.ts';

const COLUMNS = ['detector', 'start', 'minutes', 'count', 'speed_kmh', 'occupancy', 'flag'];

/** The tidy layout piece by piece: the header, and then each batch of counts. */
export function* tidyCountPieces(
  batches: Iterable<readonly Count[]>,
  hasHeavy: boolean,
  date?: string,
): Iterable<string> {
  yield csvLine(hasHeavy ? [...COLUMNS, 'heavy'] : COLUMNS);
  const clocks = new Map<number, string>();
  let [id, idCell] = ['', ''];
  for (const counts of batches) {
    let text = '';
    for (const { detector, startS, minutes, count, speedKmh, occupancy, flag, heavy } of counts) {
      if (detector !== id) [id, idCell] = [detector, csvCell(detector)];
      const wholeS = Math.round(startS);
      let clock = clocks.get(wholeS);
      if (clock === undefined) clocks.set(wholeS, (clock = `,${formatClock(wholeS, date)},`));
      const others =
        speedKmh === null && occupancy === null && !flag
          ? ',,,'
          : `,${csvCell(speedKmh)},${csvCell(occupancy)},${csvCell(flag)}`;
      text +=
        idCell + clock + `${minutes},${csvCell(count)}${others}${hasHeavy ? `,${csvCell(heavy)}\n` : '\n'}`;
    }
    yield text;
  }
}

export function tidyCountsCsv({ date, counts }: CountSet): string {
  return [
    ...tidyCountPieces(
      [counts],
      counts.some(({ heavy }) => heavy !== undefined),
      date,
    ),
  ].join('');
}

export function tidySitesCsv(sites: readonly DetectorSite[]): string {
  return csvTable(
    ['detector', 'lon', 'lat', 'bearing', 'link', 'position_m', 'lanes', 'name', 'lane', 'to_link'],
    sites.map(({ id, lon, lat, bearingDeg, link, positionM, lanes, name, lane, toLink }) => {
      return [id, lon, lat, bearingDeg, link, positionM, lanes, name, lane, toLink];
    }),
  );
}

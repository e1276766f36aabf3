// Where detectors are, from a table of their own or from columns beside their counts.
import { InputError, Notices, type Notice } from '@cellway/base';
import { constant } from '../table/coded.ts';
import { parseNumber } from '../table/numbers.ts';
import { parseCsvSheet } from '../table/csv.ts';
import { chosenSheets, isWorkbook, readSheets } from '../table/read-sheets.ts';
import type { Sheet, SheetRow } from '../table/sheet.ts';
import { rowsBelow } from '../table/table.ts';
import { decodeText } from '../text/decode.ts';
import { unpackGzip } from '../text/gzip.ts';
import { plainWords } from '../text/names.ts';
import { buildFrame } from './blocks/build-frame.ts';
import { compassBearingDeg, directionInName, meaningOfO } from './compass.ts';
import type { CountOptions, DetectorSite, Reading, Recognised } from './count.ts';
import { directionColumn, idColumns, idScore } from './detector-ids.ts';
import { cellError, headerError, headingsOf, namedColumn, type Column, type Frame } from './frame.ts';
import { idCells } from './id-spelling.ts';
import { findPositions, type PositionReader } from './positions.ts';
import { isXml, readSumoSites } from './sumo-counts.ts';
import { isOnly, NO_VALUE, WORDS } from './vocabulary.ts';

export type SiteOptions = Pick<
  CountOptions,
  'detectorColumns' | 'projection' | 'encoding' | 'separator' | 'sheet'
>;

export interface SiteFile {
  sites: DetectorSite[];
  recognised: Recognised;
  notices: Notice[];
}

const BEARING = /\b(bearing|heading|azimuth?|angle|orientation)\b/;
const LINK = /^(link|edge)( id)?$/;
const STREET = /^(road\w*|street|strasse\w*|rue|calle|via|straat\w*)( ?name)?$/;
const NAME = /^(name|nombre|nom|nome|naam|libelle|location|description|bezeichnung|(site|station) name)$/;
const RETIRED = /\b(deinstalliert|abbaudatum|removed|retired|decommissioned)\b/;
const PLACING = /\b(lon\w*|lat\w*|x|y|easting|northing|breite|link|edge|geom\w*|geo|wkt|position)\b/;

function bearingReader(
  frame: Frame,
  name: Column | undefined,
  reading: Reading,
): (row: number) => number | undefined {
  const column =
    frame.columns.find(({ words, kind }) => BEARING.test(words) && kind !== 'blank') ??
    directionColumn(frame.columns);
  const cells = column?.cells ?? name?.cells.map(directionInName) ?? constant('', frame.lines.length);
  const letterO = meaningOfO(cells.values);
  // Under "Direction", small numbers are the agency's own codes.
  const areDegrees = column && (BEARING.test(column.words) || cells.values.some((cell) => Number(cell) > 16));
  if (cells.values.some(Boolean))
    reading.recognised.direction = column ? headingsOf([column]) : `within ${headingsOf([name!])}`;
  return (row) => {
    const cell = cells.at(row);
    if (NO_VALUE.test(cell)) return undefined;
    const degrees = areDegrees ? parseNumber(cell.replace(/ ?°$/, '').replace(',', '.'), '.') : NaN;
    if (Math.abs(degrees) > 360)
      throw cellError(frame, column!, row, 'is no bearing; give 0 to 360, clockwise from north');
    const bearingDeg = Number.isNaN(degrees)
      ? compassBearingDeg(cell, letterO)
      : degrees < 0
        ? degrees + 360
        : degrees % 360;
    if (bearingDeg === undefined)
      reading.notices.add('directions that are no clear compass point were not used', cell);
    return bearingDeg;
  };
}

function siteReader(
  frame: Frame,
  position: PositionReader | undefined,
  reading: Reading,
): (id: string, row: number) => DetectorSite {
  const headed = (pattern: RegExp): Column | undefined =>
    frame.columns.find(({ words }) => pattern.test(words));
  const name = headed(STREET) ?? headed(NAME);
  const [link, toLink, along, lanes] = [
    LINK,
    /^to link$/,
    /^(position m|pos)$/,
    /^((number|no) (of )?)?lanes$/,
  ].map(headed);
  const lane = frame.columns.find(({ words }) => isOnly(WORDS.lane, words));
  const bearing = bearingReader(frame, name, reading);
  const figure = (column: Column | undefined, row: number, least: number): number | undefined => {
    if (!column || NO_VALUE.test(column.cells.at(row))) return undefined;
    const value = parseNumber(column.cells.at(row), /^\d+,\d+$/.test(column.cells.at(row)) ? ',' : '.');
    if (value >= least) return value;
    throw cellError(
      frame,
      column,
      row,
      `is not usable; give a number${least > 0 ? ` from ${least}` : ''}, or leave it empty`,
    );
  };
  return (id, row) => {
    const site = {
      id,
      ...position?.(row),
      bearingDeg: bearing(row),
      link: link?.cells.at(row),
      toLink: toLink?.cells.at(row),
      positionM: figure(along, row, -Infinity),
      lanes: figure(lanes, row, 1),
      lane: lane?.cells.at(row),
      name: name?.cells.at(row),
    };
    return Object.fromEntries(
      Object.entries(site).filter(([, value]) => (value ?? '') !== ''),
    ) as unknown as DetectorSite;
  };
}

/** Bad coordinates do not spoil the counts beside them, so they only give a notice. */
export function sitesBesideCounts(
  frame: Frame,
  firstRows: ReadonlyMap<string, number>,
  reading: Reading,
): DetectorSite[] {
  try {
    const position = findPositions(frame, reading);
    if (!position) return [];
    const siteAt = siteReader(frame, position, reading);
    return [...firstRows].map(([id, row]) => siteAt(id, row));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reading.notices.add(`the detectors' places were not read: ${error.message}`);
    return [];
  }
}

function findSiteFrame(sheets: readonly Sheet[], notices: Notices): Frame {
  const candidates = sheets.flatMap((sheet) =>
    sheet.rows.slice(0, 50).map((row) => {
      const headings = row.cells.map(plainWords);
      const placing = headings.filter((words) => PLACING.test(words)).length;
      return {
        sheet,
        row,
        score: Math.min(placing, 2) + Number(headings.some((words) => idScore(words) > 0)),
      };
    }),
  );
  const { sheet, row } = candidates.sort((a, b) => b.score - a.score)[0];
  const body = rowsBelow(sheet, row, notices);
  // People leave out the empty cells that end a row.
  const padded = ({ line, cells }: SheetRow): SheetRow => ({
    line,
    cells: row.cells.map((_, at) => cells[at] ?? ''),
  });
  return buildFrame(sheet, { title: [], header: row, subheaders: [], body: body.map(padded) }, notices);
}

/** One site for each id. A row still in service wins over a retired one; rows that differ are reported. */
function distinctSites(
  frame: Frame,
  sites: readonly (DetectorSite | undefined)[],
  notices: Notices,
): DetectorSite[] {
  const retirements = frame.columns.filter(({ words }) => RETIRED.test(words));
  const isRetired = (row: number): boolean =>
    retirements.some(({ cells }) => !/^(|0|no|nein|false)$/i.test(cells.at(row)));
  const chosen = new Map<string, number>();
  sites.forEach((site, row) => {
    if (!site) return notices.add('rows without a detector id were left out', `line ${frame.lines[row]}`);
    const earlier = chosen.get(site.id);
    if (earlier === undefined || (isRetired(earlier) && !isRetired(row))) chosen.set(site.id, row);
    if (earlier === undefined) return;
    const isSame = JSON.stringify(sites[earlier]) === JSON.stringify(site);
    notices.add(
      isSame ? 'repeated rows were read once' : 'ids with differing rows: the first in service was used',
      site.id,
    );
  });
  return [...chosen.values()].map((row) => sites[row]!);
}

/** Reads detectors' places: cellway's tidy layout, an agency's own table, or SUMO's loops. */
export async function readDetectorSites(
  bytes: Uint8Array,
  file: string,
  options: SiteOptions = {},
): Promise<SiteFile> {
  const notices = new Notices();
  const reading: Reading = { file, options, notices, recognised: {} };
  const plain = unpackGzip(bytes, file);
  const text = isWorkbook(plain) ? undefined : decodeText(plain, file, { ...options, notices });
  const sites =
    text !== undefined && isXml(text)
      ? readSumoSites(text, reading)
      : tableSites(
          text === undefined ? await readSheets(plain, file) : [parseCsvSheet(text, file, options)],
          reading,
        );
  return { sites, recognised: reading.recognised, notices: notices.list() };
}

function tableSites(sheets: readonly Sheet[], reading: Reading): DetectorSite[] {
  const { options, notices } = reading;
  const frame = findSiteFrame(chosenSheets(sheets, options.sheet), notices);
  if (frame.lines.length === 0)
    throw headerError(frame, 'there are no rows below the header; list the detectors');
  const ids = options.detectorColumns?.map((name) => namedColumn(frame, name)) ?? idColumns(frame.columns);
  if (ids.length === 0)
    throw headerError(
      frame,
      `none of ${headingsOf(frame.columns)} names the detector; head that column "detector"`,
    );
  const idParts = ids.map((column) => idCells(frame, column, notices));
  reading.recognised.detector = headingsOf(ids);
  const position = findPositions(frame, reading);
  if (!position && !frame.columns.some(({ words }) => LINK.test(words))) {
    throw headerError(
      frame,
      `none of ${headingsOf(frame.columns)} gives a place; add columns lon and lat, or link`,
    );
  }
  const siteAt = siteReader(frame, position, reading);
  const rows = Array.from(frame.lines, (_, row) => {
    const id = idParts
      .map((cells) => cells.at(row))
      .filter(Boolean)
      .join('/');
    return id === '' ? undefined : siteAt(id, row);
  });
  const sites = distinctSites(frame, rows, notices);
  for (const site of sites)
    if (site.lon === undefined && !site.link) notices.add('detectors have no place', site.id);
  return sites;
}

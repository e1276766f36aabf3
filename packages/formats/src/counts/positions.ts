// Longitude and latitude from the columns of a table.
import { optionName, round } from '@cellway/base';
import { parseNumber } from '../table/numbers.ts';
import type { Reading } from './count.ts';
import { cellError, headerError, headingsOf, type Column, type Frame } from './frame.ts';
import { namedProjection } from './projections.ts';
import { NO_VALUE } from './vocabulary.ts';

export type PositionReader = (row: number) => { lon: number; lat: number } | undefined;

const LON = /\b(lon|lng|long|longitud\w*|lange|laenge|langengrad)\b/;
const LAT = /\b(lat|latitud\w*|breite|breitengrad)\b/;
const X = /\b(x|easting|east|rechtswert|ostwert|xcoord\w*|utm e)\b/;
const Y = /\b(y|northing|north|hochwert|nordwert|ycoord\w*|utm n)\b/;
const POINT = /^point ?\(\s*(\S+)\s+([^\s)]+)\s*\)$/i;
const PAIR = /^[([]?(-?\d+\.\d+) ?[,; ] ?(-?\d+\.\d+)[)\]]?$/;
/** What a spreadsheet makes of a decimal point that it takes for a mark of thousands. */
const LOST_MARK = /^\d{1,3}([.,]\d{3}){3,}$/;

function columnPair(frame: Frame, first: RegExp, second: RegExp): [Column, Column] | undefined {
  const [x, y] = [first, second].map((pattern) =>
    frame.columns.find(({ words, kind }) => pattern.test(words) && kind === 'number'),
  );
  return x && y && x !== y ? [x, y] : undefined;
}

export function hasCoordinates(frame: Frame): boolean {
  return (columnPair(frame, LON, LAT) ?? columnPair(frame, X, Y)) !== undefined;
}

/** Coordinates are not written with thousands, so a single mark is the decimal one. */
function coordinate(cell: string): number {
  const decimal = parseNumber(cell, /^[^.,]*,[^.,]*$|\..*,/.test(cell) ? ',' : '.');
  return Number.isNaN(decimal) ? parseNumber(cell, ',') : decimal;
}

function positionReader(
  frame: Frame,
  column: Column,
  textsOf: (row: number) => string[],
  toLonLat: (x: string, y: string) => number[],
): PositionReader {
  return (row) => {
    const texts = textsOf(row);
    // Tables put a detector of unknown place at 0, 0.
    if (texts.some((text) => NO_VALUE.test(text)) || texts.every((text) => coordinate(text) === 0))
      return undefined;
    const [lon, lat] = texts.some((text) => Number.isNaN(coordinate(text)))
      ? [NaN, NaN]
      : toLonLat(texts[0], texts[1]);
    if (Math.abs(lon) <= 180 && Math.abs(lat) <= 90) return { lon: round(lon, 7), lat: round(lat, 7) };
    throw cellError(
      frame,
      column,
      row,
      `and its partner are no place on Earth; check their order, decimal marks and ${optionName('projection')}`,
    );
  };
}

function projected(projectionName: string, { notices }: Reading): (x: string, y: string) => number[] {
  const projection = namedProjection(projectionName);
  const mend = (cell: string, wholeDigits: number): number => {
    if (!LOST_MARK.test(cell)) return coordinate(cell);
    if (!projection.isUtm) return NaN;
    notices.add('coordinates had lost their decimal mark; it was put back to suit UTM', cell);
    const digits = cell.replace(/\D/g, '');
    return Number(`${digits.slice(0, wholeDigits)}.${digits.slice(wholeDigits)}`);
  };
  return (xText, yText) => {
    const [x, y] = [mend(xText, 6), mend(yText, 7)];
    return Math.max(Math.abs(x), Math.abs(y)) < 1e8 ? projection.toLonLat(x, y) : [NaN, NaN];
  };
}

/** A point in one cell: WKT has the longitude first, and a bare pair the latitude. */
function pointColumn(frame: Frame): { column: Column; textsOf: (row: number) => string[] } | undefined {
  for (const column of frame.columns.filter(({ kind }) => kind === 'text')) {
    const pattern = [POINT, PAIR].find((form) =>
      form.test(column.cells.values.find((cell) => cell !== '') ?? ''),
    );
    if (!pattern) continue;
    const isLatFirst = pattern === PAIR && !/lon.*lat|\bx y\b/.test(column.words);
    const textsOf = (row: number): string[] => {
      const texts = pattern.exec(column.cells.at(row))?.slice(1) ?? [
        column.cells.at(row),
        column.cells.at(row),
      ];
      return isLatFirst ? texts.reverse() : texts;
    };
    return { column, textsOf };
  }
  return undefined;
}

export function findPositions(frame: Frame, reading: Reading): PositionReader | undefined {
  const { projection } = reading.options;
  const [degrees, grid] = [columnPair(frame, LON, LAT), columnPair(frame, X, Y)];
  const pair = degrees ?? grid;
  const source = pair
    ? { column: pair[0], textsOf: (row: number) => pair.map(({ cells }) => cells.at(row)) }
    : pointColumn(frame);
  if (!source) return undefined;
  const sizes = Array.from({ length: Math.min(200, frame.lines.length) }, (_, row) =>
    Math.abs(coordinate(source.textsOf(row)[0])),
  );
  const areDegrees =
    sizes.filter((size) => size > 180).length <= sizes.filter((size) => size > 0 && size <= 180).length;
  const headings = headingsOf(pair ?? [source.column]);
  reading.recognised.position = `${headings}, in ${areDegrees ? 'WGS84' : projection}`;
  if (areDegrees)
    return positionReader(frame, source.column, source.textsOf, (x, y) => [coordinate(x), coordinate(y)]);
  if (projection) return positionReader(frame, source.column, source.textsOf, projected(projection, reading));
  delete reading.recognised.position;
  throw headerError(
    frame,
    `${headings} are not degrees; name their projection, like ${optionName('projection', 'EPSG:25832')}`,
  );
}

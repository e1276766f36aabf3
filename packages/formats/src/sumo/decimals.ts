import type { Point } from '@cellway/network';

const SPACE = 32;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Up to here the digits and their power of ten are exact, so one division rounds as `Number` does. */
const MOST_EXACT_DIGITS = 15;

function parseAnyNumber(text: string): number {
  return text.trim() === '' ? NaN : Number(text);
}

/** The number between two positions, or NaN. A city has millions, so plain ones are read without a copy. */
export function parseDecimal(text: string, start: number, end: number): number {
  if (end <= start) return NaN;
  const isNegative = text.charCodeAt(start) === MINUS;
  let digits = 0;
  let whole = 0;
  let divisor = 0;
  for (let at = isNegative ? start + 1 : start; at < end; at++) {
    const char = text.charCodeAt(at);
    if (char >= ZERO && char <= ZERO + 9 && digits++ < MOST_EXACT_DIGITS) {
      whole = 10 * whole + (char - ZERO);
      divisor *= 10;
    } else if (char === POINT && divisor === 0) divisor = 1;
    else return parseAnyNumber(text.slice(start, end));
  }
  return digits === 0 ? NaN : (isNegative ? -whole : whole) / (divisor || 1);
}

const MOST_PLAIN_POINTS = 512;
const coordinates = new Float64Array(2 * MOST_PLAIN_POINTS);

/** Reads `x,y x,y` into `coordinates`, and gives their number; 0 for any other text. */
function readPlainCoordinates(text: string, largest: number): number {
  let count = 0;
  for (let at = 0; at < text.length && count < coordinates.length; at++) {
    const isNegative = text.charCodeAt(at) === MINUS;
    const start = isNegative ? ++at : at;
    let whole = 0;
    let divisor = 0;
    let char = SPACE;
    for (; at < text.length; at++) {
      char = text.charCodeAt(at);
      if (char >= ZERO && char <= ZERO + 9) {
        whole = 10 * whole + (char - ZERO);
        divisor *= 10;
      } else if (char === POINT && divisor === 0) divisor = 1;
      else break;
    }
    const digits = at - start - (divisor === 0 ? 0 : 1);
    const size = whole / (divisor || 1);
    if (digits === 0 || digits > MOST_EXACT_DIGITS || size > largest) return 0;
    coordinates[count++] = isNegative ? -size : size;
    if (at === text.length) return count;
    if (char !== (count % 2 === 1 ? COMMA : SPACE)) return 0;
  }
  return 0;
}

/** A shape as SUMO writes it, in one pass; undefined for one with heights, exponents, faults or a single point. */
export function parsePlainShape(text: string, largest: number): Point[] | undefined {
  const count = readPlainCoordinates(text, largest);
  if (count < 4 || count % 2 === 1) return undefined;
  const shape = new Array<Point>(count / 2);
  for (let i = 0; i < shape.length; i++) shape[i] = [coordinates[2 * i], coordinates[2 * i + 1]];
  return shape;
}

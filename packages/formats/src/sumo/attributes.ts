// SUMO's attribute values, checked as they are read.
import { InputError } from '@cellway/base';
import type { Point } from '@cellway/network';
import { quoted } from '../text/names.ts';
import { type Attributes, ownCopy } from '../xml/read-xml.ts';
import { parseDecimal, parsePlainShape } from './decimals.ts';

/** Beyond any length, speed, rate or time in a scenario, and small enough to stay exact in sums. */
const LARGEST = 1e10;
const SPACE = 32;
const COMMA = 44;
const SECONDS_PER_FIELD = [1, 60, 3600, 86_400];

export function badValue(name: string, value: string, wanted: string): InputError {
  return new InputError(`${name} is ${quoted(value)}; give ${wanted}`);
}

export function undefinedId(kind: string, id: string): InputError {
  return new InputError(`there is no ${kind} ${quoted(id)}; define it first, or correct the id`);
}

export function textOf(attributes: Attributes, name: string): string {
  const value = attributes[name];
  if (!value) throw new InputError(`the attribute ${name} is missing; add it`);
  return value;
}

/** Text that outlasts the reading. */
export function idOf(attributes: Attributes, name = 'id'): string {
  return ownCopy(textOf(attributes, name));
}

export function parseNumber(name: string, value: string, least = -LARGEST): number {
  const number = parseDecimal(value, 0, value.length);
  if (number >= least && number <= LARGEST) return number;
  throw badValue(name, value, least > -LARGEST ? `a number of ${least} or more` : 'a number');
}

export function numberOf(attributes: Attributes, name: string, fallback?: number): number {
  if (fallback !== undefined && attributes[name] === undefined) return fallback;
  return parseNumber(name, textOf(attributes, name));
}

/** A number that cannot be negative. */
export function amountOf(attributes: Attributes, name: string, fallback?: number): number {
  if (fallback !== undefined && attributes[name] === undefined) return fallback;
  return parseNumber(name, textOf(attributes, name), 0);
}

export function positiveOf(attributes: Attributes, name: string, fallback?: number): number {
  const amount = amountOf(attributes, name, fallback);
  if (amount === 0) throw badValue(name, '0', 'a number above 0');
  return amount;
}

export function indexOf(attributes: Attributes, name: string, fallback?: number): number {
  const index = amountOf(attributes, name, fallback);
  if (!Number.isInteger(index)) throw badValue(name, String(index), 'a whole number');
  return index;
}

/** Seconds, `hh:mm:ss` or `d:hh:mm:ss`. */
export function timeOf(attributes: Attributes, name: string, fallbackS?: number): number {
  const value = attributes[name];
  if (!value?.includes(':')) return numberOf(attributes, name, fallbackS);
  if (!/^(\d{1,4}:){2,3}\d{1,4}(\.\d+)?$/.test(value)) throw badValue(name, value, 'seconds or hh:mm:ss');
  const fields = value.split(':').reverse();
  return fields.reduce((sumS, field, i) => sumS + Number(field) * SECONDS_PER_FIELD[i], 0);
}

export function isTrue(value: string | undefined): boolean {
  return value !== undefined && /^(true|1|yes|on|x)$/i.test(value);
}

export function wordsOf(list = ''): string[] {
  return list.match(/\S+/g) ?? [];
}

function coordinateAt(text: string, start: number, end: number): number {
  const coordinate = parseDecimal(text, start, end);
  if (Math.abs(coordinate) <= LARGEST) return coordinate;
  throw badValue('the shape', text, 'points such as "0,0 100,0"');
}

/** At least two points; heights are left out. */
export function parseShape(text: string): Point[] {
  return parsePlainShape(text, LARGEST) ?? parseAnyShape(text);
}

function parseAnyShape(text: string): Point[] {
  const shape: Point[] = [];
  for (let start = 0, end = 0; start < text.length; start = ++end) {
    let afterX = -1;
    let afterY = -1;
    for (let char; end < text.length && (char = text.charCodeAt(end)) > SPACE; end++) {
      if (char !== COMMA) continue;
      if (afterX < 0) afterX = end;
      else afterY = end;
    }
    if (end === start) continue;
    shape.push([
      coordinateAt(text, start, afterX),
      coordinateAt(text, afterX + 1, afterY < 0 ? end : afterY),
    ]);
  }
  if (shape.length === 0) throw badValue('the shape', text, 'points such as "0,0 100,0"');
  // A copy drops the spare room that pushing leaves.
  return shape.length === 1 ? [shape[0], shape[0]] : shape.slice();
}

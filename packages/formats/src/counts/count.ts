import { formatClock, type Notice, type Notices, SECONDS_PER_DAY } from '@cellway/base';
import type { Sheet, SheetOptions } from '../table/sheet.ts';

/** What one detector measured in one interval. Null is "not measured", which is never a zero. */
export interface Count {
  detector: string;
  /** By the local clock, from midnight of the set's date; past 86,400 on later days. */
  startS: number;
  minutes: number;
  count: number | null;
  speedKmh: number | null;
  /** From 0 to 1. */
  occupancy: number | null;
  /** The lorries and buses within the count, where a turning count tells classes apart. */
  heavy?: number;
  /** Why the count is doubtful, as `kind: reason`; several are joined by `; `. */
  flag?: string;
}

export interface CountSet {
  /** The first day, as `2006-10-03`. Absent where the counts have times of day only. */
  date?: string;
  /** By detector, in the order of their ids, then by time. */
  counts: Count[];
  /** They come from a simulator, whose loops neither die nor stick. */
  isSimulated?: boolean;
}

/** Where a detector is, as far as a table says. */
export interface DetectorSite {
  id: string;
  lon?: number;
  lat?: number;
  /** The direction of travel, clockwise from north. */
  bearingDeg?: number;
  link?: string;
  /** For a turning count: the link that the counted vehicles take after `link`. */
  toLink?: string;
  /** From the link's start or, below zero, from its end. */
  positionM?: number;
  /** How many lanes it spans. */
  lanes?: number;
  /** The agency's label for the one lane that it covers. */
  lane?: string;
  name?: string;
}

/** What was recognised, in words: a topic such as `layout` or `speed`, and the finding. */
export type Recognised = Record<string, string>;

export interface CountFile extends CountSet {
  recognised: Recognised;
  /** The places of detectors, where the file of counts gives them too. */
  sites: DetectorSite[];
  /** What was assumed or left out. */
  notices: Notice[];
}

/** A file of counts that gives them one detector at a time, so that a long one need never be held as objects. */
export interface CountSeries extends Omit<CountFile, 'counts'> {
  /** In order. */
  detectors: string[];
  /** In the order of time. */
  countsOf(detector: string): Count[];
  /** Some counts tell their heavy vehicles. */
  hasHeavy: boolean;
}

export type DateOrder = 'dmy' | 'mdy' | 'ymd';
export type SpeedUnit = 'kmh' | 'mph' | 'ms';

/** Each is a flag of `cellway counts`. A column is given by its heading or its number, from 1. */
export interface CountOptions extends Omit<SheetOptions, 'notices'> {
  detectorColumns?: readonly string[];
  dateColumn?: string;
  timeColumn?: string;
  /** Several columns are as many detectors. */
  countColumns?: readonly string[];
  speedColumn?: string;
  occupancyColumn?: string;
  /** Which end of its interval a time marks. */
  stamp?: 'start' | 'end';
  minutes?: number;
  /** The day of a file that has only times, as `2006-10-03`. */
  date?: string;
  dateOrder?: DateOrder;
  /** Such as `Europe/Paris`. Times with an offset or in UTC are moved to it. */
  timeZone?: string;
  /** Whether a figure is the vehicles in its interval or an hourly rate, or each row is one vehicle. */
  countUnit?: 'interval' | 'hour' | 'vehicle';
  /** Whether "North" in a turning count is the leg that traffic comes from, or where it heads. */
  legs?: 'from' | 'heading';
  /** Keeps only this period. Both are like `2024-01-31T08:00` or `2024-01-31`, or like `08:00` for each day. */
  period?: { from?: string; to?: string };
  speedUnit?: SpeedUnit;
  occupancyUnit?: 'share' | 'percent';
  /** Further values that mean "not measured". */
  missing?: readonly string[];
  /** Of coordinates that are not longitude and latitude, such as `EPSG:25830`. */
  projection?: string;
}

/** What every stage of reading one file shares. */
export interface Reading {
  file: string;
  options: CountOptions;
  notices: Notices;
  recognised: Recognised;
  /** All the sheets, whose other dates may show which figure is the day. */
  sheets?: readonly Sheet[];
}

/** Days from 1 January 1970 to a date written `2006-10-03`. */
export function dayNumber(date: string): number {
  return Date.parse(`${date}T00:00:00Z`) / 1000 / SECONDS_PER_DAY;
}

export function isDate(text: string): boolean {
  return Number.isInteger(dayNumber(text)) && formatClock(0, text).slice(0, 10) === text;
}

// SUMO's loop outputs, edge and lane data, turning counts, and its definitions of loops.
import { InputError, KMH_PER_MS, round, SECONDS_PER_DAY, SECONDS_PER_HOUR } from '@cellway/base';
import { groupBy } from '@cellway/network';
import { quoted } from '../text/names.ts';
import { readXml, type Attributes } from '../xml/read-xml.ts';
import { dayNumber, type Count, type DetectorSite, type Reading } from './count.ts';
import { orNull } from './intervals.ts';
import type { TableCounts } from './parts.ts';
import { addUp, type Measured } from './values.ts';

type Interval = Pick<Count, 'startS' | 'minutes'>;

const SECONDS_PER_PART = [1, 60, SECONDS_PER_HOUR, SECONDS_PER_DAY];
const LATEST_S = 1e9;

export function isXml(text: string): boolean {
  return /^\s*<[?!a-z]/i.test(text);
}

function required(attributes: Attributes, name: string): string {
  const text = attributes[name];
  if (text) return text;
  throw new InputError(`the attribute "${name}" is missing; add it, or write the file again with SUMO`);
}

/** The first of the attributes that is there; NaN for none, and for SUMO's -1. */
function figure(attributes: Attributes, ...names: string[]): number {
  const name = names.find((one) => attributes[one]);
  if (!name) return NaN;
  const value = Number(attributes[name]);
  if (Math.abs(value) < 1e15) return value < 0 ? NaN : value;
  throw new InputError(`${name} is ${quoted(attributes[name]!)}; give a number`);
}

/** Seconds, or SUMO's readable form `1:08:00:00`. */
function timeS(attributes: Attributes, name: string): number {
  const text = required(attributes, name);
  const parts = text.split(':').reverse();
  const seconds = parts.reduce((sum, part, at) => sum + Number(part) * SECONDS_PER_PART[at], 0);
  if (parts.length !== 2 && seconds >= 0 && seconds < LATEST_S) return seconds;
  throw new InputError(`${name} is ${quoted(text)}; give seconds, or a time like 08:00:00`);
}

function intervalOf(attributes: Attributes): Interval {
  const [startS, endS] = [timeS(attributes, 'begin'), timeS(attributes, 'end')];
  if (endS - startS < 0.01) throw new InputError('an interval has no length; put its end after its begin');
  return { startS, minutes: round((endS - startS) / 60, 4) };
}

function measured(attributes: Attributes, count: number): Measured {
  return {
    count,
    speedKmh: figure(attributes, 'speed', 'meanSpeed') * KMH_PER_MS,
    occupancy: figure(attributes, 'occupancy', 'meanOccupancy') / 100,
  };
}

/** Departing on an edge enters it, as in cellway's own results. */
function edgeMeasured(attributes: Attributes): Measured {
  const entered = figure(attributes, 'entered') + (figure(attributes, 'departed') || 0);
  return measured(attributes, attributes.count ? figure(attributes, 'count') : entered);
}

export function readSumoCounts(text: string, { file, options, recognised }: Reading): TableCounts {
  const counts: Count[] = [];
  const sites = new Map<string, DetectorSite>();
  const midnightS = options.date ? dayNumber(options.date) * SECONDS_PER_DAY : 0;
  let interval: Interval | undefined;
  let edge: { id: string; whole: Measured; lanes: Measured[] } | undefined;
  const add = (detector: string, { count, speedKmh, occupancy }: Measured, source: string): void => {
    recognised.count = source;
    counts.push({
      detector,
      startS: midnightS + interval!.startS,
      minutes: interval!.minutes,
      count: orNull(count, 3),
      speedKmh: count === 0 ? null : orNull(speedKmh, 2),
      occupancy: orNull(occupancy, 6),
    });
  };
  const open = (name: string, attributes: Attributes): void => {
    if (name === 'interval') interval = intervalOf(attributes);
    if (!interval) return;
    if (name === 'interval' && (attributes.nVehContrib ?? attributes.nVehEntered)) {
      const count = figure(attributes, 'nVehContrib', 'nVehEntered');
      add(required(attributes, 'id'), measured(attributes, count), 'the vehicles that passed each detector');
    } else if (name === 'edge') {
      edge = { id: required(attributes, 'id'), whole: edgeMeasured(attributes), lanes: [] };
    } else if (name === 'lane') {
      edge?.lanes.push(edgeMeasured(attributes));
    } else if (name === 'edgeRelation') {
      const [link, toLink] = [required(attributes, 'from'), required(attributes, 'to')];
      const id = `${link}>${toLink}`;
      sites.set(id, { id, link, toLink });
      add(id, measured(attributes, figure(attributes, 'count')), 'the vehicles that made each turn');
    }
  };
  const close = (name: string): void => {
    if (name === 'interval') interval = undefined;
    if (name !== 'edge' || !edge || !interval) return;
    const { id, whole, lanes } = edge;
    sites.set(id, { id, link: id });
    add(
      id,
      lanes.length > 0 ? addUp(lanes, 'lanes') : whole,
      'the vehicles that entered or started on each edge',
    );
  };
  readXml([new TextEncoder().encode(withoutDeclaration(text))], file, { open, close });
  if (!counts.some(({ count }) => count !== null)) {
    throw new InputError(
      `${file}: this XML holds no counts; give SUMO's loop output, edge data or edge relations with a count, or a table`,
    );
  }
  recognised.format = 'SUMO XML';
  const byDetector = groupBy(counts, ({ detector }) => [detector]);
  return {
    families: new Map([...byDetector.keys()].map((detector) => [detector, undefined])),
    partsOf: (detector) => byDetector.get(detector)!.map((count) => ({ ...count })),
    isDated: options.date !== undefined,
    isSimulated: true,
    sites: [...sites.values()],
  };
}

/** The text is already decoded, so the encoding that it declares no longer holds. */
function withoutDeclaration(text: string): string {
  return text.replace(/^\s*<\?xml[^>]*>/, '');
}

/** The loops that an additional file defines. A position below zero counts from the link's end. */
export function readSumoSites(text: string, { file, recognised }: Reading): DetectorSite[] {
  const sites: DetectorSite[] = [];
  readXml([new TextEncoder().encode(withoutDeclaration(text))], file, {
    open(name, attributes) {
      if (!/^(inductionLoop|e1Detector|detectorDefinition)$/.test(name)) return;
      const [, link, lane] = /^(.+)_(\d+)$/.exec(required(attributes, 'lane')) ?? [];
      const positionM = Number(required(attributes, 'pos'));
      if (!link || !Number.isFinite(positionM)) {
        throw new InputError('a loop has no usable place; give it a lane like "main_0" and a pos in metres');
      }
      sites.push({ id: required(attributes, 'id'), link, lane, positionM });
    },
  });
  if (sites.length === 0)
    throw new InputError(`${file}: this XML defines no inductionLoop; give one that does, or a table`);
  recognised.format = 'SUMO XML';
  return sites;
}

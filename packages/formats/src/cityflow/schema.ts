// CityFlow's three JSON files. Keys that change nothing here are passed over.
import { InputError } from '@cellway/base';
import { MOST_LANES } from '@cellway/network';
import * as z from 'zod';
import { toDotPath } from 'zod/v4/core';
import { type Files, joinChunks } from '../files.ts';
import { decodeText } from '../text/decode.ts';
import { quoted } from '../text/names.ts';

const LARGEST = 1e10;
const amount = z.number().min(0).max(LARGEST);
const positive = z.number().min(0.001).max(LARGEST);
const index = z.int().min(0);
const id = z.string().min(1);
const coordinate = z.number().min(-LARGEST).max(LARGEST);
const point = z.object({ x: coordinate, y: coordinate });

export const configSchema = z.object({
  dir: z.string().default(''),
  roadnetFile: id,
  flowFile: id,
  rlTrafficLight: z.boolean().default(false),
});

const road = z.object({
  id,
  startIntersection: id,
  endIntersection: id,
  points: z.array(point).min(2),
  lanes: z
    .array(z.object({ maxSpeed: positive }))
    .min(1)
    .max(MOST_LANES),
});

const roadLink = z.object({
  type: z.enum(['go_straight', 'turn_left', 'turn_right', 'turn_u']),
  startRoad: id,
  endRoad: id,
  laneLinks: z.array(
    z.object({ startLaneIndex: index, endLaneIndex: index, points: z.array(point).default([]) }),
  ),
});

const intersection = z.object({
  id,
  point,
  width: amount.default(0),
  virtual: z.boolean().default(false),
  roadLinks: z.array(roadLink).default([]),
  trafficLight: z
    .object({
      lightphases: z.array(z.object({ time: amount, availableRoadLinks: z.array(index) })).default([]),
    })
    .optional(),
});

export const roadnetSchema = z.object({ intersections: z.array(intersection), roads: z.array(road).min(1) });

export const flowsSchema = z.array(
  z.object({
    vehicle: z.object({
      length: positive,
      minGap: amount,
      maxSpeed: positive,
      usualPosAcc: positive.optional(),
      usualNegAcc: positive.optional(),
      maxNegAcc: positive.optional(),
      headwayTime: amount.optional(),
    }),
    route: z.array(id).min(1),
    interval: amount,
    startTime: amount.default(0),
    endTime: z.number().max(LARGEST).default(-1),
  }),
);

export type Road = z.output<typeof road>;
export type RoadLink = z.output<typeof roadLink>;
export type Intersection = z.output<typeof intersection>;
export type Roadnet = z.output<typeof roadnetSchema>;
export type FlowEntry = z.output<typeof flowsSchema>[number];

/** An engine's message gives the position, or ten characters to either side of it, or neither. */
function faultPosition(text: string, message: string): number {
  const position = /position (\d+)/.exec(message)?.[1];
  if (position) return Number(position);
  const [, cut, around] = /, (\.{3})?"([^]*)"(?:\.{3})? is not valid JSON$/.exec(message) ?? [];
  return around === undefined ? text.length : text.indexOf(around) + (cut ? 10 : 0);
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const at = Math.max(faultPosition(text, (error as Error).message), 0);
    const line = text.slice(0, at).split('\n').length;
    const fault =
      at < text.length ? `broken at ${quoted(text.slice(at, at + 20).split('\n')[0])}` : 'cut short';
    throw new InputError(`${path}, line ${line}: the JSON is ${fault}; correct it, or fetch the file again`);
  }
}

export function readJson<T>(files: Files, path: string, schema: z.ZodType<T>): T {
  const result = schema.safeParse(parseJson(decodeText(joinChunks(files.chunks(path)), path), path));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const place = toDotPath(issue.path) || 'the top level';
  throw new InputError(`${path}: ${place}: ${issue.message}; correct it to follow CityFlow's format`);
}

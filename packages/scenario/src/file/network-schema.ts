// The network file: GeoJSON with a line per link and a point per junction. A junction's connectors and
// conflicts are rows of values, as a city has some hundred thousand of them.
import { ALL_CLASSES, CONTROLS, MOST_LANES, ROAD_CLASSES, TURNS, VEHICLE_CLASSES } from '@cellway/network';
import * as z from 'zod';

export const NETWORK_VERSION = 1;

const metres = z.number().min(0).max(1e6);
const speedMs = z.number().positive().max(1000);
/** Loose, as a network may lie across the antimeridian; it catches a file saved in metres. */
const isInDegrees = ([lon, lat]: [number, number]): boolean => Math.abs(lon) <= 360 && Math.abs(lat) <= 360;
const NOT_DEGREES = 'give longitude and latitude in degrees; save the file in WGS 84';
const pair = z.tuple([z.number(), z.number()]);
const index = z.int().min(0);
/** Long runs of numbers are checked in one pass. */
const numbers = z.custom<number[]>(
  (value) => Array.isArray(value) && value.every(Number.isFinite),
  'give a list of numbers',
);
const line = z.custom<[number, number][]>(
  (value) =>
    Array.isArray(value) &&
    value.length > 1 &&
    value.every((place) => Number.isFinite(place?.[0] + place?.[1])),
  'give two or more positions',
);

const lane = z.object({
  allow: z.array(z.enum(VEHICLE_CLASSES)).optional(),
  arrows: z.array(z.enum(TURNS)).optional(),
  speedLimitMs: speedMs.optional(),
});

export const linkFeature = z.object({
  geometry: z.object({ coordinates: line.refine((places) => places.every(isInDegrees), NOT_DEGREES) }),
  properties: z.object({
    id: z.string(),
    from: z.string(),
    to: z.string(),
    lengthM: metres,
    speedLimitMs: speedMs,
    lanes: z.int().min(1).max(MOST_LANES),
    /** From the kerb outward, where any lane is out of the ordinary. */
    laneDetails: z.array(lane).optional(),
    roadClass: z.enum(ROAD_CLASSES),
    name: z.string().optional(),
    wayIds: numbers.optional(),
    reverse: z.string().optional(),
    ramp: z.boolean().optional(),
    roundabout: z.boolean().optional(),
    narrow: z.boolean().optional(),
    localOnly: z.array(z.enum(VEHICLE_CLASSES)).optional(),
    sign: z.enum(['stop', 'give-way']).optional(),
    slowdownProbability: z.number().min(0).max(0.99).optional(),
    freeSpeedMs: speedMs.optional(),
  }),
});

const connectorExtras = z.object({
  allow: z.int().min(0).max(ALL_CLASSES).optional(),
  stop: z.boolean().optional(),
  signal: z.string().optional(),
  group: index.optional(),
  waitAtM: metres.optional(),
});

/** Id, from link and lane, to link and lane, length, speed, turn, the shape in cm from the junction, the rest. */
const connector = z.tuple([
  z.string(),
  z.string(),
  index,
  z.string(),
  index,
  metres,
  speedMs,
  z.enum(TURNS),
  numbers,
  connectorExtras.optional(),
]);

/** Per conflict: the two connectors, the start and end of each one's zone in cm, 1 for a merge, and who yields. */
export const CONFLICT_VALUES = 8;
export const YIELDERS = ['none', 'first', 'second'] as const;

export const junctionFeature = z.object({
  geometry: z.object({ coordinates: pair.refine(isInDegrees, NOT_DEGREES) }),
  properties: z.object({
    id: z.string(),
    control: z.enum(CONTROLS),
    boundary: z.boolean().optional(),
    connectors: z.array(connector),
    conflicts: numbers,
  }),
});

export const networkHead = z.object({
  type: z.literal('FeatureCollection'),
  cellway: z.object({
    version: z.literal(NETWORK_VERSION),
    drivingSide: z.enum(['left', 'right']),
    projection: z
      .union([z.object({ origin: pair }), z.object({ proj: z.string(), offsetM: pair })])
      .optional(),
    turnOnRed: z.boolean().optional(),
    judgedAt: z.object({ date: z.iso.date().optional(), timeS: z.number().min(0) }).optional(),
    attribution: z.string().optional(),
    bannedPaths: z.array(
      z.object({ links: z.array(z.string()).min(2), classes: z.array(z.enum(VEHICLE_CLASSES)) }),
    ),
  }),
  features: z.custom<{ geometry?: { type?: unknown } }[]>(Array.isArray, 'give a list'),
});

export type LinkFeature = z.output<typeof linkFeature>;
export type JunctionFeature = z.output<typeof junctionFeature>;

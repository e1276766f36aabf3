import { MATRIX_ARRIVALS, MOST_TRIPS } from '@cellway/demand';
import { VEHICLE_CLASSES } from '@cellway/network';
import * as z from 'zod';
import { clock, duration, id, laneIndex, link, road, share, speedKmh } from './values.ts';

const position = z.union([z.number(), z.literal('random')]);
const period = { begin: clock.optional(), end: clock.optional() };
const type = id.optional().describe('a vehicle type or a mix');

const vehicleType = z
  .strictObject({
    id,
    class: z.enum(VEHICLE_CLASSES).default('car'),
    lengthM: z.number().min(0.1).max(200).optional(),
    standstillGapM: z.number().min(0).max(50).optional(),
    maxSpeedKmh: z.number().positive().optional(),
    speedFactor: z.number().min(0.1).max(5).optional(),
    speedDeviation: z.number().min(0).max(1).optional(),
    speedFactorRange: z
      .tuple([z.number().min(0), z.number().positive()])
      .refine(([least, greatest]) => least <= greatest, 'give the least factor first')
      .optional(),
    accelerationMs2: z.number().positive().optional(),
    brakingMs2: z.number().positive().optional(),
    emergencyBrakingMs2: z.number().positive().optional(),
    timeGapS: z.number().min(0).optional(),
    imperfection: z.number().min(0).max(1).optional(),
  })
  .refine(({ brakingMs2 = 0, emergencyBrakingMs2 = Infinity }) => emergencyBrakingMs2 >= brakingMs2, {
    path: ['emergencyBrakingMs2'],
    message: 'it is below brakingMs2; give at least as much',
  });

const stop = z.strictObject({
  link,
  positionM: z.number().min(0).optional().describe('at the coordinate, or halfway, unless given'),
  lane: laneIndex.optional(),
  duration: duration.optional(),
  until: clock.optional(),
  speedKmh: z.number().positive().optional().describe('makes it a waypoint, which is passed no faster'),
  fromM: z.number().min(0).optional().describe('where that speed begins to hold'),
});

const journey = {
  from: link.optional(),
  to: link.optional(),
  via: z.array(link).optional(),
  route: z
    .union([z.array(id).min(1), id])
    .optional()
    .describe('every link or the name of a route, in place of from and to'),
  departLane: z.union([laneIndex, z.enum(['best', 'first', 'random'])]).optional(),
  departPositionM: position.optional(),
  departSpeedKmh: z.union([z.literal(0), speedKmh, z.literal('max')]).optional(),
  arrivalPositionM: position.optional(),
  stops: z.array(stop).optional(),
  speedFactor: z.number().positive().optional().describe('in place of one drawn from the type'),
};

const profile = z
  .array(z.number().min(0))
  .max(10_000)
  .refine((weights) => weights.some((weight) => weight > 0), 'give a weight above 0')
  .optional()
  .describe('the relative rates in equal parts of the period, like [1, 3, 2]');

const zone = z.strictObject({
  id,
  road: road.optional(),
  area: z.boolean().default(false).describe('trips start and end anywhere along its links'),
  lon: z.number().min(-180).max(180).optional(),
  lat: z.number().min(-90).max(90).optional(),
});

const matrix = z.strictObject({
  id: id.optional(),
  file: z.string().optional().describe('a CSV file: a row per pair, or a matrix'),
  cells: z
    .array(z.tuple([id, id, z.number().min(0).max(MOST_TRIPS)]))
    .optional()
    .describe('origin, destination and trips'),
  type,
  ...period,
  profile,
  factor: z.number().min(0).max(1000).default(1),
  arrivals: z.enum(MATRIX_ARRIVALS).default('random'),
});

const line = z.strictObject({
  id,
  type,
  every: duration.pipe(z.number().min(1)).optional(),
  ...period,
  departures: z.array(clock).optional().describe('in place of every'),
  dwell: duration.default(20).describe('at a stop that names no duration'),
  ...journey,
});

const flow = z.strictObject({
  id: id.optional(),
  type,
  ...period,
  perHour: z.number().min(0).max(1e6),
  profile,
  arrivals: z.enum(['regular', 'poisson']).default('poisson'),
  count: z.int().min(0).optional().describe('it stops after so many trips'),
  ...journey,
  journeys: z.array(z.strictObject({ weight: z.number().min(0).default(1), ...journey })).optional(),
});

const target = z
  .strictObject({
    weight: z.number().positive().default(1),
    to: link.optional(),
    route: z.array(id).min(1).optional(),
    ends: z.literal(true).optional().describe('the trip ends at the sign'),
  })
  .refine(
    ({ to, route, ends }) => [to, route, ends].filter((part) => part !== undefined).length <= 1,
    'give only one of "to", "route" and "ends"',
  );

const diversion = z.strictObject({
  at: z.array(link).min(1).describe('the links on which drivers see the sign'),
  ...period,
  share: share.default(1),
  types: z.array(id).min(1).optional(),
  avoid: z.array(link).min(1).optional(),
  targets: z.array(target).min(1).optional(),
});

/** What may stand in the scenario file or in the file that it includes. */
export const demandLists = {
  types: z.array(vehicleType).default([]),
  mixes: z.record(z.string(), z.record(z.string(), z.number().min(0))).default({}),
  routes: z.array(z.strictObject({ id, links: z.array(id).min(1) })).default([]),
  generated: z.array(z.strictObject({ trips: z.int().min(0).max(MOST_TRIPS), ...period, type })).default([]),
  zoneFile: z.string().optional().describe('GeoJSON polygons or points'),
  zoneProperty: z.string().optional().describe("the one that holds a zone's id"),
  zones: z.array(zone).default([]),
  matrices: z.array(matrix).default([]).describe('origin-destination tables'),
  turnFile: z.string().optional().describe('a CSV file of turning shares or counts'),
  turns: z
    .array(z.strictObject({ from: link, shares: z.record(z.string(), z.number().min(0)) }))
    .default([])
    .describe('for the flows that have no "to": shares by turn or by the next link'),
  flows: z.array(flow).default([]),
  lines: z.array(line).default([]).describe('bus lines'),
  diversions: z.array(diversion).optional().describe('signs that send drivers another way'),
  tripFile: z.string().optional().describe('a CSV file with a row per trip'),
  trips: z.array(z.strictObject({ id: id.optional(), depart: clock, type, ...journey })).default([]),
};

export const demandSchema = z.strictObject({
  include: z.string().optional().describe('a JSON file with more types, flows and trips'),
  routing: z.enum(['in-advance', 'at-departure']).default('in-advance'),
  rerouting: share.default(0).describe('the share of drivers who look for a quicker way as they go'),
  maxDepartDelay: duration.optional().describe('a trip that waits longer to enter is given up'),
  ...demandLists,
});

export type DemandLists = z.output<z.ZodObject<typeof demandLists>>;
export type DemandText = z.input<typeof demandSchema>;
export type JourneyValues = z.output<z.ZodObject<typeof journey>>;
export type JourneyText = z.input<z.ZodObject<typeof journey>>;

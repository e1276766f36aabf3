import { InputError } from '@cellway/base';
import {
  CONTROLS,
  HEADINGS,
  MOST_LANES,
  ROAD_CONTROLS,
  SLIP_CONTROLS,
  VEHICLE_CLASSES,
} from '@cellway/network';
import * as z from 'zod';
import type { Change, Period } from '../changes/change.ts';
import { checked } from './documents.ts';
import { signalLists } from './signals-section.ts';
import {
  coordinate,
  id,
  laneIndex,
  link,
  road,
  settings,
  speedKmh,
  typedClock,
  writeClock,
} from './values.ts';

const period = { begin: typedClock.optional(), end: typedClock.optional() };

const lanes = z.array(laneIndex).min(1).optional().describe('from 0 at the kerb; all unless given');

const junction = z.union(
  [id, coordinate, z.array(id).min(2)],
  "give a junction's id, two streets like [High Street, Mill Road], or { lon: 8.69, lat: 49.41 }",
);

const atApproach = {
  link: road,
  junction: junction.optional().describe('where the link is a street: the junction that it leads to'),
  heading: z
    .enum(HEADINGS)
    .optional()
    .describe('where the link is a street: the way that traffic faces at the line'),
};
const bayLength = z.number().min(6).max(5000);
const bayLengths = z.union(
  [bayLength, z.array(bayLength).min(1)],
  'give metres from 6 to 5000, or a list with a length for each lane',
);
const point = z.tuple([z.number().min(-180).max(180), z.number().min(-90).max(90)]);
const perHour = z.number().min(0).max(1e5);

const streetEdits = [
  z.strictObject({
    kind: z.literal('approach'),
    ...atApproach,
    lanes: z
      .string()
      .regex(
        /^[ULTR]{1,4}(\|[ULTR]{1,4}){0,15}$/,
        'give the lanes from left to right, like "L|T|TR", of U, L, T and R',
      ),
    bayM: z.strictObject({ left: bayLengths.optional(), right: bayLengths.optional() }).optional(),
  }),
  z.strictObject({ kind: z.literal('slip-lane'), ...atApproach, control: z.enum(SLIP_CONTROLS).optional() }),
  z.strictObject({
    kind: z.literal('add-road'),
    name: id,
    path: z.array(point).min(2).describe('[lon, lat] points; an end on a road makes a junction there'),
    control: z.enum(ROAD_CONTROLS).optional().describe('stop unless given'),
    lanes: z.int().min(1).max(MOST_LANES).optional().describe('each way; 1 unless given'),
    speedKmh: speedKmh.optional().describe('30 unless given'),
    oneWay: z.boolean().optional(),
  }),
  z.strictObject({ kind: z.literal('remove-road'), road }),
  z.strictObject({ kind: z.literal('signs'), junction, stop: road.optional(), giveWay: road.optional() }),
  z.strictObject({
    kind: z.literal('roundabout'),
    junction,
    diameterM: z
      .number()
      .max(200)
      .optional()
      .describe('of the outer edge; 35 for one lane and 50 for two unless given'),
    lanes: z.int().min(1).max(3).optional(),
  }),
  z.strictObject({ kind: z.literal('signal-plan'), plan: signalLists.plans.unwrap().element }),
] as const;

const motorwayTools = [
  z.strictObject({
    kind: z.literal('ramp-meter'),
    ramp: link,
    beforeM: z
      .number()
      .min(10)
      .optional()
      .describe("from the line to the ramp's end; 150, or half the ramp, unless given"),
    watches: link
      .optional()
      .describe('the link whose occupancy it holds; the one after the merge unless given'),
    settings: settings.optional().describe("alinea's"),
  }),
  z.strictObject({
    kind: z.literal('variable-limit'),
    road,
    watches: link.describe('the link whose occupancy it holds'),
    settings: settings.optional(),
    ...period,
  }),
] as const;

const addedTraffic = [
  z.strictObject({
    kind: z.literal('growth'),
    percent: z.number().gt(-100).max(1000).describe('of the turning volumes'),
    years: z.int().min(0).max(100).optional().describe('it is compounded so often; once unless given'),
  }),
  z.strictObject({
    kind: z.literal('development'),
    name: id,
    road,
    inPerHour: perHour,
    outPerHour: perHour,
    distribution: z
      .array(z.strictObject({ road, toward: z.enum(HEADINGS).optional(), share: z.number().positive() }))
      .min(1),
    type: id.optional().describe('a vehicle type or a mix'),
  }),
] as const;

const change = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('close'),
    road,
    lanes,
    allow: z.array(z.enum(VEHICLE_CLASSES)).min(1).optional().describe('the classes that may still use it'),
    ...period,
  }),
  z.strictObject({ kind: z.literal('speed-limit'), road, speedKmh, lanes, ...period }),
  z.strictObject({ kind: z.literal('lanes'), road, count: z.int().min(1).max(MOST_LANES), ...period }),
  z.strictObject({
    kind: z.literal('reserve-lane'),
    road,
    lane: laneIndex.optional().describe('the one at the kerb unless given'),
    for: z.array(z.enum(VEHICLE_CLASSES)).min(1),
  }),
  z.strictObject({ kind: z.literal('ban-turn'), from: road, to: road, ...period }),
  z.strictObject({ kind: z.literal('control'), junction, control: z.enum(CONTROLS) }),
  z.strictObject({ kind: z.literal('scale-demand'), factor: z.number().min(0).max(1000), ...period }),
  ...streetEdits,
  ...motorwayTools,
  ...addedTraffic,
]);

export const changesSchema = z.array(change);

export function changeOf(values: z.output<typeof change>): Change {
  const { begin, end, ...rest } = values as typeof values & { begin?: number; end?: number };
  return {
    ...rest,
    ...(begin === undefined ? {} : { beginS: begin }),
    ...(end === undefined ? {} : { endS: end }),
  };
}

export function changeText(given: Change): z.input<typeof change> {
  const { beginS, endS, ...rest } = given as Change & Period;
  const [begin, end] = [beginS, endS].map((timeS) => (timeS === undefined ? undefined : writeClock(timeS)));
  return { ...rest, ...(begin === undefined ? {} : { begin }), ...(end === undefined ? {} : { end }) };
}

/** Holds a change from a program to the same rules as one from a file. */
export function checkChange(given: Change): void {
  const errorAt = (path: readonly PropertyKey[], problem: string): InputError =>
    new InputError(`${path.join('.')}: ${problem}`);
  checked({ value: changeText(given), errorAt }, change);
  const { beginS = 0, endS = Infinity } = given as Period;
  if (endS <= beginS) throw new InputError('it ends before it begins; give times of day, like 08:30');
}

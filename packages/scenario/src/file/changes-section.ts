import { InputError } from '@cellway/base';
import { CONTROLS, MOST_LANES, VEHICLE_CLASSES } from '@cellway/network';
import * as z from 'zod';
import type { Change, Period } from '../changes/change.ts';
import { checked } from './documents.ts';
import { coordinate, id, laneIndex, road, speedKmh, typedClock, writeClock } from './values.ts';

const period = { begin: typedClock.optional(), end: typedClock.optional() };

const junction = z.union(
  [id, coordinate, z.array(id).min(2)],
  "give a junction's id, two streets like [High Street, Mill Road], or { lon: 8.69, lat: 49.41 }",
);

const change = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('close'),
    road,
    lanes: z.array(laneIndex).min(1).optional().describe('from 0 at the kerb; all unless given'),
    ...period,
  }),
  z.strictObject({ kind: z.literal('speed-limit'), road, speedKmh, ...period }),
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
]);

export const changesSchema = z.array(change);

export function changeOf(values: z.output<typeof change>): Change {
  if (values.kind === 'control' || values.kind === 'reserve-lane') return values;
  const { begin, end, ...rest } = values;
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

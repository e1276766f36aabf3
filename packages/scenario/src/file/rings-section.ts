// A dual-ring controller in the scenario file, laid out as a timing sheet is.
import { OFFSET_MARKS, RECALLS } from '@cellway/signals';
import * as z from 'zod';
import { movements } from './movements-schema.ts';
import { duration, typedClock } from './values.ts';

const time = duration.pipe(z.number().positive('give a time above 0'));
const phaseNumber = z.int().min(1).max(255);
const metres = z.number().min(0).max(200);
const forceOff = z.enum(['fixed', 'floating']);

/** A movement, or a group of lights by its place in a state. */
export const ringMovements = z.array(
  z.union([z.strictObject({ group: z.int().min(0).max(999) }), movements]),
);

const loop = z.strictObject({
  for: ringMovements.optional().describe("the phase's movements unless given"),
  setbackM: metres.default(0),
  lengthM: metres,
  only: z.enum(['calls', 'extends']).optional(),
});

const phase = z.strictObject({
  phase: phaseNumber,
  protected: ringMovements.default([]),
  permitted: ringMovements.default([]).describe('they go, but give way'),
  min: time.optional(),
  max: time.optional().describe('the longest green, in place of split'),
  split: time.optional().describe('green, amber and all-red'),
  amber: duration.optional(),
  allRed: duration.optional(),
  passage: duration.optional(),
  reduce: z.strictObject({ after: duration, over: duration, to: duration }).optional(),
  recall: z.enum(RECALLS).optional(),
  dualEntry: z.boolean().optional(),
  forceOff: forceOff.optional(),
  locks: z.boolean().optional().describe('a call lasts until it is served'),
  walk: duration.optional(),
  dontWalk: duration.optional().describe("the flashing don't-walk"),
  walkCallsPerHour: z.number().min(0).max(100_000).optional(),
  loops: z.array(loop).optional().describe('one at the stop line unless given'),
});

const timing = {
  order: z
    .array(z.union([z.string(), z.number()]).transform(String))
    .optional()
    .describe('a line per ring, with | for a barrier, like "1 2 | 3 4"'),
  cycle: time.optional().describe('with none, the signal runs free'),
  offset: z.union([z.number(), duration]).optional(),
  offsetMarks: z.enum(OFFSET_MARKS).optional().describe('first-green unless given'),
  coordinated: z.array(phaseNumber).min(1).optional().describe('2 and 6 unless given'),
  yieldsLate: z.boolean().optional().describe('a call after the yield point is served if it still fits'),
};

const splits = z.record(z.string(), time).describe("by phase; the others keep the signal's own");

const pattern = z.strictObject({
  from: typedClock,
  ...timing,
  splits: splits.optional(),
});

export const ringsSchema = z.strictObject({
  ...timing,
  forceOff: forceOff.optional().describe('fixed unless given'),
  phases: z.array(phase).min(1).optional().describe('with none, the rings that the signal has are retimed'),
  splits: splits.optional(),
  patterns: z.array(pattern).optional().describe('other timings, each from its time of day on'),
});

export type RingsValues = z.output<typeof ringsSchema>;
export type RingsText = z.input<typeof ringsSchema>;
export type RingMovements = z.output<typeof ringMovements>;

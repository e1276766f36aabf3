// The kinds of value that a scenario file holds.
import { formatClock, InputError, LONGEST_S, parseClockS, parseDurationS } from '@cellway/base';
import * as z from 'zod';

/** Turns a parser's `InputError` into an issue at this place in the file. */
function parsedBy<In, Out>(parse: (value: In) => Out): (value: In, context: z.RefinementCtx) => Out {
  return (value, context) => {
    try {
      return parse(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', message: error.message });
      return z.NEVER;
    }
  };
}

const textOrNumber = z.union([z.string(), z.number()]);
const seconds = z.number().min(0).max(LONGEST_S);

export const id = textOrNumber.transform(String);

export const duration = textOrNumber
  .transform(parsedBy((value) => (typeof value === 'number' ? value : parseDurationS(value))))
  .pipe(seconds)
  .describe('like 90s, 15m or 1h');

export const clock = textOrNumber
  .transform(parsedBy((value) => (typeof value === 'number' ? value : parseClockS(value))))
  .pipe(seconds)
  .describe('a time of day like 08:00, or seconds from midnight');

/** For times that people type, where `8` or `8.30` would more likely mean the hour than seconds. */
export const typedClock = textOrNumber
  .refine((value) => !(Number(value) >= 1 && Number(value) <= 24), 'give a time of day like 08:30')
  .pipe(clock)
  .describe('a time of day like 08:00');

export const share = z.number().min(0).max(1);
export const speedKmh = z.number().min(1).max(540);
export const laneIndex = z.int().min(0).max(15);
export const settings = z.record(z.string(), z.union([z.number(), z.string(), z.boolean()]));

export const coordinate = z.strictObject({
  lon: z.number().min(-180).max(180),
  lat: z.number().min(-90).max(90),
  bearing: z.number().min(0).max(360).optional().describe('clockwise from north; both ways unless given'),
});

export const link = z.union([id, coordinate], "give a link's id, or { lon: 8.69, lat: 49.41, bearing: 90 }");

export const road = z.union(
  [id, coordinate, z.array(z.union([id, coordinate])).min(1)],
  "give a link's id, a street's name, { lon: 8.69, lat: 49.41 }, or a list of them",
);

export function writeClock(timeS: number): string | number {
  if (timeS < 60 && !Number.isInteger(timeS) && timeS >= 1) return `00:00:${timeS < 10 ? '0' : ''}${timeS}`;
  return Number.isInteger(timeS) && timeS < 1000 * 3600 ? formatClock(timeS).replace(/:00$/, '') : timeS;
}

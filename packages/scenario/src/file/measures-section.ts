import type { MeasurePlan } from '@cellway/measures';
import { formatDuration } from '@cellway/base';
import * as z from 'zod';
import { type Context, linkId } from './context.ts';
import { duration, id, link } from './values.ts';

export const measuresSchema = z.strictObject({
  warmUp: duration.optional().describe('left out of the measures; none unless given'),
  interval: duration.pipe(z.number().min(1)).optional().describe('of links and routes; 15m unless given'),
  routes: z
    .array(z.strictObject({ name: id, from: link, to: link, via: z.array(link).optional() }))
    .optional()
    .describe('their travel times are reported'),
});

export function measuresOf(
  { warmUp, interval, routes }: z.output<typeof measuresSchema>,
  context: Context,
): MeasurePlan {
  return {
    warmUpS: warmUp,
    intervalS: interval,
    routes: routes?.map(({ name, from, to, via }, i) => ({
      name,
      from: linkId(context, from, ['routes', i, 'from']),
      to: linkId(context, to, ['routes', i, 'to']),
      via: via?.map((one, k) => linkId(context, one, ['routes', i, 'via', k])),
    })),
  };
}

export function measuresText({ warmUpS, intervalS, routes }: MeasurePlan): z.input<typeof measuresSchema> {
  const [warmUp, interval] = [warmUpS, intervalS].map((s) => (s === undefined ? s : formatDuration(s)));
  return { warmUp, interval, routes };
}

import { HEADINGS, TURNS } from '@cellway/network';
import * as z from 'zod';
import { id } from './values.ts';

export const movements = z.preprocess(
  (value: string | number | object) => (typeof value === 'object' ? value : { from: value }),
  z.strictObject({
    from: id.optional().describe('a street, a link, or a name like NBL'),
    to: id.optional(),
    heading: z.enum(HEADINGS).optional().describe('the way that traffic faces at the line'),
    turn: z.enum(TURNS).optional(),
  }),
);

export type Movements = z.output<typeof movements>;

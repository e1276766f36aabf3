import type { Flow } from '@cellway/demand';
import { SECONDS_PER_HOUR } from '@cellway/base';

export const MORNING_S = 8 * SECONDS_PER_HOUR;

/** An hour's random arrivals from one link, shared among destinations by weight. */
export function morningFlow(
  id: string,
  from: string,
  perHour: number,
  destinations: [link: string, weight: number][],
): Flow {
  const journeys = destinations.map(([to, weight]) => ({ journey: { from, to }, weight }));
  return {
    id,
    type: 'town',
    beginS: MORNING_S,
    endS: MORNING_S + SECONDS_PER_HOUR,
    perHour,
    arrivals: 'poisson',
    journeys,
  };
}

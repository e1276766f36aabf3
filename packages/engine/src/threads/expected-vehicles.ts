import type { Departure } from '@cellway/demand';
import type { Link } from '@cellway/network';

/** About as long as a trip in a busy city. */
const TRIP_S = 900;
/** The length of lane for each vehicle, on a map that is as full as maps get. */
const CROWDED_M = 40;

/** Roughly the most that will be on the road at once: the trips of the busiest quarter of an hour, if they fit. */
export function expectedVehicles(
  departures: readonly Pick<Departure, 'departS'>[],
  links: readonly Pick<Link, 'lengthM' | 'lanes'>[],
): number {
  let most = 0;
  for (let first = 0, last = 0; last < departures.length; last++) {
    while (departures[last].departS - departures[first].departS >= TRIP_S) first++;
    most = Math.max(most, last - first + 1);
  }
  return Math.min(
    most,
    links.reduce((sum, { lengthM, lanes }) => sum + lengthM * lanes.length, 0) / CROWDED_M,
  );
}

import type { Outlook } from '@cellway/demand';
import type { Link } from '@cellway/network';

/** The length of lane for each vehicle, on a map that is as full as maps get. */
const CROWDED_M = 40;

/** Roughly the most that will be on the road at once: the trips of the busiest quarter of an hour, if they fit. */
export function expectedVehicles({ busiestQuarter }: Outlook, links: readonly Link[]): number {
  const laneM = links.reduce((sum, { lengthM, lanes }) => sum + lengthM * lanes.length, 0);
  return Math.min(busiestQuarter, laneM / CROWDED_M);
}

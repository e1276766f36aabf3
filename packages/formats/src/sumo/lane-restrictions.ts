import { LONGEST_S } from '@cellway/base';
import type { Link } from '@cellway/network';
import type { LaneRestriction } from '../imported.ts';

/** Files say "for ever" with a time beyond any run. */
export function endOrNever(endS: number): number | undefined {
  return endS < LONGEST_S ? endS : undefined;
}

/** Gathers what holds lane by lane into one restriction for each link, period and effect. */
export class LaneRestrictions {
  private readonly byEffect = new Map<
    string,
    { restriction: LaneRestriction; lanes: Set<number>; link: Link }
  >();

  add(restriction: LaneRestriction, link: Link, lanes: Iterable<number> = link.lanes.keys()): void {
    const key = JSON.stringify(restriction);
    const known = this.byEffect.get(key)?.lanes ?? [];
    this.byEffect.set(key, { restriction, link, lanes: new Set([...known, ...lanes]) });
  }

  list(): LaneRestriction[] {
    return Array.from(this.byEffect.values(), ({ restriction, lanes, link }) =>
      lanes.size === link.lanes.length
        ? restriction
        : { ...restriction, lanes: [...lanes].sort((a, b) => a - b) },
    );
  }
}

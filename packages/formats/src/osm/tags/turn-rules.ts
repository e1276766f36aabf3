// What a turn restriction forbids, and to whom.
import type { ClassMask } from '@cellway/network';
import type { Relation, Tags } from '../osm-data.ts';
import type { Conditions } from './conditions.ts';
import { Rules } from './rules.ts';
import { EMERGENCY, VEHICLES } from './vehicles.ts';

/** Older maps give the days and hours in tags of their own. */
function olderTimes({ day_on: dayOn, day_off: dayOff, hour_on: on, hour_off: off, time }: Tags): string {
  const [starts, ends] = [on, off].map((list) => list?.split(/ *[;,] *| - /) ?? []);
  const clock = (text: string): string => (/^\d+$/.test(text) ? `${text}:00` : text);
  const spans = starts.map((start, i) => (ends[i] ? `${clock(start)}-${clock(ends[i])}` : start));
  return `${[dayOn, dayOff].filter(Boolean).join('-')} ${time?.replaceAll(';', ',') ?? spans.join()}`.trim();
}

/** The tags as a map of today has them. */
function modernised(tags: Tags): Tags {
  const { restriction, ...others } = tags;
  const [mode, times] = [tags.type?.split(':')[1], olderTimes(tags)];
  const key = ['restriction', mode, times && 'conditional'].filter(Boolean).join(':');
  return restriction ? { [key]: times ? `${restriction} @ (${times})` : restriction, ...others } : tags;
}

/** The classes bound by a `no_` rule and by an `only_` rule. A class that is not simulated lifts no ban and sets none. */
export function turnRules(
  { id, tags }: Relation,
  conditions: Conditions,
): { no: ClassMask; only: ClassMask } {
  const rules = new Rules(id, modernised(tags), conditions);
  const excepted = (rules.now('except') ?? '').split(/[;,]/).map((word) => word.trim());
  const bound = { no: 0, only: 0 };
  for (const vehicle of VEHICLES) {
    if (vehicle.bit === EMERGENCY.bit || excepted.some((mode) => mode !== '' && vehicle.modes.includes(mode)))
      continue;
    const kind = /^(no|only)_(?!.*_on_red$)/.exec(rules.find('restriction', { vehicle })?.value ?? '')?.[1];
    if (kind) bound[kind as keyof typeof bound] |= vehicle.bit;
  }
  return bound;
}

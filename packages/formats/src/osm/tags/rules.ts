// A tag's key names a topic, and may narrow it to a mode, a direction, lanes and conditions: `maxspeed:hgv:forward`.
import type { Conditions, Driver } from './conditions.ts';
import { CAR, MODES } from './vehicles.ts';

export type Tags = Record<string, string | undefined>;
export type Direction = 'forward' | 'backward';
/** `changing` is a road whose one direction depends on a time that the map does not give. */
export type Flow = Direction | 'both' | 'changing';

interface Key {
  topic: string;
  mode: string;
  direction?: Direction;
  perLane: boolean;
  isConditional: boolean;
}

export interface Rule extends Key {
  value: string;
}

/** Where on a road a rule is asked for. */
export interface Place {
  direction?: Direction;
  /** Picks the lane's entry from a list, if the list is this direction's and fits it. */
  lane?: (entries: string[], listed?: Direction) => string | undefined;
}

const TOPIC =
  /^(access|oneway|restriction|maxspeed|max(gc)?weight(rating)?|maxaxleload|max(height|width|length)(:physical)?)$/;
const QUALIFIERS = ['forward', 'backward', 'lanes', 'conditional'];
const MOST_KNOWN_KEYS = 10_000;
const knownKeys = new Map<string, Key | null>();

/** Mappers put a key's words in any order. */
function parseKey(text: string): Key | null {
  const words = text.split(':');
  const modes = words.filter((word) => word !== '' && MODES.has(word));
  const topic =
    words.filter((word) => !modes.includes(word) && !QUALIFIERS.includes(word)).join(':') ||
    (modes[0] && 'access');
  if (words[0] === 'lanes' || modes.length > 1 || !TOPIC.test(topic)) return null;
  const direction = words.find((word) => word === 'forward' || word === 'backward');
  return {
    topic,
    mode: modes[0] ?? '',
    direction,
    perLane: words.includes('lanes'),
    isConditional: words.includes('conditional'),
  };
}

function keyOf(text: string): Key | null {
  let key = knownKeys.get(text);
  if (key !== undefined) return key;
  if (knownKeys.size > MOST_KNOWN_KEYS) knownKeys.clear();
  knownKeys.set(text, (key = parseKey(text)));
  return key;
}

const weightOf = ({ direction, isConditional }: Key): number => (direction ? 2 : 0) + Number(isConditional);

/** The tags of a way, a node or a relation, as they hold at the map's moment. */
export class Rules {
  /** Within one mode, a direction outranks none, and then a condition outranks none. */
  readonly all: Rule[] = [];

  constructor(
    readonly id: number | string,
    readonly tags: Tags,
    private readonly conditions: Conditions,
  ) {
    for (const text in tags) {
      const key = keyOf(text);
      const value = tags[text]?.trim();
      if (key && value) this.all.push({ value, ...key });
    }
    if (this.all.length > 1) this.all.sort((a, b) => weightOf(b) - weightOf(a));
  }

  /** A tag by its exact key, or what its conditional twin makes of it. */
  now(key: string): string | undefined {
    const conditional = this.tags[`${key}:conditional`];
    return (conditional && this.conditions.valueOf(conditional, { vehicle: CAR }, this.id)) || this.tags[key];
  }

  /** The rule that decides: that of the most particular mode which has one. With a lane, only lists are read. */
  find(topic: string, driver: Driver, place: Place = {}, modes = driver.vehicle.modes): Rule | undefined {
    for (const mode of modes) {
      for (const rule of this.all) {
        if (rule.topic !== topic || rule.mode !== mode || rule.perLane !== (place.lane !== undefined))
          continue;
        if (rule.direction && rule.direction !== place.direction) continue;
        const value = this.valueOf(rule, driver, place);
        if (value) return value === rule.value ? rule : { ...rule, value };
      }
    }
    return undefined;
  }

  private valueOf(
    { value, isConditional, direction }: Rule,
    driver: Driver,
    { lane }: Place,
  ): string | undefined {
    const judged = (text?: string): string | undefined =>
      text && isConditional ? this.conditions.valueOf(text, driver, this.id) : text;
    if (!lane) return judged(value);
    // The condition follows either the whole list, or each lane's own entry.
    if (!/@[^;]*\|/.test(value)) return lane(judged(value)?.split('|') ?? [], direction)?.trim();
    const entry = lane(value.split('|'), direction);
    return entry?.includes('@') ? judged(entry) : undefined;
  }
}

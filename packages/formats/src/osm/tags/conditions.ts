// Values that hold only at times, or only for some: `no @ (Mo-Fr 07:00-09:00 AND weight>7.5); yes @ delivery`.
import { formatClock, type Notices } from '@cellway/base';
import type { Moment } from '@cellway/network';
import { holdsAt } from './opening-hours.ts';
import { amountOf, MODES, type Size, type Vehicle } from './vehicles.ts';

/** Who asks. */
export interface Driver {
  vehicle: Vehicle;
  /** The trip starts or ends here. */
  isLocal?: boolean;
}

export const LOCAL_PURPOSES = [
  'destination',
  'delivery',
  'customers',
  'customer',
  'residents',
  'resident',
  'permit',
  'visitors',
];

/** Weather, loads and drivers that are not simulated. */
const NEVER =
  /^(wet|rain|snow|ice|fog|flood\w*|winter|summer|flashing|children\w*|disabled|doctor|private|permit_holder|hazmat.*|trailer|caravan|taxi|bicycle|moped|motorcycle|agricultural|forestry|(occupants|stay|fuel|wheels)\b.*)$/;

interface Clause {
  value: string;
  conditions: string[];
}

/** A semicolon starts a clause only outside brackets, and only if a value of its own follows. */
function clausesOf(text: string): Clause[] {
  return text.split(/;(?![^(]*\))(?=[^;@]*@)/).map((clause) => {
    const [value, condition = ''] = clause.split('@');
    const conditions = condition.replace(/[()]/g, ' ').split(/\sand\s/i);
    return { value: value.trim(), conditions: conditions.map((one) => one.trim().toLowerCase()) };
  });
}

function compareSize(condition: string, size: Size): boolean | undefined {
  const match = /^(?:max)?(weight|axleload|height|width|length)(?:rating)? ?([<>]=?|=) ?(.+)$/.exec(
    condition,
  );
  const bound = match && amountOf(match[3]);
  if (!bound) return undefined;
  const own = size[match[1] as keyof Size];
  return match[2].includes(own < bound ? '<' : own > bound ? '>' : '=');
}

/** Judges a map's conditions at one moment, and reports them. */
export class Conditions {
  private readonly clauses = new Map<string, Clause[]>();
  private readonly times = new Map<string, boolean | undefined>();
  private readonly noted = new Set<string>();

  constructor(
    private readonly moment: Moment,
    private readonly notices: Notices,
  ) {}

  /** The moment, once anything has depended on it. */
  get judgedAt(): Moment | undefined {
    return [...this.times.values()].some((holds) => holds !== undefined) ? this.moment : undefined;
  }

  /** The last of a tag's values whose conditions all hold. `owner` is the id of what has the tag. */
  valueOf(text: string, driver: Driver, owner: number | string): string | undefined {
    if (!this.clauses.has(text)) this.clauses.set(text, clausesOf(text));
    return this.clauses
      .get(text)!
      .findLast(({ conditions }) => conditions.every((one) => this.holds(one, driver, owner)))?.value;
  }

  private holds(condition: string, { vehicle, isLocal = false }: Driver, owner: number | string): boolean {
    if (LOCAL_PURPOSES.includes(condition)) return isLocal;
    if (condition !== '' && MODES.has(condition)) return vehicle.modes.includes(condition);
    if (NEVER.test(condition)) return false;
    return compareSize(condition, vehicle.size) ?? this.holdsNow(condition, owner);
  }

  private holdsNow(condition: string, owner: number | string): boolean {
    const { moment, times, noted } = this;
    if (!times.has(condition)) times.set(condition, holdsAt(condition, moment));
    const holds = times.get(condition);
    const key = `${owner} ${holds === undefined}`;
    if (!noted.has(key))
      this.notices.add(
        holds === undefined ? 'conditions that cannot be read, taken not to hold' : this.judged(),
        owner,
      );
    noted.add(key);
    return holds ?? false;
  }

  private judged(): string {
    const { date, timeS } = this.moment;
    const clock = formatClock(timeS, date).slice(0, -3).replace('T', ' ');
    return `roads and turns whose rules change with the time, taken as at ${clock}${date ? '' : ' on a weekday'}`;
  }
}

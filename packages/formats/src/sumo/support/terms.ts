// How the table of SUMO's names is written, and looked up.
import { wordsOf } from '../attributes.ts';

export const STATES = ['honoured', 'harmless', 'named'] as const;
export type State = (typeof STATES)[number];

/**
 * Names by state, with spaces between. `*` stands for any text. Among the named, `a=1|2` is harmless with those
 * values; among the honoured, `a!1|2` is named with them.
 */
export type Terms = Partial<Record<State, string>>;

export interface Term {
  name: string;
  state: State;
  /** The values with which it has another state. */
  exceptions: string[];
}

export function termsOf(terms: Terms): Term[] {
  return STATES.flatMap((state) =>
    wordsOf(terms[state]).map((word) => {
      const [name, values] = word.split(/[=!]/) as [string, string?];
      return { name, state, exceptions: values?.split('|') ?? [] };
    }),
  );
}

function patternOf(name: string): RegExp {
  return new RegExp(`^${name.replaceAll('.', '\\.').replaceAll('*', '.*')}$`);
}

function isSameValue(given: string, listed: string): boolean {
  if (listed === 'false') return /^(false|0|no|off|-|f)$/i.test(given);
  return given === listed || Number(given) === Number(listed);
}

export class TermIndex {
  private readonly byName: Map<string, Term>;
  private readonly families: [RegExp, Term][];

  constructor(terms: Terms) {
    const all = termsOf(terms);
    this.byName = new Map(all.map((term) => [term.name, term]));
    this.families = all.filter(({ name }) => name.includes('*')).map((term) => [patternOf(term.name), term]);
  }

  /** A name's own entry goes before its family's. */
  find(name: string): Term | undefined {
    return this.byName.get(name) ?? this.families.find(([pattern]) => pattern.test(name))?.[1];
  }

  /** What a warning calls it; nothing if it needs none. A name that the table lacks is always named. */
  warningFor(name: string, value: string): string | undefined {
    const term = this.find(name);
    if (!term) return name;
    if (term.exceptions.length === 0) return term.state === 'named' ? name : undefined;
    const isException = term.exceptions.some((listed) => isSameValue(value, listed));
    if (term.state === 'named') return isException ? undefined : name;
    return isException ? `${name}="${value}"` : undefined;
  }
}

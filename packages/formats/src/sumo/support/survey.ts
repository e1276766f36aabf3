// Holds what a file says against the table, so that nothing that changes traffic is passed over without a word.
import { quoted } from '../../text/names.ts';
import type { Attributes } from '../../xml/read-xml.ts';
import { wordsOf } from '../attributes.ts';
import type { Omissions } from '../omissions.ts';
import { HARMLESS_ELEMENTS, HONOURED_ELEMENTS, NAMED_ELEMENTS, PARAMETERS } from './elements.ts';
import { OPTIONS } from './options.ts';
import { STATES, TermIndex } from './terms.ts';

function byElement<T>(table: Record<string, T>): [string, T][] {
  return Object.entries(table).flatMap(([names, value]) =>
    wordsOf(names).map((name): [string, T] => [name, value]),
  );
}

const attributeIndexes = new Map(
  byElement(HONOURED_ELEMENTS).map(([name, terms]) => [name, new TermIndex(terms)]),
);
const nouns = new Map(byElement(NAMED_ELEMENTS));
const harmless = new Set(wordsOf(HARMLESS_ELEMENTS));
const parameters = new TermIndex(PARAMETERS);

export const optionIndex = new TermIndex(
  Object.fromEntries(
    STATES.map((state) => [
      state,
      Object.values(OPTIONS)
        .map((terms) => terms[state] ?? '')
        .join(' '),
    ]),
  ),
);

/** Undefined unless the element is honoured. */
export function attributeIndex(element: string): TermIndex | undefined {
  return (
    attributeIndexes.get(element) ??
    (element.startsWith('carFollowing-') ? attributeIndexes.get('carFollowing-*') : undefined)
  );
}

export function isPassedOver(element: string): boolean {
  return harmless.has(element) || nouns.has(element);
}

export class Survey {
  /** The open `tlLogic` is one whose parameters SUMO reads and cellway does not. */
  private isTuned = false;

  constructor(private readonly omissions: Omissions) {}

  /** Counts what is not honoured, and says whether the element is to be read. */
  admit(element: string, attributes: Attributes): boolean {
    const index = attributeIndex(element);
    if (!index) {
      this.passOver(element, attributes);
      return false;
    }
    if (element !== 'phase')
      this.isTuned = element === 'tlLogic' && /^(actuated|delay_based)$/.test(attributes.type ?? '');
    if (element.startsWith('carFollowing-') && element !== 'carFollowing-Krauss')
      this.omissions.addSetting(element);
    for (const name in attributes) {
      const value = attributes[name];
      const warning = value ? index.warningFor(name, value) : undefined;
      if (warning) this.omissions.addSetting(`${element} ${warning}`);
    }
    return true;
  }

  private passOver(element: string, { key = '', value = '' }: Attributes): void {
    if (!harmless.has(element))
      return this.omissions.add(nouns.get(element) ?? `${quoted(element)} elements`);
    if (element !== 'param') return void (this.isTuned = false);
    const isNamed = this.isTuned
      ? !/^(show-detectors|file|freq)$/.test(key)
      : parameters.find(key) && parameters.warningFor(key, value);
    if (isNamed) this.omissions.addSetting(`param ${quoted(key)}`);
  }
}

// A city's SUMO files are 100 MB of tags, where a parser that checks every character (saxes) took a third of
// the loading time. This one jumps between delimiters with `indexOf`, and reuses the names it has met.
import { InputError } from '@cellway/base';
import { quoted } from '../text/names.ts';
import { resolveEntities } from './entities.ts';
import { TagPattern } from './tag-pattern.ts';

export type Attributes = Record<string, string | undefined>;

/** An `InputError` that a handler throws gets the file and line put before it. */
export interface XmlHandler {
  /** The root has depth 0. */
  open(name: string, attributes: Attributes, depth: number): void;
  close?(name: string, depth: number): void;
  /** Text between two tags, which may come in pieces. */
  text?(text: string): void;
}

/** A name, with the names that have come after it in a tag. */
interface KnownName {
  name: string;
  followers: KnownName[];
  /** The attribute before it. */
  before: KnownName | undefined;
  /** Of an element that is remembered. */
  pattern?: TagPattern;
  /** The element's pattern has met a tag that ends with this name. */
  isLearnt?: boolean;
}

const MOST_DEPTH = 64;
const MOST_ATTRIBUTES = 256;
const MOST_FOLLOWERS = 16;
const MOST_KNOWN_NAMES = 4096;
const NAME = /^[\p{L}_:][\p{L}\p{M}\p{N}_:.·-]*$/u;
/** In place of a position: the text ends before the piece does. */
const UNFINISHED = -1;

const enum Char {
  Space = 32,
  Bang = 33,
  Quote = 34,
  Apostrophe = 39,
  Slash = 47,
  Equals = 61,
  Greater = 62,
  Question = 63,
}

function brokenXml(fault: string): InputError {
  return new InputError(`the XML is broken or cut short (${fault}); fetch or save the file again`);
}

function endsName(char: number): boolean {
  return char <= Char.Space || char === Char.Equals || char === Char.Greater || char === Char.Slash;
}

function skipSpace(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) <= Char.Space) at++;
  return at;
}

function hasNameAt(text: string, at: number, name: string): boolean {
  const end = at + name.length;
  if (end >= text.length) return false;
  for (let i = 0; i < name.length; i++) if (text.charCodeAt(at + i) !== name.charCodeAt(i)) return false;
  return endsName(text.charCodeAt(end));
}

function countLines(text: string, end: number): number {
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}

export class XmlScanner {
  private text = '';
  /** The start of the piece being read. */
  private at = 0;
  private linesBefore = 0;
  private hasEntities = false;
  private hasRoot = false;
  private readonly openNames: string[] = [];
  private readonly elements: KnownName = { name: '', followers: [], before: undefined };
  private knownNames = 0;

  constructor(private readonly handler: XmlHandler) {}

  get line(): number {
    return 1 + this.linesBefore + countLines(this.text, this.at);
  }

  /** Characters that wait for the end of their tag, comment or text. */
  get pendingLength(): number {
    return this.text.length - this.at;
  }

  write(more: string): void {
    this.linesBefore += countLines(this.text, this.at);
    // Joining gives a flat string, which is quicker to index than a sum of two.
    const text = (this.text = [this.text.slice(this.at), more].join(''));
    this.at = 0;
    this.hasEntities = text.includes('&');
    for (let start = text.indexOf('<'); start >= 0; start = text.indexOf('<', this.at)) {
      this.readText(start);
      const end = start + 1 < text.length ? this.readMarkup(text, start) : UNFINISHED;
      if (end === UNFINISHED) return;
      this.at = end;
    }
  }

  end(): void {
    if (this.text.includes('<', this.at)) throw brokenXml('it ends inside a tag');
    if (this.openNames.length > 0) throw brokenXml(`${quoted(this.openNames.at(-1)!)} is not closed`);
    this.readText(this.text.length);
    if (!this.hasRoot) throw brokenXml('it has no element');
  }

  private readText(end: number): void {
    if (this.openNames.length === 0) {
      this.at = Math.min(skipSpace(this.text, this.at), end);
      if (this.at < end) throw brokenXml('there is text outside the root element');
    } else if (this.handler.text && this.at < end) {
      this.handler.text(resolveEntities(this.text.slice(this.at, end).replace(/\r\n?/g, '\n')));
    }
    this.at = end;
  }

  private readMarkup(text: string, start: number): number {
    const char = text.charCodeAt(start + 1);
    if (char === Char.Slash) return this.readEndTag(text, start + 2);
    if (char === Char.Question) return this.after('?>', start + 2);
    return char === Char.Bang ? this.readDeclaration(text, start) : this.readStartTag(text, start + 1);
  }

  private after(delimiter: string, from: number): number {
    const at = this.text.indexOf(delimiter, from);
    return at < 0 ? UNFINISHED : at + delimiter.length;
  }

  private readDeclaration(text: string, start: number): number {
    if (text.startsWith('<!--', start)) return this.after('-->', start + 4);
    if (text.startsWith('<![CDATA[', start)) {
      const end = this.after(']]>', start);
      if (end !== UNFINISHED) this.handler.text?.(text.slice(start + 9, end - 3));
      return end;
    }
    let end = this.after('>', start);
    if (end === UNFINISHED) return end;
    if (!text.startsWith('<!DOCTYPE', start) || this.hasRoot) throw brokenXml('a stray "<!"');
    if (text.slice(start, end).includes('[')) {
      const closing = /\]\s*>/.exec(text.slice(start));
      end = closing ? start + closing.index + closing[0].length : UNFINISHED;
    }
    if (end !== UNFINISHED && text.slice(start, end).includes('<!ENTITY'))
      throw new InputError('it defines entities, which are not read; remove its DOCTYPE');
    return end;
  }

  private readEndTag(text: string, at: number): number {
    const end = this.after('>', at);
    if (end === UNFINISHED) return end;
    const name = this.openNames.pop();
    if (name === undefined || !hasNameAt(text, at, name) || skipSpace(text, at + name.length) !== end - 1)
      throw brokenXml(`${quoted(text.slice(at, end - 1))} is closed out of turn`);
    this.handler.close?.(name, this.openNames.length);
    return end;
  }

  private readStartTag(text: string, at: number): number {
    const element = this.nameAt(text, at, this.elements);
    if (!element) return UNFINISHED;
    at += element.name.length;
    const match = element.pattern?.match(text, at);
    if (!match) return this.readAnyAttributes(text, at, element);
    const attributes = this.attributesOf(match, element.pattern!.names);
    return this.finishStartTag(element.name, attributes, at + match[0].length);
  }

  private attributesOf(match: RegExpExecArray, names: readonly string[]): Attributes {
    const attributes: Attributes = {};
    for (let i = 0; i < names.length; i++) {
      const value = match[i + 1];
      if (value !== undefined) attributes[names[i]] = this.hasEntities ? resolveEntities(value) : value;
    }
    return attributes;
  }

  private readAnyAttributes(text: string, at: number, element: KnownName): number {
    const attributes: Attributes = {};
    for (let last: KnownName | undefined = element; ;) {
      at = skipSpace(text, at);
      if (at === text.length) return UNFINISHED;
      const char = text.charCodeAt(at);
      if (char === Char.Greater || char === Char.Slash) {
        if (!last.isLearnt) element.pattern?.learn(Object.keys(attributes));
        last.isLearnt = true;
        return this.finishStartTag(element.name, attributes, at);
      }
      last = this.nameAt(text, at, last);
      if (!last) return UNFINISHED;
      at = this.readValue(text, at + last.name.length, last.name, attributes);
      if (at === UNFINISHED) return at;
    }
  }

  private readValue(text: string, at: number, name: string, attributes: Attributes): number {
    const equals = skipSpace(text, at);
    const opening = skipSpace(text, equals + 1);
    if (opening >= text.length) return UNFINISHED;
    const quote = text.charCodeAt(opening);
    if (text.charCodeAt(equals) !== Char.Equals || (quote !== Char.Quote && quote !== Char.Apostrophe))
      throw brokenXml(`the attribute ${quoted(name)} has no value in quotes`);
    const closing = text.indexOf(quote === Char.Quote ? '"' : "'", opening + 1);
    if (closing < 0) return UNFINISHED;
    const value = text.slice(opening + 1, closing);
    attributes[name] = this.hasEntities ? resolveEntities(value) : value;
    return closing + 1;
  }

  private finishStartTag(name: string, attributes: Attributes, at: number): number {
    const isEmpty = this.text.charCodeAt(at) === Char.Slash;
    const end = isEmpty ? at + 2 : at + 1;
    if (end > this.text.length) return UNFINISHED;
    if (this.text.charCodeAt(end - 1) !== Char.Greater) throw brokenXml('a stray "/" in a tag');
    const depth = this.openNames.length;
    if (depth === MOST_DEPTH)
      throw new InputError(`elements nest more than ${MOST_DEPTH} deep; check where it came from`);
    if (depth === 0 && this.hasRoot) throw brokenXml('there is a second root element');
    this.hasRoot = true;
    this.handler.open(name, attributes, depth);
    if (isEmpty) this.handler.close?.(name, depth);
    else this.openNames.push(name);
    return end;
  }

  /** Undefined if the text ends first. */
  private nameAt(text: string, at: number, before: KnownName): KnownName | undefined {
    const { followers } = before;
    for (let i = 0; i < followers.length; i++)
      if (hasNameAt(text, at, followers[i].name)) return followers[i];
    let end = at;
    while (end < text.length && !endsName(text.charCodeAt(end))) end++;
    return end === text.length ? undefined : this.learnName(text.slice(at, end), before);
  }

  private learnName(name: string, before: KnownName): KnownName {
    if (!NAME.test(name)) throw brokenXml(`${quoted(name)} is not a name`);
    let count = 0;
    for (let earlier = before; earlier.before?.before; earlier = earlier.before) {
      if (earlier.name === name) throw brokenXml(`the attribute ${quoted(name)} is given twice`);
      if (++count === MOST_ATTRIBUTES) throw brokenXml(`a tag has over ${MOST_ATTRIBUTES} attributes`);
    }
    // A property's key is interned, so handlers compare it with their own names by address.
    const key = Object.keys({ [name]: 0 })[0];
    const isKept = before.followers.length < MOST_FOLLOWERS && this.knownNames++ < MOST_KNOWN_NAMES;
    const pattern = isKept && before === this.elements ? new TagPattern() : undefined;
    const known = { name: key, followers: [], before, pattern, isLearnt: false };
    if (isKept) before.followers.push(known);
    return known;
  }
}

const MOST_NAMES = 32;

/**
 * The attributes that an element has had, as a regular expression. Programs write them in one order, with single
 * spaces and double quotes, and one native match reads such a tag about twice as fast as the scanner.
 */
export class TagPattern {
  /** In the order of the match's groups. */
  readonly names: string[] = [];
  private expression: RegExp | undefined;

  /** From the end of the element's name up to the tag's closing `>` or `/`. */
  match(text: string, at: number): RegExpExecArray | null {
    if (!this.expression) return null;
    this.expression.lastIndex = at;
    return this.expression.exec(text);
  }

  /** Takes in a tag's attribute names, which must be valid. A new one goes after the one before it. */
  learn(names: readonly string[]): void {
    const knownCount = this.names.length;
    let place = 0;
    for (const name of names) {
      const known = this.names.indexOf(name);
      if (known >= 0) place = known + 1;
      else if (this.names.length < MOST_NAMES) this.names.splice(place++, 0, name);
    }
    if (this.names.length === knownCount) return;
    const groups = this.names.map((name) => `(?: ${name.replaceAll('.', '\\.')}="([^"]*)")?`);
    this.expression = new RegExp(`${groups.join('')} ?(?=[/>])`, 'y');
  }
}

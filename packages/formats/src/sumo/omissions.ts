import type { Notices } from '@cellway/base';

/** A damaged or foreign file may have any number of unknown names. */
const MOST_KINDS = 200;

function count(counts: Map<string, number>, kind: string, more: number): void {
  const key = counts.size < MOST_KINDS || counts.has(kind) ? kind : 'others';
  if (more > 0) counts.set(key, (counts.get(key) ?? 0) + more);
}

function listed(counts: Map<string, number>): string {
  return Array.from(counts, ([kind, number]) => `${kind} (${number})`).join(', ');
}

/** Counts what a scenario holds and cellway leaves out, for a warning each about options, attributes and things. */
export class Omissions {
  private readonly things = new Map<string, number>();
  private readonly settings = new Map<string, number>();
  private readonly options = new Map<string, number>();

  add(kind: string, number = 1): void {
    count(this.things, kind, number);
  }

  addSetting(name: string): void {
    count(this.settings, name, 1);
  }

  addOption(name: string): void {
    count(this.options, name, 1);
  }

  report(notices: Notices): void {
    const { options, settings, things } = this;
    if (options.size > 0) notices.add(`options that are not honoured: ${[...options.keys()].join(', ')}`);
    if (settings.size > 0) notices.add(`attributes that are not honoured: ${listed(settings)}`);
    if (things.size > 0) notices.add(`not simulated: ${listed(things)}`);
  }
}

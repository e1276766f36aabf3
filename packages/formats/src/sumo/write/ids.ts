import type { Notices } from '@cellway/base';

/** SUMO's lists are split at spaces, it refuses these signs, and a leading colon marks its internal edges. */
const REFUSED = /^:|[\s\p{Cc}|\\'";,<>&]/gu;

/** The ids of one kind of thing, as SUMO accepts them. Most stay as they are. */
export class Ids {
  private readonly renamed = new Map<string, string>();

  constructor(ids: readonly string[], notices: Notices) {
    const taken = new Set(ids);
    for (const id of ids) {
      const plain = id.replace(REFUSED, '_') || '_';
      if (plain === id || this.renamed.has(id)) continue;
      let name = plain;
      for (let n = 2; taken.has(name); n++) name = `${plain}.${n}`;
      taken.add(name);
      this.renamed.set(id, name);
      notices.add('ids changed, as SUMO refuses some of their characters', `${id} to ${name}`);
    }
  }

  of(id: string): string {
    return this.renamed.get(id) ?? id;
  }

  list(ids: readonly string[]): string {
    return ids.map((id) => this.of(id)).join(' ');
  }

  lane(id: string, lane: number): string {
    return `${this.of(id)}_${lane}`;
  }
}

export interface NetIds {
  links: Ids;
  junctions: Ids;
  signals: Ids;
}

import type { Notices } from '@cellway/base';

/** Counts what a scenario holds and cellway does not simulate, for one warning. */
export class Omissions {
  private readonly counts = new Map<string, number>();

  add(kind: string, count = 1): void {
    if (count > 0) this.counts.set(kind, (this.counts.get(kind) ?? 0) + count);
  }

  report(notices: Notices): void {
    const parts = [...this.counts].map(([kind, count]) => `${kind} (${count})`);
    if (parts.length > 0) notices.add(`not simulated: ${parts.join(', ')}`);
  }
}

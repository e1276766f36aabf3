/** One kind of thing that was dropped, guessed or repaired, with how often and where. */
export interface Notice {
  message: string;
  count: number;
  /** The first few ids or places. */
  examples: string[];
}

const MOST_EXAMPLES = 5;

/** Collects notices by kind, so that nothing is dropped silently and a city does not print a line per way. */
export class Notices {
  private readonly byMessage = new Map<string, Notice>();

  add(message: string, example?: string | number, count = 1): void {
    let notice = this.byMessage.get(message);
    if (!notice) this.byMessage.set(message, (notice = { message, count: 0, examples: [] }));
    notice.count += count;
    if (example === undefined || notice.examples.length === MOST_EXAMPLES) return;
    if (!notice.examples.includes(String(example))) notice.examples.push(String(example));
  }

  list(): Notice[] {
    return [...this.byMessage.values()];
  }
}

export function formatNotice({ message, count, examples }: Notice): string {
  if (examples.length === 0) return count > 1 ? `${message}: ${count}` : message;
  return `${message}: ${count} (${examples.join(', ')}${count > examples.length ? ', …' : ''})`;
}

/** Told how far a long piece of work has come, as a share from 0 to 1. */
export type Progress = (task: string, share: number) => void;

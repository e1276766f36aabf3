/** What happened to trips in one step, and in the commands before it. */
export class Journal {
  /** Trips' numbers. */
  last: Record<'departed' | 'ended', number[]> = { departed: [], ended: [] };
  open: Journal['last'] = { departed: [], ended: [] };

  turnPage(): void {
    [this.last, this.open] = [this.open, this.last];
    this.open.departed.length = this.open.ended.length = 0;
  }
}

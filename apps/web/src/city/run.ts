import { batch, signal } from '@preact/signals';
import type { Drawing, Tile } from './drawing.ts';
import type { LinkTraffic } from './link-traffic.ts';
import type { Sample, Snapshot } from './snapshot.ts';

/** Figures that change faster than this cannot be read. */
const READ_EVERY_MS = 200;

/** The page's side of one run: what has come from the worker so far. */
export class Run {
  /** The latest snapshot, when it came, and how long its vehicles take to glide there. */
  readonly motion = signal<{ snapshot: Snapshot; atMs: number; glideMs: number }>();
  /** A recent snapshot, for the panels. */
  readonly reading = signal<Snapshot>();
  readonly traffic = signal<LinkTraffic>();
  readonly samples = signal<Sample[]>([]);
  /** It was changed on the way, so the command line would not repeat it. */
  isSteered = false;
  private readAtMs = 0;
  private unread: { samples: Sample[]; traffic?: LinkTraffic } = { samples: [] };

  constructor(
    readonly drawing: Drawing,
    readonly drawTile: (tile: number) => Promise<Tile | undefined>,
  ) {}

  take(snapshot: Snapshot, glideMs: number, mayWait: boolean): void {
    const atMs = performance.now();
    this.unread.samples.push(...snapshot.samples);
    this.unread.traffic = snapshot.traffic ?? this.unread.traffic;
    this.motion.value = { snapshot, atMs, glideMs };
    if (!mayWait || snapshot.digest || atMs >= this.readAtMs + READ_EVERY_MS) this.catchUp();
  }

  /** Shows the panels all that has come. */
  catchUp(): void {
    const { samples, traffic } = this.unread;
    this.readAtMs = performance.now();
    batch(() => {
      this.reading.value = this.motion.value?.snapshot;
      this.traffic.value = traffic;
      if (samples.length > 0) this.samples.value = [...this.samples.value, ...samples.splice(0)];
    });
  }
}

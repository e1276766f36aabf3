/** SUMO's shares are thousandths. */
const RESOLUTION = 1000;

/** How many times SUMO loads each single vehicle under a scale. It draws nothing, so the shares are exact. */
export class Scaling {
  /** Vehicles so far, copies and those left out included. */
  private loaded = 0;

  copiesOfNext(scale: number): number {
    const place = scale > 1 ? Math.floor((this.loaded + 1) / scale) : this.loaded;
    const whole = Math.floor(scale);
    const part = Math.round((scale - whole) * RESOLUTION);
    const copies = whole + Number((place * part) % RESOLUTION < part);
    this.loaded += Math.max(copies, 1);
    return copies;
  }
}

import { Aspect, ASPECT_LETTERS } from './signal.ts';
import type { Site } from './wiring.ts';

/** The display, read and written a signal at a time, in letters. */
export class Panel {
  constructor(private readonly site: Pick<Site, 'wiring' | 'display'>) {}

  letters(signal: number): string {
    const { firstGroup } = this.site.wiring;
    const aspects = this.site.display.aspects.subarray(firstGroup[signal], firstGroup[signal + 1]);
    return Array.from(aspects, (aspect) => ASPECT_LETTERS[aspect]).join('');
  }

  show(signal: number, state: string, timeS: number): void {
    const { aspects, sinceS } = this.site.display;
    const first = this.site.wiring.firstGroup[signal];
    for (let group = 0; group < state.length; group++) {
      const aspect = ASPECT_LETTERS.indexOf(state[group]);
      if (aspects[first + group] !== aspect) sinceS[first + group] = timeS;
      aspects[first + group] = aspect;
    }
  }

  /** When a signal last changed to an aspect from this one up. */
  changedAtS(signal: number, least: Aspect = Aspect.Red): number {
    const { wiring, display } = this.site;
    let lastS = -Infinity;
    for (let group = wiring.firstGroup[signal]; group < wiring.firstGroup[signal + 1]; group++)
      if (display.aspects[group] >= least) lastS = Math.max(lastS, display.sinceS[group]);
    return lastS;
  }
}

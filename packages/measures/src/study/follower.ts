// One vehicle on its way through the studied junctions.
import { findMovement } from '@cellway/network';
import type { Passage, StudyLayout } from './layout.ts';

export class Follower {
  route: number[] = [];
  /** Per link of the route: how far its end lies from the route's start. */
  endM: number[] = [];
  passages: Passage[] = [];
  /** Its place in the route, and the first passage that it has not left behind. */
  at = 0;
  next = 0;
  /** The first passage from `next` on that has lights, a sign or a yield; or else `next`. */
  controlled = 0;
  segment = -1;
  /** Where its segment begins along the route. */
  originM = 0;
  /** It needs no attention before this place, while it keeps moving on its segment. */
  dueM = -Infinity;

  /** The lane that it last drove in before the stop line. */
  lane = -1;
  /** Its time loss when it came within reach of the junction; NaN before. */
  openedS = NaN;
  /** Its wait to enter, until a junction has been charged with it. */
  waitS = 0;
  /** When it first stood in the queue of the controlled passage, and whether that had green. */
  queuedS = Infinity;
  cameOnGreen = false;
  /** The same within its bay, if it has one: before that it waits for another turn's green. */
  heldS = Infinity;
  /** When it passed the stop line, or last stood beyond it. */
  leftS = NaN;
  /** The turn that it is speeding up from, when it would have reached that unhindered, and where it has done so. */
  closing?: { turn: number; arrivalS: number; atM: number };

  constructor(readonly trip: number) {}

  follow(layout: StudyLayout, route: number[]): void {
    const { compiled } = layout;
    const { links, connectors, firstConnector } = compiled;
    let reachedM = 0;
    this.endM = route.map((link, i) => {
      const movement = i > 0 ? findMovement(compiled, route[i - 1], link) : -1;
      return (reachedM +=
        (movement < 0 ? 0 : connectors[firstConnector[movement]].lengthM) + links[link].lengthM);
    });
    [this.route, this.passages, this.at] = [route, layout.passagesOf(route), 0];
    if (this.closing) this.closing.atM = 0;
    this.aimAt(layout, 0);
  }

  aimAt({ turns }: StudyLayout, next: number): void {
    const { passages } = this;
    let controlled = next;
    while (controlled < passages.length && turns[passages[controlled].turn].control === 'free') controlled++;
    [this.next, this.controlled] = [next, controlled < passages.length ? controlled : next];
  }

  lineM(passage: number): number {
    return passage < this.passages.length ? this.endM[this.passages[passage].entry] : Infinity;
  }
}

// Splits counted volumes into streams of whole routes, which add up to every volume exactly. Each stream draws its
// next turn from what is left of the counts, like cards from a deck.
import { Purpose, uniformStream } from '@cellway/base';
import { type CountedApproach, type CountedTurn, totalPerH } from './blocks.ts';

/** A turn's new traffic is dealt in parts of about this size, and in no more than so many. */
const PART_PER_H = 10;
const MOST_PARTS = 16;
const DUST_PER_H = 1e-6;

/** It begins before its first turn. After its last it leaves: in mid-block if another counted junction follows. */
export interface Stream {
  turns: CountedTurn[];
  perHour: number;
}

class Deck {
  readonly streams: Stream[] = [];
  /** Per turn, what the junction before has still to send. Per approach, what has still to leave before it. */
  readonly left = new Map<CountedTurn | CountedApproach, number>();
  readonly random = uniformStream(0, Purpose.Route, 0);

  deal(first: Stream): void {
    const open = [first];
    for (let stream = open.pop(); stream; stream = open.pop()) {
      const { next } = stream.turns.at(-1)!;
      const choice = next && this.draw([...next.turns, next]);
      if (!choice) {
        this.streams.push(stream);
        continue;
      }
      const perHour = Math.min(stream.perHour, this.left.get(choice)!);
      this.left.set(choice, this.left.get(choice)! - perHour);
      if (stream.perHour - perHour > DUST_PER_H) open.push({ ...stream, perHour: stream.perHour - perHour });
      if ('volume' in choice) open.push({ turns: [...stream.turns, choice], perHour });
      else this.streams.push({ ...stream, perHour });
    }
  }

  private draw<Choice extends CountedTurn | CountedApproach>(choices: Choice[]): Choice | undefined {
    const open = choices.filter((choice) => this.left.get(choice)! > DUST_PER_H);
    let lot = this.random() * open.reduce((sum, choice) => sum + this.left.get(choice)!, 0);
    return open.find((choice) => (lot -= this.left.get(choice)!) < 0) ?? open.at(-1);
  }
}

export function streamsOf(approaches: readonly CountedApproach[]): Stream[] {
  const deck = new Deck();
  const parts: (Stream & { order: number })[] = [];
  for (const approach of approaches) {
    const [sentPerH, countedPerH] = [totalPerH(approach.feeders), totalPerH(approach.turns)];
    deck.left.set(approach, Math.max(sentPerH - countedPerH, 0));
    for (const turn of approach.turns) {
      const newPerH = countedPerH > sentPerH ? turn.perHour * (1 - sentPerH / countedPerH) : 0;
      deck.left.set(turn, turn.perHour - newPerH);
      const count = Math.min(Math.ceil(newPerH / PART_PER_H), turn.next ? MOST_PARTS : 1);
      for (let i = 0; i < count; i++)
        parts.push({ turns: [turn], perHour: newPerH / count, order: deck.random() });
    }
  }
  for (const part of parts.sort((a, b) => a.order - b.order)) deck.deal(part);
  // What is left goes round a block with no way in, and has to begin somewhere.
  for (const turn of approaches.flatMap(({ turns }) => turns)) {
    const perHour = deck.left.get(turn)!;
    deck.left.set(turn, 0);
    if (perHour > DUST_PER_H) deck.deal({ turns: [turn], perHour });
  }
  return deck.streams;
}

import { readFileSync } from 'node:fs';
import { formatNotice, Notices } from '@cellway/base';
import { piecesOf } from '@cellway/network';
import type { Rings } from '@cellway/signals';
import { readUtdf } from '../read-utdf.ts';

/**
 * A made-up file. High Street runs east from 11 by the signal 1, the stop-controlled T 2 and the bend 3 to 15.
 * At the signal, the westbound left lags, the northbound right overlaps it, and the eastbound right is a slip lane.
 */
export const MILL_ROAD = readFileSync(new URL('mill-road.csv', import.meta.url), 'utf8');

/** The file with the rows that begin as these do replaced by them; a row that it lacks goes after `Up Node,1`. */
export function withRows(...rows: string[]) {
  return rows.reduce((text, row) => {
    const start = new RegExp(`^${row.split(',', 2).join()},.*$`, 'gm');
    const last = [...text.matchAll(start)].at(-1);
    if (!last) return text.replace(/^Up Node,1,.*$/m, `$&\n${row}`);
    return text.slice(0, last.index) + row + text.slice(last.index + last[0].length);
  }, MILL_ROAD);
}

export function read(text = MILL_ROAD) {
  const notices = new Notices();
  const utdf = readUtdf(text, 'mill.csv', notices);
  const { network } = utdf;
  /** Of the turn from one node by another to a third. */
  const connectorsOf = (from: number, node: number, to: number) => {
    const [fromLink, toLink] = [
      piecesOf(network, `${from}_${node}`).at(-1)!.id,
      piecesOf(network, `${node}_${to}`)[0].id,
    ];
    return network.graph
      .getTargetAttributes(fromLink)
      .connectors.filter((c) => c.fromLink === fromLink && c.toLink === toLink);
  };
  return {
    ...utdf,
    connectorsOf,
    rings: utdf.signals[0]?.rings as Rings,
    notes: notices.list().map(formatNotice).join('\n'),
  };
}

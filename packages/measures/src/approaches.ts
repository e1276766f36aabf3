import type { CompiledNetwork } from '@cellway/network';

/**
 * Maps cut a road wherever a name or a limit changes. An approach is all the links that lead to a junction's stop
 * line with nothing between them that holds traffic up.
 */
export class Approaches {
  /** Per link: the movement by which it runs on within its approach, or -1 at the stop line. */
  readonly onward: Int32Array;
  /** Per link: the last of its approach. */
  readonly end: Int32Array;
  /** Per last link: the approach's length. */
  readonly lengthM: Float64Array;

  constructor(compiled: CompiledNetwork) {
    const { links, movementTo } = compiled;
    this.onward = new Int32Array(links.length).map((_, link) => onwardMovement(compiled, link));
    this.end = new Int32Array(links.length).fill(-1);
    this.lengthM = new Float64Array(links.length);
    const seenFrom = new Int32Array(links.length).fill(-1);
    for (let first = 0; first < links.length; first++) {
      const chain: number[] = [];
      let link = first;
      while (this.end[link] < 0) {
        // A ring road with no junction on it is cut where it closes.
        if (seenFrom[link] === first) this.onward[link] = -1;
        if (this.onward[link] < 0) this.end[link] = link;
        else {
          chain.push(link);
          seenFrom[link] = first;
          link = movementTo[this.onward[link]];
        }
      }
      for (const passed of chain) this.end[passed] = this.end[link];
    }
    links.forEach(({ lengthM }, link) => (this.lengthM[this.end[link]] += lengthM));
  }
}

function onwardMovement(compiled: CompiledNetwork, link: number): number {
  const { links, junctions, connectors, firstMovement, firstConnector, movementTo } = compiled;
  const movement = firstMovement[link];
  if (firstMovement[link + 1] !== movement + 1) return -1;
  const { signal, stop, turn } = connectors[firstConnector[movement]];
  const isPlain =
    junctions[compiled.linkTo[link]].conflicts.length === 0 &&
    links[movementTo[movement]].lanes.length >= links[link].lanes.length;
  return isPlain && signal === undefined && !stop && turn !== 'u-turn' ? movement : -1;
}

import type { Junction } from '@cellway/network';
import quickselect from 'quickselect';

/** The map is cut into this many patches, and a region is a run of them. A power of two. */
export const PATCHES = 1024;

function spreadM(atM: Float64Array, part: readonly number[]): number {
  let meanM = 0;
  let sumM = 0;
  for (let i = 0; i < part.length; i++) meanM += atM[part[i]] / part.length;
  for (let i = 0; i < part.length; i++) sumM += Math.abs(atM[part[i]] - meanM);
  return sumM;
}

/** Per junction. They are halved across their longer side again and again, so that a run of patches lies together. */
export function patchesOf(junctions: readonly Junction[]): Int32Array {
  const eastM = new Float64Array(junctions.map(({ x }) => x));
  const northM = new Float64Array(junctions.map(({ y }) => y));
  const patchOf = new Int32Array(junctions.length);
  const share = (part: number[], first: number, count: number): void => {
    if (count === 1 || part.length === 0) return part.forEach((junction) => (patchOf[junction] = first));
    const atM = spreadM(eastM, part) > spreadM(northM, part) ? eastM : northM;
    const half = part.length >> 1;
    quickselect(part, half, 0, part.length - 1, (a, b) => atM[a] - atM[b] || a - b);
    share(part.slice(0, half), first, count / 2);
    share(part.slice(half), first + count / 2, count / 2);
  };
  share([...junctions.keys()], 0, PATCHES);
  return patchOf;
}

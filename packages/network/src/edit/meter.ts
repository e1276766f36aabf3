import { InputError } from '@cellway/base';
import { controlJunction } from '../build/connect.ts';
import type { Junction, Link, Network } from '../model.ts';
import { cutLink } from './pieces.ts';

/** From rest, a car needs about this to reach 80 km/h. */
const RUN_UP_M = 150;
const SHORTEST_PIECE_M = 10;
const LINE_M = 1;

/** Cuts a ramp `beforeM` from its end, in place, and gives the new junction, which has lights. */
export function layMeter(
  network: Network,
  ramp: Link,
  beforeM: number = Math.min(RUN_UP_M, ramp.lengthM / 2),
): Junction {
  const mostM = Math.floor(ramp.lengthM - SHORTEST_PIECE_M);
  if (beforeM < SHORTEST_PIECE_M || beforeM > mostM)
    throw new InputError(
      `the link ${ramp.id} is ${Math.round(ramp.lengthM)} m long; ${
        mostM < SHORTEST_PIECE_M
          ? 'meter the link before it'
          : `give a beforeM from ${SHORTEST_PIECE_M} to ${mostM}`
      }`,
    );
  const [storage] = cutLink(network, ramp, [{ atM: ramp.lengthM - beforeM, gapM: LINE_M }]);
  const junction = network.graph.getNodeAttributes(storage.to);
  junction.control = 'signal';
  controlJunction(network, junction.id);
  return junction;
}

import type { CompiledNetwork } from '../compile.ts';
import type { Link } from '../model.ts';

// What drivers allow for at a junction when they choose a route.
const GIVE_WAY_S = 1.5;
const STOP_S = 3;
const U_TURN_S = 15;

export function freeSpeedMs(link: Link): number {
  return link.freeSpeedMs ?? link.speedLimitMs;
}

export function freeLinkTimesS({ links }: CompiledNetwork): Float64Array {
  return Float64Array.from(links.map((link) => link.lengthM / freeSpeedMs(link)));
}

/** Per connector, whether it gives way to another. */
export function yieldingConnectors(compiled: CompiledNetwork): Uint8Array {
  const yielding = new Uint8Array(compiled.connectors.length);
  compiled.junctions.forEach(({ conflicts }, junction) => {
    const start = compiled.firstJunctionConnector[junction];
    for (const { first, second, yields } of conflicts) {
      if (yields !== 'none')
        yielding[compiled.junctionConnectors[start + (yields === 'first' ? first : second)]] = 1;
    }
  });
  return yielding;
}

/** Per movement, the time to cross its junction on an empty road. */
export function freeTurnTimesS(compiled: CompiledNetwork): Float64Array {
  const yielding = yieldingConnectors(compiled);
  return new Float64Array(compiled.movementTo.length).map((_, movement) => {
    const first = compiled.firstConnector[movement];
    const { lengthM, speedLimitMs, stop, signal, turn } = compiled.connectors[first];
    const cautionS = stop ? STOP_S : yielding[first] && signal === undefined ? GIVE_WAY_S : 0;
    return lengthM / speedLimitMs + cautionS + (turn === 'u-turn' ? U_TURN_S : 0);
  });
}

/** What the router wants: per movement, its junction and the link after it. */
export function movementTimesS(
  { movementTo }: CompiledNetwork,
  linkTimeS: Float64Array,
  turnTimeS: Float64Array,
  into: Float64Array = new Float64Array(movementTo.length),
): Float64Array {
  for (let m = 0; m < movementTo.length; m++) into[m] = turnTimeS[m] + linkTimeS[movementTo[m]];
  return into;
}

import type { Network } from '../model.ts';

export const SLIP_CONTROLS = ['give-way', 'stop', 'free'] as const;
export type SlipControl = (typeof SLIP_CONTROLS)[number];

/**
 * Takes a turn out of its junction's lights and signs, in place, as a slip lane does. A `free` one takes turns
 * with the traffic that it joins; the others give way to it.
 */
export function freeTurn(network: Network, fromLink: string, toLink: string, control: SlipControl): void {
  const junction = network.graph.getTargetAttributes(fromLink);
  const isFreed = junction.connectors.map((c) => c.fromLink === fromLink && c.toLink === toLink);
  const stop = control === 'stop' || undefined;
  junction.connectors = junction.connectors.map((connector, i) =>
    isFreed[i] ? { ...connector, signal: undefined, group: undefined, waitAtM: undefined, stop } : connector,
  );
  junction.conflicts = junction.conflicts.map((conflict) => {
    if (isFreed[conflict.first] === isFreed[conflict.second]) return conflict;
    return {
      ...conflict,
      yields: control === 'free' ? 'none' : isFreed[conflict.first] ? 'first' : 'second',
    };
  });
}

import { InputError } from '@cellway/base';
import { controlJunction, type Junction, type Network } from '@cellway/network';
import { findJunction } from '../places.ts';
import type { PlanValues } from './signals-section.ts';

function junctionNamed(network: Network, { id, at }: PlanValues): Junction | undefined {
  if (id !== undefined) return network.graph.hasNode(id) ? network.graph.getNodeAttributes(id) : undefined;
  try {
    return at && findJunction(network, at);
  } catch (error) {
    // Reading the plan reports it, with its line.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** On a map, joining lights is only a guess. A junction that the scenario has a plan for keeps lights of its own. */
export function giveOwnLights(network: Network, plans: readonly PlanValues[]): void {
  for (const plan of plans) {
    const junction = junctionNamed(network, plan);
    if (junction?.control === 'signal' && junction.connectors[0]?.signal !== junction.id)
      controlJunction(network, junction.id);
  }
}

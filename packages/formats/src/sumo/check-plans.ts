import { InputError, type Notices } from '@cellway/base';
import { type Connector, junctionsOf, type Network } from '@cellway/network';
import { isGreen, type Signal } from '@cellway/signals';
import { quoted } from '../text/names.ts';

export function connectorsBySignal(network: Network): Map<string, Connector[]> {
  const controlled = new Map<string, Connector[]>();
  for (const { connectors } of junctionsOf(network)) {
    for (const connector of connectors) {
      if (connector.signal === undefined) continue;
      if (!controlled.get(connector.signal)?.push(connector)) controlled.set(connector.signal, [connector]);
    }
  }
  return controlled;
}

function faultOf(states: readonly string[], group: number): string | undefined {
  let goes = false;
  for (let i = 0; i < states.length; i++) {
    const letter = states[i][group];
    if (isGreen(letter) && states[(i + 1) % states.length][group] === 'r')
      return 'signal movements that turn red with no amber';
    goes ||= isGreen(letter) || letter === 's';
  }
  return goes ? undefined : 'signal movements that never get green';
}

/** Refuses states that are too short. A plan that lacks an amber or a green runs as written, with a warning. */
export function checkPlan(
  signal: Signal,
  connectors: readonly Connector[],
  file: string,
  notices: Notices,
): void {
  const states = signal.plan.stages.map((stage) => stage.state);
  const groups = connectors.reduce((most, { group = 0 }) => Math.max(most, group + 1), 0);
  const short = states.findIndex((state) => state.length < groups);
  if (short >= 0) {
    throw new InputError(
      `${file}: phase ${short + 1} of signal ${quoted(signal.id)} has a state of ${states[short].length} letters ` +
        `where ${groups} are expected; give one for each of its links`,
    );
  }
  const told = new Set<string>();
  for (const { group = 0, fromLink, toLink } of connectors) {
    const fault = faultOf(states, group);
    if (!fault) continue;
    const place = `signal ${signal.id} from ${fromLink} to ${toLink}`;
    if (!told.has(fault + place)) notices.add(fault, place);
    told.add(fault + place);
  }
}

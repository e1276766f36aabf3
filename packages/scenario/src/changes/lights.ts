// The signals of a network that is being changed.
import { InputError, type Notices } from '@cellway/base';
import { junctionsOf, type Network } from '@cellway/network';
import { generateSignals, type Signal } from '@cellway/signals';
import type { Context } from '../file/context.ts';
import { addSignals } from '../file/read-signals.ts';
import { type PlanValues, signalLists } from '../file/signals-section.ts';
import type { ChangeOf, Undo } from './change.ts';

export function signalIdsOf(network: Network): Set<string | undefined> {
  return new Set(junctionsOf(network).flatMap(({ connectors }) => connectors.map((c) => c.signal)));
}

/** Plans whose lights are gone, or among `relaid`, are set aside. Lights with no plan get a generated one. */
export function fitSignals(network: Network, signals: Signal[], undo: Undo, relaid: string[] = []): Signal[] {
  const standing = signalIdsOf(network);
  const stays = ({ id }: Signal): boolean => standing.has(id) && !relaid.includes(id);
  undo.signals = [...undo.signals, ...signals.filter((signal) => !stays(signal))];
  const kept = signals.filter(stays);
  const generated = generateSignals(network, kept);
  for (const signal of generated)
    if (relaid.includes(signal.id)) undo.planned = { ...undo.planned, [signal.id]: signal };
  return [...kept, ...generated];
}

export function replan(
  network: Network,
  signals: Signal[],
  { plan }: ChangeOf<'signal-plan'>,
  undo: Undo,
  notices: Notices,
): Signal[] {
  const byId = new Map(signals.map((signal) => [signal.id, signal]));
  const errorAt: Context['errorAt'] = (path, problem) =>
    new InputError(`${['plan', ...path.slice(2)].join('.')}: ${problem}`);
  const plans: PlanValues[] = signalLists.plans.parse([plan]);
  // A plan names no file and no period, so it needs no more of a context.
  addSignals(byId, { plans }, { network, notices, errorAt } as Context, notices);
  return signals.map((old) => {
    if (byId.get(old.id) === old) return old;
    const signal = { ...byId.get(old.id)!, guessed: plans[0].guessed };
    undo.signals = [...undo.signals, old];
    undo.planned = { ...undo.planned, [old.id]: signal };
    return signal;
  });
}

// The changes that put up a ramp meter or variable speed limits.
import { InputError } from '@cellway/base';
import type { Restriction } from '@cellway/engine';
import { isMainRoad, layMeter, type Link, type Network } from '@cellway/network';
import { chooseController, meterPlan, type Signal, speedSignValues } from '@cellway/signals';
import { findLink, findLinks, forgetStreets } from '../places.ts';
import type { ChangeOf, Undo } from './change.ts';

const METER_CONTROLLER = 'alinea';

function rampToMeter(network: Network, { ramp }: ChangeOf<'ramp-meter'>): Link {
  const link = findLink(network, ramp);
  if (isMainRoad(link))
    throw new InputError(`the link ${link.id} is the motorway itself; name the ramp that joins it`);
  if (network.graph.getNodeAttribute(link.to, 'control') === 'signal')
    throw new InputError(`the link ${link.id} already ends at lights; name a ramp that has none`);
  if (network.graph.getNodeAttribute(link.to, 'connectors').length === 0)
    throw new InputError(`the link ${link.id} leads nowhere; name a ramp that joins a road`);
  return link;
}

/** Lays the meter in the network, and gives its signal. */
export function putUpMeter(network: Network, change: ChangeOf<'ramp-meter'>, undo: Undo): Signal {
  const { beforeM, settings } = change;
  chooseController(METER_CONTROLLER, settings);
  const watches = change.watches === undefined ? undefined : findLink(network, change.watches).id;
  const junction = layMeter(network, rampToMeter(network, change), beforeM);
  forgetStreets(network);
  const plan = meterPlan(junction, [junction.connectors[0].fromLink]);
  const signal: Signal = { id: junction.id, plan, controller: METER_CONTROLLER, settings, watches };
  undo.planned = { ...undo.planned, [signal.id]: signal };
  return signal;
}

export function variableLimits(network: Network, change: ChangeOf<'variable-limit'>): Restriction[] {
  const { kind, settings, beginS, endS } = change;
  speedSignValues(settings);
  const watches = findLink(network, change.watches).id;
  return findLinks(network, change.road).map(({ id }) => ({
    kind,
    link: id,
    watches,
    settings,
    beginS,
    endS,
  }));
}

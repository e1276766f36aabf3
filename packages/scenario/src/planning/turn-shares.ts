import { type TurnShares, turnsFrom } from '@cellway/demand';
import { findTable, quoted, type Sheet } from '@cellway/formats';
import { InputError, type Notices } from '@cellway/base';
import type { Network } from '@cellway/network';
import { findLink } from '../places.ts';
import { DESTINATION, inRow, ORIGIN } from './rows.ts';

const COLUMNS = {
  from: { also: ['from link', 'from edge', 'link', ...ORIGIN] },
  to: { also: ['to link', 'to edge', 'turn', 'movement', ...DESTINATION] },
  share: { also: ['probability', 'percent', 'count', 'volume', 'flow', 'vehicles'] },
};

/** `to` is the next link's id, or a turn such as `left`. Shares for the same turn add up. */
export function addTurnShare(
  shares: TurnShares,
  network: Network,
  from: string,
  to: string,
  share: number,
): void {
  const turns = turnsFrom(network, from);
  const byId = turns.filter(({ toLink }) => toLink === to);
  const meant = byId.length > 0 ? byId : turns.filter(({ turn }) => turn === to.toLowerCase());
  if (meant.length !== 1) {
    const choices = turns.map(({ toLink, turn }) => `${toLink} (${turn})`).join(', ');
    throw new InputError(
      `${meant.length === 0 ? 'no' : 'more than one'} turn from ${quoted(from)} leads to ${quoted(to)}; ${choices ? `choose from ${choices}` : 'the road ends there'}`,
    );
  }
  const own = shares.get(from) ?? new Map<string, number>();
  shares.set(from, own.set(meant[0].toLink, (own.get(meant[0].toLink) ?? 0) + share));
}

export function addTurnTable(shares: TurnShares, sheet: Sheet, network: Network, notices: Notices): void {
  for (const row of findTable([sheet], COLUMNS, notices).rows) {
    const [from, to, share] = [row.text('from'), row.text('to'), row.number('share', { min: 0 })];
    inRow(row, () => addTurnShare(shares, network, findLink(network, from).id, to, share));
  }
}

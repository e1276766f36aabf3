import { formatClock, type Notice, Notices } from '@cellway/base';
import type { Run } from '../run.ts';
import { tripResults } from './trips.ts';

/** A shorter wait to enter is ordinary. */
const BACKLOG_S = 60;

/** All that went otherwise than the demand asked. */
export function noticesOf(run: Run): Notice[] {
  const notices = new Notices();
  const { removals, counts } = run.incidents;
  for (const { state, vehicle, departDelayS } of tripResults(run)) {
    if (state === 'unroutable') notices.add('trips with no route that their vehicle may drive', vehicle);
    if (state === 'waiting' && departDelayS > BACKLOG_S)
      notices.add('vehicles still waiting to enter after over a minute', vehicle);
  }
  for (const { junction, timeS } of removals)
    notices.add('vehicles removed to break a gridlock', `${junction} at ${formatClock(timeS)}`);
  const counted: [number, string][] = [
    [counts.detours, 'turns given up for another exit, in a jam or from the wrong lane'],
    [counts.cutShort, 'trips ended before a closure, as no way led round it'],
    [counts.missedHalts, 'stops missed on a detour'],
    [counts.givenUp, 'trips given up, as they waited too long to enter'],
    [counts.takenOff, 'vehicles removed by a command'],
  ];
  for (const [count, message] of counted) if (count > 0) notices.add(message, undefined, count);
  return [...run.notices.list(), ...notices.list()];
}

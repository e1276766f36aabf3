import { formatClock } from '@cellway/base';
import type { JunctionName, RoadName } from '../places.ts';
import type { Change, Period } from './change.ts';

function placeText(place: RoadName | JunctionName): string {
  const names = [place].flat().map((one) => (typeof one === 'string' ? one : `${one.lon}, ${one.lat}`));
  return names.join(' and ');
}

function deed(change: Change): string {
  switch (change.kind) {
    case 'close':
      return `${placeText(change.road)}: ${change.lanes ? `lane ${change.lanes.join(' and ')} ` : ''}closed`;
    case 'speed-limit':
      return `${placeText(change.road)}: a limit of ${change.speedKmh} km/h`;
    case 'lanes':
      return `${placeText(change.road)}: ${change.count} ${change.count === 1 ? 'lane' : 'lanes'}`;
    case 'reserve-lane':
      return `${placeText(change.road)}: lane ${change.lane ?? 0} reserved for ${change.for.join(', ')}`;
    case 'ban-turn':
      return `No turn from ${placeText(change.from)} into ${placeText(change.to)}`;
    case 'control':
      return `The junction of ${placeText(change.junction)}: ${change.control}`;
    case 'scale-demand':
      return `Demand times ${change.factor}`;
  }
}

export function describeChange(change: Change): string {
  const { beginS, endS } = change as Period;
  const from = beginS === undefined ? '' : ` from ${formatClock(beginS)}`;
  return `${deed(change)}${from}${endS === undefined ? '' : ` until ${formatClock(endS)}`}`;
}

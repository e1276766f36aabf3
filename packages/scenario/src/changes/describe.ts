import { countOf, formatClock } from '@cellway/base';
import type { JunctionName, RoadName } from '../places.ts';
import type { Change, ChangeOf, Period } from './change.ts';

function placeText(place: RoadName | JunctionName): string {
  const names = [place].flat().map((one) => (typeof one === 'string' ? one : `${one.lon}, ${one.lat}`));
  return names.join(' and ');
}

function approachText({ link, junction, heading }: ChangeOf<'approach' | 'slip-lane'>): string {
  return `The approach by ${placeText(link)}${heading ? ` heading ${heading}` : ''}${junction === undefined ? '' : ` to ${placeText(junction)}`}`;
}

function deed(change: Change): string {
  switch (change.kind) {
    case 'close':
      return `${placeText(change.road)}: ${change.lanes ? `lane ${change.lanes.join(' and ')} ` : ''}closed${change.allow ? ` but for ${change.allow.join(', ')}` : ''}`;
    case 'speed-limit':
      return `${placeText(change.road)}: a limit of ${change.speedKmh} km/h${change.lanes ? ` in lane ${change.lanes.join(' and ')}` : ''}`;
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
    case 'approach': {
      const bays = Object.entries(change.bayM ?? {}).map(
        ([side, lengthM]) => `, a ${side} bay of ${[lengthM].flat().join(' and ')} m`,
      );
      return `${approachText(change)}: lanes ${change.lanes}${bays.join('')}`;
    }
    case 'slip-lane':
      return `${approachText(change)}: a slip lane (${change.control ?? 'give-way'})`;
    case 'ramp-meter':
      return `${placeText(change.ramp)}: a ramp meter`;
    case 'variable-limit':
      return `${placeText(change.road)}: a limit that varies with the traffic on ${placeText(change.watches)}`;
    case 'add-road':
      return `A new road, ${change.name} (${change.control ?? 'stop'})`;
    case 'remove-road':
      return `${placeText(change.road)}: removed`;
    case 'signs': {
      const signs = [
        change.stop && `stop on ${placeText(change.stop)}`,
        change.giveWay && `give way on ${placeText(change.giveWay)}`,
      ];
      return `The junction of ${placeText(change.junction)}: ${signs.filter(Boolean).join(', ') || 'no signs'}`;
    }
    case 'roundabout':
      return `The junction of ${placeText(change.junction)}: a roundabout with ${countOf(change.lanes ?? 1, 'lane')}`;
    case 'signal-plan':
      return `The signal at ${change.plan.id ?? change.plan.at?.join(' and ')}: another plan`;
    case 'growth':
      return `Counted traffic grows by ${change.percent}%${change.years === undefined ? '' : ` a year for ${countOf(change.years, 'year')}`}`;
    case 'development':
      return `${change.name}: ${change.inPerHour} veh/h in and ${change.outPerHour} out, by ${placeText(change.road)}`;
  }
}

export function describeChange(change: Change): string {
  const { beginS, endS } = change as Period;
  const from = beginS === undefined ? '' : ` from ${formatClock(beginS)}`;
  return `${deed(change)}${from}${endS === undefined ? '' : ` until ${formatClock(endS)}`}`;
}

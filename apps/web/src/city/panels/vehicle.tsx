import { formatClock } from '@cellway/base';
import type { JSX } from 'preact';
import { Button, Figures, Section } from '../../ui/controls.tsx';
import { figure, sentence } from '../../ui/format.ts';
import type { City } from '../city.ts';
import type { VehicleDetail } from '../detail.ts';
import { Heading } from './heading.tsx';

export function VehiclePanel({ city, vehicle }: { city: City; vehicle: VehicleDetail }): JSX.Element {
  const { departS, streetsAhead, state } = vehicle;
  const { isFollowing } = city;
  return (
    <>
      <Heading
        title={`Vehicle ${vehicle.vehicle}`}
        facts={[sentence(state), vehicle.type, departS !== null && `left at ${formatClock(departS)}`]}
      />
      <Figures
        of={[
          ['Speed', figure(vehicle.speedKmh), 'km/h'],
          ['Driven', figure(vehicle.routeM / 1000, 2), 'km'],
          ['Time lost', figure(vehicle.timeLossS), 's'],
        ]}
      />
      <Button
        label={isFollowing.value ? 'Following' : 'Follow it'}
        pressed={isFollowing.value}
        disabled={state !== 'driving'}
        onClick={() => (isFollowing.value = !isFollowing.value)}
      />
      {streetsAhead.length > 0 && (
        <Section title="Its route from here">
          <ol class="route">
            {streetsAhead.map((street) => (
              <li>{street}</li>
            ))}
          </ol>
        </Section>
      )}
    </>
  );
}

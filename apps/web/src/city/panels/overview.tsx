import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { countOf } from '@cellway/base';
import { Figures, Section } from '../../ui/controls.tsx';
import { figure, sentence } from '../../ui/format.ts';
import type { City } from '../city.ts';
import { Heading } from './heading.tsx';
import { Trends } from './trends.tsx';

function Notes({ city }: { city: City }): JSX.Element | null {
  const [runNotes, setRunNotes] = useState<string[]>([]);
  const samples = city.runs.value.at(-1)!.samples.value;
  useEffect(() => void city.session.runNotes().then(setRunNotes), [city, samples]);
  const notes = [...city.about.notes, ...runNotes];
  if (notes.length === 0) return null;
  return (
    <details class="notes">
      <summary>Assumed, repaired or left out ({notes.length})</summary>
      <ul>
        {notes.map((note) => (
          <li>{sentence(note)}</li>
        ))}
      </ul>
    </details>
  );
}

function Digest({ city }: { city: City }): JSX.Element | null {
  const run = city.runs.value.at(-1)!;
  const digest = run.reading.value?.digest;
  if (!digest) return null;
  return (
    <p class="hint">
      Digest <code aria-label="Digest">{digest}</code>:{' '}
      {run.isSteered
        ? 'this run was changed on the way; restart it for one that the command line repeats.'
        : 'the command line gives the same.'}
    </p>
  );
}

/** The worst match first. */
function Calibration({ city }: { city: City }): JSX.Element | null {
  const records = city.about.calibration?.detectors.toSorted((a, b) => (b.geh ?? -1) - (a.geh ?? -1));
  if (!records) return null;
  const placed = new Set(city.runs.value[0].drawing.detectors.map(({ id }) => id));
  return (
    <Section title="Calibration, veh/h">
      <table>
        <thead>
          <tr>
            <th>Detector</th>
            <th>Measured</th>
            <th>Simulated</th>
            <th>GEH</th>
          </tr>
        </thead>
        <tbody>
          {records.map(({ id, heldOut, leftOut, observed, simulated, geh }) => (
            <tr>
              <th>
                {placed.has(id) ? (
                  <button
                    type="button"
                    class="text"
                    aria-label={`Detector ${id}`}
                    onClick={() => city.select({ kind: 'detector', id })}
                  >
                    {id}
                  </button>
                ) : (
                  id
                )}{' '}
                <small>{leftOut ? 'left out' : heldOut && 'held out'}</small>
              </th>
              <td>{figure(observed)}</td>
              <td>{figure(simulated)}</td>
              <td>{figure(geh, 1)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}

export function Overview({ city }: { city: City }): JSX.Element {
  const { name, network, model, seed, date } = city.about;
  const { vehicles, speedKmh, meanDelayS } = city.runs.value.at(-1)!.samples.value.at(-1)!;
  return (
    <>
      <Heading
        title={name}
        facts={[
          date,
          `${figure(network.roadKm)} km of road`,
          countOf(network.signals + network.crossingSignals, 'signal'),
          model,
          `seed ${seed}`,
        ]}
      />
      <Figures
        of={[
          ['On the road', figure(vehicles.driving)],
          ['Mean speed', figure(speedKmh), 'km/h'],
          ['Mean delay', figure(meanDelayS), 's'],
          ['Arrived', figure(vehicles.arrived)],
          ['Waiting to enter', figure(vehicles.waiting)],
          ['Given up', figure(vehicles.unroutable + vehicles.removed)],
        ]}
      />
      <Digest city={city} />
      <Trends city={city} />
      <Notes city={city} />
      <Calibration city={city} />
    </>
  );
}

import { formatClock } from '@cellway/base';
import type { JSX } from 'preact';
import { Select } from '../ui/controls.tsx';
import { PlayButtons } from '../ui/play-buttons.tsx';
import type { City } from './city.ts';

const SPEEDS = [
  [1, 'Real time'],
  ...[2, 5, 10, 30, 100].map((speed) => [speed, `${speed}×`] as const),
  [Infinity, 'Flat out'],
] as const;

export function Transport({ city }: { city: City }): JSX.Element {
  const { pacer, timeS, isOver, toggle, step, restart } = city;
  const { startS, durationS, date } = city.about;
  const end = durationS === undefined ? 'the last arrival' : formatClock(startS + durationS);
  return (
    <div class="transport">
      <PlayButtons isPlaying={pacer.isPlaying.value} {...{ toggle, step, restart }} />
      <time aria-label="Clock" role="timer" title={date}>
        {formatClock(timeS)}
      </time>
      <progress
        aria-label="Share of the run"
        style={{ visibility: durationS === undefined ? 'hidden' : 'visible' }}
        value={isOver ? 1 : (timeS - startS) / (durationS ?? Infinity)}
      />
      <small>{isOver ? 'finished' : `until ${end}`}</small>
      <Select
        label="Speed"
        value={pacer.speed.value}
        options={SPEEDS}
        onChange={(speed) => (pacer.speed.value = speed)}
      />
    </div>
  );
}

// What a country's law supplies where the map says nothing.
import type { DrivingSide, LonLat, StreetMap } from '@cellway/network';
import { driveSide, iso1A2Code } from '@rapideditor/country-coder';

export const KMH_PER_MPH = 1.609344;

export interface Limits {
  urban: number;
  rural: number;
  motorway: number;
}

/** In km/h; where a motorway has no limit, the advisory speed. */
const LIMITS: [countries: string, urban: number, rural: number, motorway: number][] = [
  ['DE AT', 50, 100, 130],
  ['FR NL DK', 50, 80, 130],
  ['CH FI', 50, 80, 120],
  ['NO', 50, 80, 100],
  ['SE BE', 50, 70, 110],
  ['ES PT TR', 50, 90, 120],
  ['IT CZ SK HU SI HR LU GR RO', 50, 90, 130],
  ['PL BG', 50, 90, 140],
  ['RU BY KZ', 60, 90, 110],
  ['IE', 50, 80, 120],
  ['GB', 30 * KMH_PER_MPH, 60 * KMH_PER_MPH, 70 * KMH_PER_MPH],
  ['US', 30 * KMH_PER_MPH, 55 * KMH_PER_MPH, 65 * KMH_PER_MPH],
  ['CA', 50, 80, 100],
  ['AU NZ', 50, 100, 100],
  ['JP', 40, 60, 100],
];
const ELSEWHERE: Limits = { urban: 50, rural: 80, motorway: 110 };
const PRIORITY_TO_RIGHT =
  'DE AT CH FR BE NL LU IT ES PT PL CZ SK HU SI HR RO BG GR DK SE NO FI EE LV LT RU BY UA MC';
const TURN_ON_RED = 'US CA CN KR SA';
const ALL_WAY_STOPS = 'US CA';

export function limitsIn(code: string | undefined): Limits {
  const row = LIMITS.find(([countries]) =>
    countries.split(' ').includes(code === 'UK' ? 'GB' : (code ?? '')),
  );
  return row ? { urban: row[1], rural: row[2], motorway: row[3] } : ELSEWHERE;
}

export interface Country {
  /** Absent at sea. */
  code?: string;
  drivingSide: DrivingSide;
  limits: Limits;
  turnOnRed: boolean;
  amongEquals: StreetMap['amongEquals'];
}

export function countryAt(place: LonLat): Country {
  const code = iso1A2Code(place) ?? undefined;
  const isAmong = (codes: string): boolean => codes.split(' ').includes(code ?? '');
  return {
    code,
    drivingSide: driveSide(place) === 'left' ? 'left' : 'right',
    limits: limitsIn(code),
    turnOnRed: isAmong(TURN_ON_RED),
    amongEquals: isAmong(PRIORITY_TO_RIGHT)
      ? 'priority-to-right'
      : isAmong(ALL_WAY_STOPS)
        ? 'all-way-stop'
        : 'priority',
  };
}

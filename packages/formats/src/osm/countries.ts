// What a country's law supplies where the map says nothing.
import type { DrivingSide, LonLat, StreetMap } from '@cellway/network';
import { driveSide, iso1A2Code } from '@rapideditor/country-coder';

export const KMH_PER_MPH = 1.609344;

export interface Limits {
  urban: number;
  rural: number;
  trunk: number;
  motorway: number;
  /** Absent where it is a walking pace. */
  livingStreet?: number;
}

const inMph = (...limits: number[]): number[] => limits.map((mph) => mph * KMH_PER_MPH);

/** In km/h, in the order of `Limits`; where a motorway has no limit, the advisory speed. */
const LIMITS: [regions: string, kmh: number[]][] = [
  ['DE AT', [50, 100, 100, 130]],
  ['FR', [50, 80, 110, 130, 20]],
  ['NL', [50, 80, 100, 130, 15]],
  ['DK', [50, 80, 80, 130, 15]],
  ['CH FI', [50, 80, 100, 120, 20]],
  ['NO', [50, 80, 80, 100]],
  ['SE', [50, 70, 90, 110]],
  ['BE BE-VLG', [50, 70, 120, 120, 20]],
  ['BE-BRU', [30, 70, 120, 120, 20]],
  ['BE-WAL', [50, 90, 120, 120, 20]],
  ['ES', [50, 90, 90, 120, 20]],
  ['PT', [50, 90, 100, 120, 20]],
  ['TR', [50, 90, 110, 120, 20]],
  ['IT HR', [50, 90, 110, 130]],
  ['CZ HU GR UA', [50, 90, 110, 130, 20]],
  ['SI', [50, 90, 110, 130, 10]],
  ['SK LU', [50, 90, 90, 130, 20]],
  ['RO', [50, 90, 100, 130, 20]],
  ['RS', [50, 80, 100, 130, 10]],
  ['PL BG', [50, 90, 120, 140, 20]],
  ['EE LV', [50, 90, 90, 110, 20]],
  ['LT', [50, 90, 120, 130, 20]],
  ['RU BY KZ', [60, 90, 90, 110, 20]],
  ['IE', [50, 80, 100, 120]],
  ['GB UK', inMph(30, 60, 60, 70)],
  ['GB-WLS', inMph(20, 60, 60, 70)],
  ['US', inMph(30, 55, 55, 65)],
  ['CA', [50, 80, 80, 100]],
  ['CA-MB', [50, 90, 90, 100]],
  ['AU NZ', [50, 100, 100, 100]],
  ['JP', [40, 60, 60, 100]],
  ['AR', [40, 110, 120, 130]],
  ['ZA', [60, 100, 100, 120]],
];
const LIMITS_BY_REGION = new Map(
  LIMITS.flatMap(([regions, [urban, rural, trunk, motorway, livingStreet]]) =>
    regions
      .split(' ')
      .map((region): [string, Limits] => [region, { urban, rural, trunk, motorway, livingStreet }]),
  ),
);
const ELSEWHERE: Limits = { urban: 50, rural: 80, trunk: 80, motorway: 110 };
const PRIORITY_TO_RIGHT =
  'DE AT CH FR BE NL LU IT ES PT PL CZ SK HU SI HR RO BG GR DK SE NO FI EE LV LT RU BY UA MC';
const TURN_ON_RED = 'US CA CN KR SA';
const ALL_WAY_STOPS = 'US CA';

/** A part of a country that has no limits of its own has the country's. */
export function limitsIn(region = ''): Limits {
  return LIMITS_BY_REGION.get(region) ?? LIMITS_BY_REGION.get(region.slice(0, 2)) ?? ELSEWHERE;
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

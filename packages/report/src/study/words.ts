// What a study's page, tables and text share.
import { formatClock } from '@cellway/base';
import type { Service, StudiedCase, StudiedJunction, StudiedMovement, Study } from '@cellway/experiments';
import { groupBy } from '@cellway/network';
import { formatNumber } from '../page/index.ts';

export const STUDY_UNITS = ['metric', 'us'] as const;
export type StudyUnits = (typeof STUDY_UNITS)[number];

const METRES_PER_FOOT = 0.3048;
/** A movement is short of its demand where the GEH statistic of the two passes this. */
const SHORT_GEH = 3;

export const lengthUnit = (units: StudyUnits): string => (units === 'us' ? 'ft' : 'm');

export function lengthIn(units: StudyUnits, lengthM: number | null): number | null {
  return lengthM === null ? null : Math.round(units === 'us' ? lengthM / METRES_PER_FOOT : lengthM);
}

export const clock = (timeS: number): string => formatClock(timeS).replace(/:00$/, '');
export const periodText = ({ fromS, toS }: StudiedCase): string => `${clock(fromS)} to ${clock(toS)}`;

export function controlText({ control, movements }: StudiedJunction): string {
  if (control === 'priority')
    return movements.some((one) => one.control === 'stop') ? 'two-way stop' : 'give way';
  return {
    signal: 'signal',
    'all-way-stop': 'all-way stop',
    roundabout: 'roundabout',
    zip: 'merge',
    'priority-to-right': 'priority to the right',
  }[control];
}

export const junctionTitle = ({ id, name }: StudiedJunction): string =>
  name === id ? id : `${name} (${id})`;

export const delayText = ({ delayS, level }: Service): string =>
  `${formatNumber(delayS, 1)}${level ? ` ${level}` : ''}`;

/** Each junction as every case has it, or lacks it. */
export function sideBySide({ cases }: Study): (StudiedJunction | undefined)[][] {
  const all = cases.flatMap(({ junctions }, at) => junctions.map((junction) => ({ junction, at })));
  return Array.from(groupBy(all, ({ junction }) => [junction.id]).values(), (own) =>
    cases.map((_, at) => own.find((one) => one.at === at)?.junction),
  );
}

/** The last case that has it. */
export const latest = <Item>(items: readonly (Item | undefined)[]): Item =>
  items.findLast((item) => item !== undefined)!;

export function worstMovement({ movements }: StudiedJunction): StudiedMovement {
  return movements.reduce((worst, one) => ((one.delayS ?? -1) > (worst.delayS ?? -1) ? one : worst));
}

export const isOverCapacity = ({ volumeToCapacity }: StudiedMovement): boolean => (volumeToCapacity ?? 0) > 1;
export const outgrowsBay = ({ queue95M, storageM }: StudiedMovement): boolean =>
  queue95M > (storageM ?? Infinity);

export function isShort({ demandPerH, servedPerH }: Service): boolean {
  return (demandPerH - servedPerH) / Math.sqrt((demandPerH + servedPerH) / 2) > SHORT_GEH;
}

/** What a reviewer would ask about, in words. */
export function concernsOf(movement: StudiedMovement, units: StudyUnits): string[] {
  const { level, volumeToCapacity, queue95M, storageM, changeS, demandPerH, servedPerH } = movement;
  const length = (lengthM: number | null): string =>
    `${formatNumber(lengthIn(units, lengthM))} ${lengthUnit(units)}`;
  return [
    level === 'F' && 'level F',
    isOverCapacity(movement) && `v/c ${formatNumber(volumeToCapacity, 2)}`,
    isShort(movement) && `serves ${formatNumber(servedPerH)} of ${formatNumber(demandPerH)}`,
    outgrowsBay(movement) && `queue of ${length(queue95M)} in a bay of ${length(storageM)}`,
    movement.worse && `${formatNumber(changeS!.mean, 1)} s worse`,
  ].filter((concern) => concern !== false);
}

/** A header, and a row for each junction with each case's delay and level. */
export function studyRows(study: Study): string[][] {
  const cell = (junction?: StudiedJunction): string => {
    if (!junction) return '';
    const worst = worstMovement(junction);
    return `${junction.level ? delayText(junction) : `${delayText(worst)} (${worst.name})`}${(junction.level ? junction : worst).worse ? ' worse' : ''}`;
  };
  const rows = sideBySide(study).map((own) => {
    const controls = new Set(own.flatMap((junction) => (junction ? controlText(junction) : [])));
    return [
      `${junctionTitle(latest(own))}${latest(own).predicted ? ' (predicted)' : ''}`,
      [...controls].join(', '),
      ...own.map(cell),
    ];
  });
  return [['junction', 'control', ...study.cases.map(({ name }) => name)], ...rows];
}

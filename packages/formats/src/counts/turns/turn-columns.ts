// Finds where a turning count names its movements: in its headings, in its rows, in its title, or in each a part.
import { optionName } from '@cellway/base';
import type { Coded } from '../../table/coded.ts';
import { plainWords } from '../../text/names.ts';
import { type Across, namesTime } from '../across.ts';
import type { Labels } from '../blocks/labels.ts';
import type { Reading } from '../count.ts';
import { namedColumn, type Column, type Frame } from '../frame.ts';
import { classKind, isUnmotorised } from '../vehicle-classes.ts';
import { isOnly, without, WORDS } from '../vocabulary.ts';
import {
  type Facets,
  facetsOf,
  isQualifier,
  merged,
  namesApproach,
  namesTurn,
  spelledOut,
} from './facets.ts';

export interface TurnLabel {
  column: Column;
  facets: Coded<Facets>;
}

export interface TurnFigure {
  facets: Facets;
  /** What the headings say beside the movement and the class, which is mostly a street. */
  place: string;
}

export interface TurnColumns {
  /** The columns whose cells name the approach or the turn. */
  labels: TurnLabel[];
  /** Absent where one column holds all the counts. */
  figures?: Map<Column, TurnFigure>;
  titled: Facets;
  /** The streets in the headings. */
  places: string[];
}

const MOST_LABELS = 80;
const EXIT = /\b(exit\w*|to|destination|out|nach)\b/;
const LEG = /\b(entry|entrance|from|leg|arm|origin|in|von|zufahrt)\b/;
const TRAVEL = /\b(heading|bound|travel|fahrtrichtung)\b/;

/** Settles what a compass point means by the heading that it stands under. */
function withRole(facets: Facets, cue: string, { options }: Reading): Facets {
  const { pointDeg, headingDeg, fromDeg, rest } = facets;
  if (EXIT.test(cue) && !LEG.test(cue) && namesApproach(facets) && !namesTurn(facets))
    return { toDeg: pointDeg ?? fromDeg ?? headingDeg, rest };
  if (pointDeg === undefined) return facets;
  const stated = LEG.test(cue) ? 'from' : TRAVEL.test(cue) ? 'heading' : undefined;
  const likely = /\b(dir|direction|richtung)\b/.test(cue) && !/\bappr/.test(cue) ? 'heading' : 'from';
  const role = options.legs ?? stated ?? likely;
  const meaning = role === 'from' ? 'the legs that traffic comes from' : 'where traffic heads';
  const assumed =
    options.legs || stated ? undefined : `compass points were taken as ${meaning} (${optionName('legs')})`;
  return { ...facets, pointDeg: undefined, [role === 'from' ? 'fromDeg' : 'headingDeg']: pointDeg, assumed };
}

/** A street's name beside a heading is no class. */
const withoutNames = (facets: Facets): Facets =>
  isQualifier(facets.rest) ? facets : { ...facets, rest: '' };

function labelIn(column: Column, reading: Reading): TurnLabel | undefined {
  const { kind, cells, words } = column;
  if (kind !== 'text' || cells.values.length > MOST_LABELS) return undefined;
  if (WORDS.heavy.test(words) && cells.values.every((cell) => /^(true|false|yes|no)$/i.test(cell)))
    return { column, facets: cells.map((cell) => ({ rest: /^[ty]/i.test(cell) ? 'heavy' : 'light' })) };
  const spell = spelledOut(cells.values);
  const facets = cells.map((cell) => facetsOf(spell(cell)));
  const share = (holds: (one: Facets) => boolean): number =>
    facets.count(holds) / cells.count((cell) => cell !== '');
  const holdsApproaches =
    share((one) => namesApproach(one) && (isQualifier(one.rest) || one.headingDeg !== undefined)) > 0.6;
  // A lone U may be a class of road.
  const isEvident =
    new Set(facets.values.flatMap(({ turn }) => turn ?? [])).size > 1 || /\b(turn\w*|movement)\b/.test(words);
  const holdsTurns =
    isEvident &&
    !WORDS.lane.test(words) &&
    share((one) => isQualifier(one.rest)) > 0.6 &&
    facets.values.some(namesTurn);
  // Small single letters may be any code, unless the heading says what they are.
  const areCodes =
    cells.values.every((cell) => /^[a-z]?$/.test(cell)) &&
    ![EXIT, LEG, TRAVEL, WORDS.direction].some((cue) => cue.test(words));
  if (!holdsTurns && (!holdsApproaches || areCodes)) return undefined;
  return {
    column,
    facets: facets.map((one) =>
      withRole(holdsTurns || namesApproach(one) ? withoutNames(one) : { rest: '' }, words, reading),
    ),
  };
}

function figureReader(frame: Frame, reading: Reading): (column: Column) => TurnFigure {
  const stubs = frame.columns.filter(({ kind }) => kind === 'text' || kind === 'moment');
  const rows = (frame.columns[0]?.levels ?? []).map((_, level) => ({
    spell: spelledOut(frame.columns.map(({ levels }) => levels[level])),
    cue: plainWords(
      stubs
        .map(({ levels }) => levels[level])
        .filter((cell) => !WORDS.time.test(plainWords(cell)))
        .join(' '),
    ),
  }));
  return ({ levels }) => {
    const each = levels.map((cell, level) =>
      withRole(facetsOf(namesTime(cell) ? '' : rows[level].spell(cell)), rows[level].cue, reading),
    );
    // Words below the movement are its classes, known or not. Words above it are a place, unless they are a class.
    const last = each.findLastIndex((one) => namesApproach(one) || namesTurn(one));
    const isClass = (one: Facets, level: number): boolean =>
      (last >= 0 && level > last) || (isQualifier(one.rest) && (level >= last || !/^\d+$/.test(one.rest)));
    const places = levels.filter((_, level) => !isClass(each[level], level) && !namesTurn(each[level]));
    return {
      facets: merged(each.map((one, level) => (isClass(one, level) ? one : { ...one, rest: '' }))),
      place: places
        .map((cell) =>
          cell.replace(/[\s(,-]*\b((north|south|east|west)+ ?bound|[NSEW]B|from \w+)\b\)?/gi, '').trim(),
        )
        .join(' '),
    };
  };
}

function isCount({ kind, levels }: Column): boolean {
  const words = plainWords(levels.join(' '));
  return (
    kind === 'number' &&
    ![WORDS.derived, WORDS.occupancy, /\b(speeds?|mph|kph|km h|delay|queue)\b/].some((word) =>
      word.test(words),
    )
  );
}

/** Nothing, unless the table tells both an approach and a turn. */
export function findTurnColumns(
  frame: Frame,
  free: readonly Column[],
  across: Across | undefined,
  { movement = '' }: Labels,
  reading: Reading,
): TurnColumns | undefined {
  const { countColumns, detectorColumns } = reading.options;
  // Detectors that have ids of their own keep them.
  if (
    !detectorColumns &&
    free.some(({ words }) => isOnly(WORDS.detector, without(words, WORDS.id)) && !/device/.test(words))
  )
    return undefined;
  const named = (names: readonly string[] = []): Column[] => names.map((name) => namedColumn(frame, name));
  const labels = free.flatMap((column) =>
    named(detectorColumns).includes(column) ? [] : (labelIn(column, reading) ?? []),
  );
  const titled = withRole({ ...facetsOf(movement), rest: '' }, '', reading);
  const inRows = [titled, ...labels.flatMap(({ facets }) => facets.values)];
  const read = figureReader(frame, reading);
  const candidates = countColumns
    ? named(countColumns)
    : [...(across?.moments.keys() ?? free)].filter(isCount);
  const all = candidates.map((column) => [column, read(column)] as const);
  const headed = all.filter(([, { facets }]) => namesTurn(facets));
  // R1 and R2 alone are directions or lanes.
  const areTurns =
    new Set(headed.map(([, { facets }]) => facets.turn)).size > 1 ||
    headed.every(([, { facets }]) => namesApproach(facets));
  const isTurnAcross = headed.length > (countColumns ? 0 : 1) && areTurns;
  if (!isTurnAcross && !inRows.some(namesTurn)) return undefined;
  const isApproachAcross = (isTurnAcross ? headed : all).some(([, { facets }]) => namesApproach(facets));
  if (!isApproachAcross && !inRows.some(namesApproach)) return undefined;
  const isFigure = ({ facets }: TurnFigure): boolean => {
    const kind = classKind(facets.rest);
    // A bare leg has the walkers who cross it, where the rows are classes.
    if (isTurnAcross)
      return namesTurn(facets) || isUnmotorised(kind) || (facets.fromDeg !== undefined && facets.rest === '');
    return isApproachAcross ? namesApproach(facets) : kind !== undefined;
  };
  const figures = new Map(all.filter(([, figure]) => isFigure(figure)));
  const hasClasses = [...figures.values()].some(({ facets }) => classKind(facets.rest) !== 'all');
  const places = [
    ...new Set(
      [...figures.values()].flatMap(({ place, facets }) => (place && namesApproach(facets) ? place : [])),
    ),
  ];
  return {
    labels,
    figures: isTurnAcross || isApproachAcross || hasClasses ? figures : undefined,
    titled,
    places,
  };
}

// What a heading or a cell says about a movement: `NBL`, `From North`, `sb_cars_r`, `W to E`, `Hard Left`.
import { plainWords } from '../../text/names.ts';
import { compassBearingDeg } from '../compass.ts';
import { classKind } from '../vehicle-classes.ts';
import { WORDS } from '../vocabulary.ts';

export type Turn = 'L' | 'T' | 'R' | 'U';

/** Bearings are clockwise from north. */
export interface Facets {
  /** Of travel, on arrival. */
  headingDeg?: number;
  /** Of the legs, seen from the junction. */
  fromDeg?: number;
  toDeg?: number;
  /** A bare compass point, which may be any of those. */
  pointDeg?: number;
  turn?: Turn;
  /** Above 0 for a hard turn, and below 0 for a slight one. */
  sharpness?: number;
  /** A notice, where the meaning of a compass point was not stated. */
  assumed?: string;
  /** The words that say something else, such as the class or the street. */
  rest: string;
}

const TURNS: [Turn, RegExp][] = [
  ['L', /^(l|lt|lefts?|links(abbieger)?|gauche|izquierda|sinistra|linksaf)$/],
  ['T', /^(t|th|thr|thru|throughs?|straight|ahead|gerade(aus)?|toutdroit|recto|dritto|rechtdoor)$/],
  ['R', /^(r|rt|rights?|rtor|ror|rechts(abbieger)?|droite|derecha|destra|rechtsaf)$/],
  ['U', /^(u|ut|uturns?|wende[nr]?|demitour)$/],
];
const JOINED = /\b([nsew]b|[ns][ew]b)(l|t|r|u|lt|rt|th|ut|left|thru|through|right|uturn)\b/g;
/** Synchro's diagonal approaches, which in small letters are everyday words. */
const DIAGONAL = /\b([NS][EW])([LTRU]2?)\b/g;
const FROM = /^(from|von|aus|de|depuis|desde|da|van)$/;
const TO = /^(to|nach|vers|towards?|hacia|naar)$/;
const LEG = /^(leg|arm|approach|appr?|approche|zufahrt|side|crosswalk|crossing)$/;
const FILLER = /^(turn|turns|turning|movements?|mvmt|direction|dir|bound)$/;
const SHARPNESS: Record<string, number> = { hard: 1, sharp: 1, bear: -1, slight: -1, soft: -1 };

function tokensOf(text: string): string[] {
  return plainWords(text.replace(DIAGONAL, '$1B $2'))
    .replace(/\b(north|south|nord|sud) (east|west|ost|est|ouest)/g, '$1$2')
    .replace(/\b([nsew]) b\b|\b(\w+) bound\b/g, (_, letter, word) => (letter ? `${letter}b` : `${word}bound`))
    .replace(/\bu turn/, 'uturn')
    .replace(/\b(tout|demi) (droit|tour)/, '$1$2')
    .replace(/\b([nsew])x\b/, '$1 leg')
    .replace(JOINED, '$1 $2')
    .replace(/(?<=b [lr]) 2\b/, ' hard')
    .split(' ')
    .filter(Boolean);
}

function pointOf(token: string): number | undefined {
  const bearingDeg = /^(ns|sn|ew|we|en|o)$/.test(token) ? undefined : compassBearingDeg(token);
  return bearingDeg !== undefined && bearingDeg % 45 === 0 ? bearingDeg : undefined;
}

/** @param isAmongNames Takes only what a street's name would not hold, as `E` or `North` it might. */
function parse(tokens: readonly string[], isAmongNames: boolean): Facets {
  const facets: Facets = { rest: '' };
  const rest = tokens.filter((token, at) => {
    const [before = '', after = ''] = [tokens[at - 1], tokens[at + 1]];
    const pointDeg = pointOf(token);
    const turn = TURNS.find(([, spelling]) => spelling.test(token))?.[0];
    const cameFrom = facets.fromDeg ?? facets.pointDeg;
    if (turn && (!isAmongNames || token.length > 3)) {
      facets.turn = turn;
      return token.endsWith('or');
    }
    if (pointDeg === undefined) {
      if (Object.hasOwn(SHARPNESS, token) && !isAmongNames) facets.sharpness = SHARPNESS[token];
      else
        return (
          ![FROM, TO, LEG, FILLER].some((word) => word.test(token)) ||
          (token === 'van' && pointOf(after) === undefined)
        );
    } else if (/(b|bound)$/.test(token)) facets.headingDeg = pointDeg;
    else if (TO.test(before) || (cameFrom !== undefined && !isAmongNames))
      Object.assign(facets, { fromDeg: cameFrom, pointDeg: undefined, toDeg: pointDeg });
    else if (FROM.test(before) || LEG.test(after) || LEG.test(before)) facets.fromDeg = pointDeg;
    else if (isAmongNames) return true;
    else facets.pointDeg = pointDeg;
    return false;
  });
  return { ...facets, rest: rest.join(' ') };
}

/** Words that may stand beside a movement without making it a name. */
export function isQualifier(words: string): boolean {
  const rest = words.replace(/\b(on red|rtor|ror|c?cw|others?|\d+)\b/g, '').trim();
  return rest === '' || classKind(rest) !== undefined;
}

export function facetsOf(text: string): Facets {
  const tokens = text.length > 100 ? [] : tokensOf(text);
  const facets = parse(tokens, false);
  if (isQualifier(facets.rest)) return facets;
  const among = parse(tokens, true);
  // A left lane is no left turn.
  return WORDS.lane.test(among.rest) ? { ...among, turn: undefined } : among;
}

export function namesApproach({ headingDeg, fromDeg, pointDeg }: Facets): boolean {
  return (headingDeg ?? fromDeg ?? pointDeg) !== undefined;
}

export function namesTurn({ turn, toDeg }: Facets): boolean {
  return (turn ?? toDeg) !== undefined;
}

/** Spells out what only a set of labels makes clear: `NL`, `NT` and `NR`, or the `S` between `L` and `R`. */
export function spelledOut(labels: readonly string[]): (label: string) => string {
  const upper = new Set(labels.map((label) => label.toUpperCase()));
  const areTerse = [...upper].filter((label) => /^[NSEW][LTRU]$/.test(label)).length >= 4;
  const hasStraight = upper.has('L') && upper.has('R') && !upper.has('T') && !upper.has('N');
  // Beside the other British classes, PC is a pedal cycle and no passenger car.
  const isBritish = [...upper].some((label) => /\b[LO]GV/.test(label));
  return (label) => {
    if (areTerse && /^[NSEW][LTRU]$/i.test(label)) return `${label[0]}B ${label[1]}`.toUpperCase();
    if (hasStraight && /^[SG]$/i.test(label)) return 'T';
    return isBritish && /^PC$/i.test(label) ? 'pedal cycle' : label;
  };
}

/** Several labels of one figure. Of two that say the same kind of thing, the later holds. */
export function merged(all: readonly Facets[]): Facets {
  const entries = all.flatMap((facets) => Object.entries(facets).filter(([, value]) => value !== undefined));
  return {
    ...Object.fromEntries(entries),
    rest: all
      .map(({ rest }) => rest)
      .filter(Boolean)
      .join(' '),
  };
}

// Which detector each figure of a turning count belongs to.
import type { Share } from '../parts.ts';
import type { Labels } from '../blocks/labels.ts';
import type { Layout } from '../layout.ts';
import type { Naming, Target } from '../naming.ts';
import type { RowGroup } from '../row-groups.ts';
import type { Series } from '../series.ts';
import { classKind, isUnmotorised } from '../vehicle-classes.ts';
import { WORDS } from '../vocabulary.ts';
import { type Facets, merged, namesApproach, type Turn } from './facets.ts';
import type { TurnFigure } from './turn-columns.ts';

const POINTS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];
/** By the angle from the heading to the leg that is left by, in steps of 45°, with the sharpness. */
const TURNS_BY_ANGLE: [Turn, number][] = [
  ['T', 0],
  ['R', -1],
  ['R', 0],
  ['R', 1],
  ['U', 0],
  ['L', 1],
  ['L', 0],
  ['L', -1],
];
/** Such words mark one of several figures that make up a class. */
const PIECE = /\b(on red|rtor|ror|c?cw)\b/g;

interface Movement {
  junction: string;
  headingDeg?: number;
  turn?: Turn;
  sharpness: number;
  facets: Facets;
}

const pointAt = (bearingDeg: number): string => POINTS[(bearingDeg % 360) / 45];

function movementOf(junction: string, facets: Facets): Movement {
  const { fromDeg, toDeg } = facets;
  const headingDeg = facets.headingDeg ?? (fromDeg === undefined ? undefined : (fromDeg + 180) % 360);
  const byAngle =
    toDeg === undefined || headingDeg === undefined
      ? undefined
      : TURNS_BY_ANGLE[((toDeg - headingDeg + 360) % 360) / 45];
  const [turn, sharpness] = facets.turn || !byAngle ? [facets.turn, facets.sharpness ?? 0] : byAngle;
  return { junction, headingDeg, turn, sharpness, facets };
}

/** @param outer The class of the row or the block, within which a heading may name another. */
function shareOf(rest: string, outer: string): Share {
  const piece = rest.match(PIECE)?.join(' ') ?? '';
  const inner = rest.replace(PIECE, '').trim();
  const [innerKind, outerKind] = [classKind(inner), classKind(outer)];
  if (inner === '' || innerKind === 'all')
    return { name: outer || inner, piece, kind: outer ? outerKind : 'all' };
  if (outer === '' || outerKind === 'all') return { name: `${outer} ${inner}`, piece, kind: innerKind };
  const kind = isUnmotorised(innerKind) && !isUnmotorised(outerKind) ? innerKind : outerKind;
  return { name: outer, piece: rest, kind };
}

export function turnNaming(layout: Layout, labels: Labels, groups: readonly RowGroup[]): Naming {
  const { ids, classColumn, series: allSeries } = layout;
  const { labels: rowLabels, figures, titled } = layout.turns!;
  const isLane = ids.columns.map(({ words }, at) => at > 0 && WORDS.lane.test(words));
  const figureOf = ({ parts }: Series): TurnFigure | undefined => figures?.get(parts[0]?.count);
  const keys = allSeries.map((series) => JSON.stringify([figureOf(series)?.facets, series.moment]));
  // Where only the top of the headings tells two columns apart, it names junctions and not streets.
  const arePlacesJunctions = figures !== undefined && new Set(keys).size <= keys.length / 2;

  // A title speaks only where the table is silent, or else figures of no approach would get the title's.
  const inTable = [
    ...[...(figures?.values() ?? [])].map(({ facets }) => facets),
    ...rowLabels.flatMap(({ facets }) => facets.values),
  ];
  const inTitle = inTable.some(namesApproach) ? { turn: titled.turn, rest: '' } : titled;

  const find = (group: RowGroup, series: Series): Movement => {
    const figure = figureOf(series);
    const own =
      arePlacesJunctions && figure?.place
        ? [figure.place]
        : [ids.fixed, ...group.ids.filter((_, at) => !isLane[at])];
    const inRow = rowLabels.map(({ facets }, at) => facets.at(group.labelRows[at]));
    const facets = merged([inTitle, ...inRow, ...(figure ? [figure.facets] : [])]);
    return movementOf([...own, labels.qualifier].filter(Boolean).join('/'), facets);
  };

  // As in Synchro, the sharper of two turns to one side has a 2.
  const keyOf = ({ junction, headingDeg, turn }: Movement): string => `${headingDeg} ${turn} ${junction}`;
  const gentlest = new Map<string, number>();
  for (const movement of groups.flatMap((group) => allSeries.map((series) => find(group, series))))
    gentlest.set(keyOf(movement), Math.min(movement.sharpness, gentlest.get(keyOf(movement)) ?? Infinity));

  return (group, series) => {
    const movement = find(group, series);
    const { junction, headingDeg, turn, sharpness, facets } = movement;
    const outer = (classColumn ? group.vehicleClass : labels.vehicleClass) ?? '';
    const share = shareOf(facets.rest, outer);
    share.piece += group.ids.filter((_, at) => isLane[at]).join();
    const { kind } = share;
    if (headingDeg === undefined) return 'figures of no known approach, such as totals, were left out';
    if (!turn && !isUnmotorised(kind)) return 'figures of no known turn, such as totals, were left out';
    const approach = pointAt(headingDeg).padEnd(2, 'B');
    const isSecond = (turn === 'L' || turn === 'R') && sharpness > gentlest.get(keyOf(movement))!;
    const detector = `${junction}/${approach}${turn}${isSecond ? 2 : ''}`;
    const target: Target = { detector, share, site: junction, assumed: facets.assumed };
    if (!isUnmotorised(kind)) return [target];
    const isOnRoad = kind === 'cyclists' && turn !== undefined;
    const place = isOnRoad ? detector : `${junction}/${pointAt(headingDeg + 180)}`;
    const isAll = classKind(outer) === 'all';
    const own = {
      name: isAll ? outer : share.name,
      piece: `${share.name} ${share.piece} ${turn}`,
      kind: isAll ? ('all' as const) : undefined,
    };
    // A movement's total may have the cyclists in it, which only their own count can show.
    return [{ ...target, detector: `${place}/${kind}`, share: own }, ...(isOnRoad ? [target] : [])];
  };
}

// A junction's lanes and volumes, with each arm at its true bearing.
import type { StudiedJunction, StudiedMovement } from '@cellway/experiments';
import {
  bearingDeg,
  endDirection,
  groupBy,
  type Link,
  namedJunction,
  type Network,
  startDirection,
} from '@cellway/network';
import { element, shortened, svgDocument, text } from '../charts/svg.ts';
import { formatNumber } from '../page/index.ts';

const SIZE_PX = 340;
const CENTRE_PX = SIZE_PX / 2;
const REACH_PX = 104;
const ROAD = '#dde2e8';
const LINE_PX = 13;
const MARKS = { signal: '#1c2430', stop: '#c0392b', 'give-way': '#e69f00', free: 'none' };
/** In a lane 10 wide, pointing up from the origin. */
const ARROWS: Record<string, string> = {
  T: 'M0 0V-17M-1.8-14L0-17L1.8-14',
  L: 'M0 0V-4Q0-8-4.2-8M-2.6-9.9L-4.4-8L-2.6-6.1',
  R: 'M0 0V-4Q0-8 4.2-8M2.6-9.9L4.4-8L2.6-6.1',
  U: 'M0 0V-14Q0-17-1.8-17Q-3.6-17-3.6-12',
};

/** Arms are drawn coming up from below, and then turned. */
interface Plan {
  lanePx: number;
  boxPx: number;
  /** 1 where traffic keeps right. */
  side: number;
}

const turned = (bearing: number, content: string): string =>
  element('g', { transform: `translate(${CENTRE_PX} ${CENTRE_PX}) rotate(${Math.round(bearing)})` }, content);

function strip({ lanePx, side }: Plan, fromMiddle: number, fromPx: number, toPx: number): string {
  const x = side > 0 ? fromMiddle * lanePx : -(fromMiddle + 1) * lanePx;
  return element('rect', {
    x,
    y: fromPx,
    width: lanePx,
    height: toPx - fromPx,
    fill: ROAD,
    stroke: '#fff',
    'stroke-width': 0.8,
  });
}

function approachSvg(plan: Plan, link: Link, movements: readonly StudiedMovement[]): string {
  const { lanePx, boxPx, side } = plan;
  const lanes = link.lanes.map((_, lane) => {
    const own = movements.filter((movement) => movement.lanes.includes(lane));
    const fromMiddle = link.lanes.length - 1 - lane;
    const isBay = own.length > 0 && own.every(({ storageM }) => storageM !== null);
    const x = side * (fromMiddle + 0.5) * lanePx;
    const d = [...new Set(own.map(({ name }) => ARROWS[name[2]]))].join('');
    const transform = `translate(${x} ${boxPx + 4 + 2 * lanePx}) scale(${lanePx / 10})`;
    const stroke = MARKS[(own.find(({ control }) => control === 'free') ?? own.at(0))?.control ?? 'free'];
    return [
      strip(plan, fromMiddle, boxPx, isBay ? (boxPx + REACH_PX) / 2 + lanePx : REACH_PX),
      element('path', {
        d,
        transform,
        fill: 'none',
        stroke: '#1c2430',
        'stroke-width': 13 / lanePx,
        'stroke-linejoin': 'round',
      }),
      element('path', { d: `M${x - lanePx / 2} ${boxPx}h${lanePx}`, stroke, 'stroke-width': 2.5 }),
    ].join('');
  });
  return turned(bearingDeg(endDirection(link.shape)), lanes.join(''));
}

function exitSvg(plan: Plan, link: Link): string {
  const lanes = link.lanes.map((_, lane) => strip({ ...plan, side: -plan.side }, lane, 0, REACH_PX));
  return turned(bearingDeg(startDirection(link.shape)) + 180, lanes.join(''));
}

/** Beyond the arm's end, upright. */
function volumesSvg(link: Link, movements: readonly StudiedMovement[]): string {
  const [east, north] = endDirection(link.shape);
  const stretch = 1 / Math.max(Math.abs(east), Math.abs(north)) ** 0.5;
  const [x, y] = [
    CENTRE_PX - east * stretch * (REACH_PX + 34),
    CENTRE_PX + north * stretch * (REACH_PX + 33),
  ];
  const topPx = y - ((movements.length - 1) * LINE_PX) / 2 + 4;
  return movements
    .map(({ name, demandPerH }, i) => {
      const lineY = topPx + i * LINE_PX;
      return (
        text(name, x - 30, lineY, { fill: '#5b6572', 'font-size': 10 }) +
        text(formatNumber(demandPerH), x + 30, lineY, {
          'text-anchor': 'end',
          'font-size': 11,
          'font-weight': 600,
        })
      );
    })
    .join('');
}

export function junctionDiagram(network: Network, junction: StudiedJunction, title: string): string {
  const linkOf = (id: string): Link => network.graph.getEdgeAttributes(id);
  const approaches = [...groupBy(junction.movements, ({ fromLink }) => [linkOf(fromLink)])];
  const { turns } = namedJunction(network, approaches[0][0].to);
  const [entries, exits] = (['from', 'to'] as const).map((end) => [
    ...new Set(turns.map((turn) => turn[end])),
  ]);
  const widest = Math.max(...[...entries, ...exits].map(({ lanes }) => lanes.length));
  const lanePx = Math.min(20, 54 / widest);
  const isRing = junction.control === 'roundabout';
  const plan = {
    lanePx,
    boxPx: widest * lanePx + (isRing ? 14 : 3),
    side: network.drivingSide === 'right' ? 1 : -1,
  };
  const disc = (r: number, fill: string): string =>
    element('circle', { cx: CENTRE_PX, cy: CENTRE_PX, r, fill });
  const floor = (link: Link): string =>
    turned(
      bearingDeg(endDirection(link.shape)),
      element('path', { d: `M0 0H${plan.side * link.lanes.length * lanePx}V${plan.boxPx}H0Z`, fill: ROAD }),
    );
  const content = [
    ...exits.map((link) => exitSvg(plan, link)),
    isRing ? disc(plan.boxPx, ROAD) : '',
    ...entries.map(floor),
    ...entries.map((link) => approachSvg(plan, link, approaches.find(([own]) => own === link)?.[1] ?? [])),
    isRing ? disc(plan.boxPx / 2, '#fff') : '',
    ...approaches.map(([link, movements]) => volumesSvg(link, movements)),
    text(shortened(title, 125), 2, 14, { 'font-weight': 600 }),
    text('↑ N', SIZE_PX - 4, 14, { 'text-anchor': 'end', fill: '#5b6572' }),
  ];
  return svgDocument(SIZE_PX, SIZE_PX, `Lanes and volumes, ${title}`, content.join(''));
}

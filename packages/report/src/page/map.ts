// A network as a picture, with its links in bands of colour.
import { round } from '@cellway/base';
import { type Link, linksOf, type Network, offsetShape, type Point } from '@cellway/network';
import { type Html, markup } from './html.ts';

const WIDTH_PX = 1000;
const MARGIN_PX = 24;
const STRAY_SHARE = 0.03;
const SMALL_MAP_LINKS = 2000;
const UNUSED = '#cfd4db';

export interface Band {
  label: string;
  colour: string;
  /** 1 unless given. */
  weight?: number;
}

export interface Marker {
  point: Point;
  colour: string;
  /** A character or two, written in it. */
  label?: string;
  /** Shown on pointing at it. */
  title: string;
}

export interface MapPicture {
  caption: string;
  /** Later ones are drawn on top. */
  bands?: readonly Band[];
  /** A link's band, or -1 for grey. Its index is that of `linksOf`. */
  bandOf?: (link: Link, index: number) => number;
  markers?: readonly Marker[];
  /** What the markers' colours mean. */
  markerKey?: readonly Band[];
  /** Of the scale. */
  inFeet?: boolean;
}

/** A city's extract often has a few roads that run far beyond it; they must not shrink it to a dot. */
function rangeShown(links: readonly Link[], markers: readonly Marker[], axis: number): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const { shape } of links) {
    for (const point of shape) {
      least = Math.min(least, point[axis]);
      most = Math.max(most, point[axis]);
    }
  }
  const starts = Float64Array.from(links.map(({ shape }) => shape[0][axis])).sort();
  const [low, high] = [STRAY_SHARE, 1 - STRAY_SHARE].map(
    (share) => starts[Math.floor(share * starts.length)],
  );
  const marginM = links.length < SMALL_MAP_LINKS ? Infinity : (high - low) / 5;
  const marked = markers.map(({ point }) => point[axis]);
  return [
    marked.reduce((a, b) => Math.min(a, b), Math.max(least, low - marginM)),
    marked.reduce((a, b) => Math.max(a, b), Math.min(most, high + marginM)),
  ];
}

class View {
  readonly pxPerM: number;
  readonly heightPx: number;
  private readonly corner: Point;

  constructor(links: readonly Link[], markers: readonly Marker[]) {
    const [xs, ys] = [0, 1].map((axis) => rangeShown(links, markers, axis));
    const [low, high] = [0, 1].map((end) => [xs[end], ys[end]]);
    const [widthM, heightM] = [high[0] - low[0], high[1] - low[1]];
    this.pxPerM = (WIDTH_PX - 2 * MARGIN_PX) / Math.max(widthM, heightM, 1);
    this.heightPx = Math.round(heightM * this.pxPerM + 3 * MARGIN_PX);
    this.corner = [(low[0] + high[0] - WIDTH_PX / this.pxPerM) / 2, high[1] + MARGIN_PX / this.pxPerM];
  }

  toPx([x, y]: Point): Point {
    return [round((x - this.corner[0]) * this.pxPerM, 1), round((this.corner[1] - y) * this.pxPerM, 1)];
  }

  /** Points nearer than a pixel to the last are left out. */
  path(shape: readonly Point[]): string {
    let last = this.toPx(shape[0]);
    let text = `M${last.join(' ')}l`;
    shape.slice(1).forEach((point, i) => {
      const next = this.toPx(point);
      const step = [round(next[0] - last[0], 1), round(next[1] - last[1], 1)];
      if (i < shape.length - 2 && Math.abs(step[0]) + Math.abs(step[1]) < 1) return;
      text += ` ${step.join(' ')}`;
      last = next;
    });
    return text;
  }

  scaleBar(inFeet = false): Html {
    const unitM = inFeet ? 0.3048 : 1;
    const rough = 150 / this.pxPerM / unitM;
    const power = 10 ** Math.floor(Math.log10(rough));
    const length = power * ([5, 2].find((factor) => factor * power <= rough) ?? 1);
    const [y, label] = [
      this.heightPx - 12,
      inFeet ? `${length} ft` : length >= 1000 ? `${length / 1000} km` : `${length} m`,
    ];
    return markup`<path d="M16 ${y}h${round(length * unitM * this.pxPerM, 1)}" stroke="#5b6572" stroke-width="2"/><text x="16" y="${y - 8}" font-size="18" fill="#5b6572">${label}</text>`;
  }
}

/** From junction to junction, and far enough to its own side that both directions show. */
function drawnShape(network: Network, link: Link, asideM: number): Point[] {
  const centre = (id: string): Point => [
    network.graph.getNodeAttributes(id).x,
    network.graph.getNodeAttributes(id).y,
  ];
  const shape = link.reverse
    ? offsetShape(link.shape, network.drivingSide === 'right' ? -asideM : asideM)
    : link.shape;
  return [centre(link.from), ...shape, centre(link.to)];
}

function markerSvg({ point, colour, label, title }: Marker, view: View): Html {
  const [x, y] = view.toPx(point);
  const text =
    label &&
    markup`<text x="${x}" y="${y + 6}" font-size="17" font-weight="700" text-anchor="middle" fill="#fff">${label}</text>`;
  return markup`<g><title>${title}</title><circle cx="${x}" cy="${y}" r="${label ? 14 : 8}" fill="${colour}" stroke="#fff" stroke-width="2"/>${text}</g>`;
}

export function networkMap(
  network: Network,
  { caption, bands = [], bandOf, markers = [], markerKey = [], inFeet }: MapPicture,
): Html {
  const links = linksOf(network);
  const view = new View(links, markers);
  const linePx = Math.min(Math.max(90 / Math.sqrt(links.length), 0.55), 3.5);
  const layers = [{ colour: UNUSED, weight: 0.8 }, ...bands].map(({ colour, weight = 1 }) => ({
    colour,
    weight,
    paths: [] as string[],
  }));
  links.forEach((link, index) => {
    const layer = layers[(bandOf?.(link, index) ?? -1) + 1];
    layer.paths.push(view.path(drawnShape(network, link, (layer.weight * linePx) / 2 / view.pxPerM)));
  });
  const lines = layers.map(
    ({ colour, weight, paths }) =>
      markup`<path stroke="${colour}" stroke-width="${round(weight * linePx, 2)}" d="${paths.join('')}"/>\n`,
  );
  const key = [...bands, ...markerKey].map(
    ({ label, colour }) => markup`<span><i style="background:${colour}"></i>${label}</span>`,
  );
  return markup`<figure><svg class="map" viewBox="0 0 ${WIDTH_PX} ${view.heightPx}" role="img" aria-label="${caption}">
<g fill="none" stroke-linecap="round" stroke-linejoin="round">${lines}</g>${markers.map((marker) => markerSvg(marker, view))}${view.scaleBar(inFeet)}</svg>
<figcaption>${caption}${network.attribution && `. Map ${network.attribution}`}<div class="key">${key}</div></figcaption></figure>`;
}

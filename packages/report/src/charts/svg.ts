import { escapeMarkup } from '@cellway/formats';
import { round } from '@cellway/base';

type Attributes = Record<string, string | number | undefined>;

const FONT_PX = 12;
export const INK = '#222222';

/** `content` is markup; attribute values are escaped. */
export function element(name: string, attributes: Attributes, content?: string): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined
      ? []
      : [` ${key}="${typeof value === 'number' ? round(value, 2) : escapeMarkup(value)}"`],
  );
  return `<${name}${pairs.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`;
}

export function text(content: string, x: number, y: number, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, escapeMarkup(content));
}

/** An estimate, since there is no font to measure. */
export function textWidthPx(content: string): number {
  return content.length * FONT_PX * 0.54;
}

export function shortened(content: string, widthPx: number): string {
  if (textWidthPx(content) <= widthPx) return content;
  return `${[...content].slice(0, Math.max(1, Math.floor(widthPx / textWidthPx('x')) - 1)).join('')}…`;
}

/** A whole picture on white, fit to stand alone as a file or inline in a page. */
export function svgDocument(widthPx: number, heightPx: number, title: string, content: string): string {
  const [width, height] = [Math.ceil(widthPx), Math.ceil(heightPx)];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'aria-label': title,
    'font-family': 'Roboto, Helvetica, Arial, sans-serif',
    'font-size': FONT_PX,
    fill: INK,
  };
  return element('svg', attributes, element('rect', { width, height, fill: '#ffffff' }) + content);
}

import { round } from '@cellway/base';
import type { Point } from '@cellway/network';
import { escapeMarkup } from '../../text/markup.ts';

export type Values = Record<string, string | number | undefined>;

const DECIMALS = 6;

/** An element on lines of its own. Values that are undefined are left out. */
export function element(name: string, values: Values = {}, children: readonly string[] = []): string {
  let tag = `<${name}`;
  for (const key in values) {
    const value = values[key];
    if (value !== undefined)
      tag += ` ${key}="${typeof value === 'number' ? round(value, DECIMALS) : escapeMarkup(value)}"`;
  }
  if (children.length === 0) return `${tag}/>`;
  return `${tag}>\n  ${children.join('\n').replaceAll('\n', '\n  ')}\n</${name}>`;
}

export function xmlFile(root: string, values: Values, children: readonly string[]): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element(root, values, children)}\n`;
}

export function shapeText(shape: readonly Point[]): string {
  return shape.map(([x, y]) => `${round(x, 2)},${round(y, 2)}`).join(' ');
}

import { InputError } from '@cellway/base';
import { quoted } from '../text/names.ts';

const NAMED = new Map([
  ['&amp;', '&'],
  ['&lt;', '<'],
  ['&gt;', '>'],
  ['&quot;', '"'],
  ['&apos;', "'"],
]);
const LAST_CODE_POINT = 0x10ffff;

function characterOf(entity: string): string {
  const named = NAMED.get(entity);
  if (named) return named;
  const code = /^&#(\d+|x[\da-fA-F]+);$/.test(entity) ? Number(`0${entity.slice(2, -1)}`) : 0;
  if (code > 0 && code <= LAST_CODE_POINT) return String.fromCodePoint(code);
  throw new InputError(`${quoted(entity)} is not an entity of XML; write a plain & as &amp;`);
}

/** Replaces XML's five entities and its numbered characters. */
export function resolveEntities(text: string): string {
  return text.includes('&') ? text.replace(/&[#\w]*;?/g, characterOf) : text;
}

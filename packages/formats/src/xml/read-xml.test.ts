import { InputError } from '@cellway/base';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { slices } from '../files.ts';
import { escapeMarkup } from '../text/markup.ts';
import { readXml } from './read-xml.ts';

const bytesOf = (text: string) => new TextEncoder().encode(text);

function recorder() {
  const events: unknown[] = [];
  let depth = 0;
  return {
    events,
    open: (name: string, attributes: object) => (depth++, events.push(['open', name, { ...attributes }])),
    close: (name: string) => (depth--, events.push(['close', name])),
    text(text: string) {
      if (depth > 0 && text) events.push(typeof events.at(-1) === 'string' ? events.pop() + text : text);
    },
  };
}

function read(xml: string | Uint8Array, chunkBytes?: number) {
  const handler = recorder();
  readXml(slices(typeof xml === 'string' ? bytesOf(xml) : xml, chunkBytes), 'a.xml', handler);
  return handler.events;
}

function readWithSaxes(xml: string) {
  const [handler, parser] = [recorder(), new SaxesParser()];
  parser.on('opentag', ({ name, attributes }) => void handler.open(name, attributes));
  parser.on('closetag', ({ name }) => void handler.close(name));
  parser.on('text', handler.text);
  parser.on('cdata', handler.text);
  parser.write(xml).close();
  return handler.events;
}

const name = fc.constantFrom('a', 'ab', 'abc', 'b', 'x:y', 'é', 'a-b.c', 'constructor');
const text = fc.string({ unit: fc.constantFrom(...'ab <>&"\'/=]é😀'), maxLength: 6 }).map(escapeMarkup);
const space = fc.constantFrom('', ' ', '\n', '\r\n\t');
const attributes = fc
  .uniqueArray(fc.tuple(name, text, fc.constantFrom('"', "'"), space), {
    selector: ([key]) => key,
    maxLength: 4,
  })
  .map((all) =>
    all.map(([key, value, quote, gap]) => ` ${key}${gap}=${gap}${quote}${value}>${quote}`).join(''),
  );
const aside = fc.constantFrom('<!-- <a> & -->', '<![CDATA[<&]>]]>', '<?php a>b ?>', '&#x41;&#66;', '\r\n');
const { element } = fc.letrec<{ element: string }>((tie) => ({
  element: fc
    .tuple(
      name,
      attributes,
      space,
      fc.array(fc.oneof({ maxDepth: 3 }, text, aside, tie('element')), { maxLength: 4 }),
    )
    .map(([tag, list, gap, parts]) =>
      parts.length === 0 ? `<${tag}${list}${gap}/>` : `<${tag}${list}${gap}>${parts.join('')}</${tag}${gap}>`,
    ),
}));
const prolog = fc.constantFrom(
  '',
  '\uFEFF',
  '<?xml version="1.0"?>\n',
  '<!DOCTYPE a [<!ELEMENT a ANY>]><!-- a -->',
);

describe('readXml', () => {
  it('reads what saxes reads, wherever the chunks are cut', () => {
    fc.assert(
      fc.property(prolog, element, fc.integer({ min: 1, max: 40 }), (head, body, chunkBytes) => {
        expect(read(`${head}${body}\n`, chunkBytes)).toEqual(readWithSaxes(head + body));
      }),
      { seed: 1, numRuns: 400 },
    );
  });

  it('refuses every file that is cut short', () => {
    fc.assert(
      fc.property(element, fc.nat(), (body, cut) => {
        expect(() => read(body.slice(0, cut % body.length))).toThrow(InputError);
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  it.each([
    ['<a>\n<b>\n</a>', /^a\.xml, line 3: .*"a" is closed out of turn/],
    ['<a x=1/>', /"x" has no value in quotes/],
    ['<a x="1" y="2" x="3"/>', /"x" is given twice/],
    ['<a x="1/>\n<b y="2"/>', /is not a name/],
    ['<a x="this & that"/>', /write a plain & as &amp;/],
    ['<a x="&#1114112;"/>', /is not an entity/],
    ['<a/><a/>', /second root/],
    ['{"a": 1}', /text outside the root/],
    ['<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', /defines entities/],
    ['<a>'.repeat(65), /nest more than 64 deep/],
    [`<a ${Array.from({ length: 300 }, (_, i) => `x${i}=""`).join(' ')}/>`, /over 256 attributes/],
    ['<?xml version="1.0" encoding="martian"?><a/>', /"martian" is not known/],
    ['', /the file is empty/],
  ])('explains fault %#', (xml, message) => {
    expect(() => read(xml)).toThrow(message);
  });

  it('gives up on a value without end', () => {
    const filler = new Uint8Array(1e6).fill(97);
    function* endless() {
      yield bytesOf('<a x="');
      for (;;) yield filler;
    }
    expect(() => readXml(endless(), 'a.xml', { open() {} })).toThrow(/32 MB pass without a tag/);
  });

  it("puts the line before a handler's error, across chunks", () => {
    const xml = `<a>\n${'<b/>\n'.repeat(50)}<c/></a>`;
    const open = (tag: string) => {
      if (tag === 'c') throw new InputError('no c');
    };
    expect(() => readXml(slices(bytesOf(xml), 7), 'a.xml', { open })).toThrow('a.xml, line 52: no c');
  });

  it.each([
    ['utf16le', '\uFEFF<a x="Köln"/>'],
    ['latin1', '<?xml version="1.0" encoding="ISO-8859-1"?><a x="Köln"/>'],
  ] as const)('reads %s', (encoding, xml) => {
    const bytes = [...xml].flatMap((char) => {
      const code = char.charCodeAt(0);
      return encoding === 'latin1' ? [code] : [code & 255, code >> 8];
    });
    expect(read(Uint8Array.from(bytes))[0]).toEqual(['open', 'a', { x: 'Köln' }]);
  });
});

describe('a tag like those before it', () => {
  it('is read as saxes does, whichever attributes it has and in whatever order', () => {
    const pair = fc.tuple(fc.oneof(name, fc.constant('a-bxc')), text);
    const tag = fc
      .uniqueArray(pair, { selector: ([key]) => key, maxLength: 3 })
      .map((all) => `<t${all.map(([key, value]) => ` ${key}="${value}/>"`).join('')}/>`);
    const property = fc.property(
      fc.array(tag, { minLength: 20 }),
      fc.integer({ min: 1, max: 300 }),
      (tags, size) => {
        const xml = `<r>${tags.join('')}</r>`;
        expect(read(xml, size)).toEqual(readWithSaxes(xml));
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it.each(['a="1" a="2"/>', 'a="1" b/>', 'a="1"/ >', 'a="&x;"/>'])('is still refused with %s', (rest) => {
    expect(() => read(`<r><t a="1" b="2"/>\n<t ${rest}</r>`)).toThrow(/^a\.xml, line 2: /);
  });
});

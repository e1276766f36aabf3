import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readXml } from '../../xml/read-xml.ts';
import { wordsOf } from '../attributes.ts';
import { program, read, signalNet, TIDY_STATES } from '../test/fixtures.ts';
import { hasSumo, runPeer } from '../test/peer.ts';
import { HARMLESS_ELEMENTS, HONOURED_ELEMENTS, NAMED_ELEMENTS, PARAMETERS } from './elements.ts';
import { fullOptionName, OPTIONS } from './options.ts';
import { attributeIndex, isPassedOver, optionIndex } from './survey.ts';
import { STATES, type Terms, termsOf } from './terms.ts';

const SCHEMAS = join(process.env.SUMO_HOME ?? '/usr/share/sumo', 'data/xsd');
const warningsOf = (parts: Parameters<typeof read>[0]) =>
  read(parts)
    .notices.map(({ message }) => message)
    .filter((message) => message.includes('not honoured'));

interface Node {
  tag: string;
  attributes: Record<string, string | undefined>;
  children: Node[];
}

function treeOf(xml: string): Node {
  // The schemas' entities only spell out patterns.
  const bytes = new TextEncoder().encode(xml.replace(/<!DOCTYPE[^]*?\]>|&\w+;/g, ''));
  const open: Node[] = [{ tag: '', attributes: {}, children: [] }];
  readXml([bytes], 'a schema', {
    open(name, attributes, depth) {
      open[depth + 1] = { tag: name.replace('xsd:', ''), attributes, children: [] };
      open[depth].children.push(open[depth + 1]);
    },
  });
  return open[1];
}

/** Every element that the reader may meet, and every attribute of those that it reads, as `flow begin`. */
function namesInSchemas(): string[] {
  const files = ['baseTypes', 'routeTypes', 'routes_file', 'taz_file', 'types_file', 'additional_file'];
  const tops = files.flatMap((file) => treeOf(readFileSync(join(SCHEMAS, `${file}.xsd`), 'utf8')).children);
  const types = new Map(
    tops.filter(({ tag }) => tag !== 'element').map((node) => [node.attributes.name, node]),
  );
  const names = new Set<string>();
  const visit = ({ tag, attributes: { name, type, base, ref }, children }: Node, element?: string) => {
    if (tag === 'attribute') return void names.add(`${element} ${name}`);
    if (tag === 'element') names.add((element = name!));
    if (tag === 'element' && !attributeIndex(name!)) return;
    for (const child of [...children, ...(types.get(type ?? base ?? ref ?? '')?.children ?? [])])
      visit(child, element);
  };
  for (const root of ['routesType', 'additionalType']) visit(types.get(root)!);
  return [...names];
}

function cellsOf(terms: Terms): string {
  const cell = (state: string) =>
    termsOf(terms)
      .filter((term) => term.state === state)
      .map(({ name, exceptions }) => {
        return `\`${name}\`${exceptions.length > 0 ? ` (but for ${exceptions.join(', ')})` : ''}`;
      });
  return STATES.map((state) => cell(state).join(', ')).join(' | ');
}

const code = (names: string) =>
  wordsOf(names)
    .map((name) => `\`${name}\``)
    .join(', ');
const table = (heading: string, rows: string[]) =>
  [
    `| ${heading} |`,
    `| ${heading.replace(/[^|]+/g, ' --- ').trim()} |`,
    ...rows.map((row) => `| ${row} |`),
  ].join('\n');

function pageOfTables(): string {
  const states = STATES.join(' | ');
  return `# SUMO's options, elements and attributes

These are the tables that [the reader](sumo.md) uses. They cover SUMO 1.15's configuration, route and additional files.

- What is **honoured** has the meaning that it has in SUMO, within [the differences](sumo.md#where-it-differs).
- What is **harmless** changes no traffic, or only refines something that is named. It is passed over, and
  no output that it asks for is written by \`cellway run\`.
- What is **named** would change SUMO's results and does not change cellway's, so a warning names it. So is every
  name that the tables lack.

A \`*\` stands for any text, and a name's own entry goes before such a family. With the values after "but for", a named
entry is harmless and an honoured one is named. SUMO's other spellings of an option count as the option.

## Options

${table(
  `part | ${states}`,
  Object.entries(OPTIONS).map(([part, terms]) => `${part} | ${cellsOf(terms)}`),
)}

## Honoured elements and their attributes

${table(
  `element | ${states}`,
  Object.entries(HONOURED_ELEMENTS).map(([names, terms]) => `${code(names)} | ${cellsOf(terms)}`),
)}

## Harmless elements

These are passed over with all that they hold: ${code(HARMLESS_ELEMENTS)}.

A \`param\` is named if it belongs to an actuated program, or if its key is one of these:${cellsOf(PARAMETERS).replaceAll(/ \| /g, '').replace(/^/, ' ')}.

## Named elements

${table(
  'element | the warning counts it as',
  Object.entries(NAMED_ELEMENTS).map(([names, noun]) => `${code(names)} | ${noun}`),
)}
`;
}

describe("the table of SUMO's names", () => {
  it.skipIf(!existsSync(SCHEMAS))('has every element and attribute of the schemas', () => {
    const names = namesInSchemas();
    expect(names).toEqual(
      expect.arrayContaining(['vType lcPushy', 'closingReroute allow', 'flow period', 'calibrator']),
    );
    const missing = names.filter((name) => {
      const [element, attribute] = name.split(' ');
      return attribute
        ? !attributeIndex(element)?.find(attribute)
        : !attributeIndex(element) && !isPassedOver(element);
    });
    expect(missing).toEqual([]);
  });

  it.skipIf(!hasSumo)("has every option by every spelling, and warns of none at SUMO's defaults", () => {
    const template = runPeer('sumo', {}, '--save-template all.xml').files['all.xml'];
    const options = treeOf(template).children.flatMap(({ children }) => children);
    expect(options.length).toBeGreaterThan(300);
    const stateOf = (name: string) => optionIndex.find(fullOptionName(name))?.state;
    const astray = options.flatMap(({ tag, attributes }) =>
      [tag, ...wordsOf(attributes.synonymes)].filter(
        (name) => !stateOf(name) || stateOf(name) !== stateOf(tag),
      ),
    );
    expect(astray).toEqual([]);
    expect(warningsOf({ options: template.slice(template.indexOf('<configuration')) })).toEqual([]);
  });

  it('names options that are set, known or not, in an attribute or as text', () => {
    const options = `<lateral-resolution value="0.8"/><step-length value="1.00"/><tripinfo value="t.xml"/>
      <carfollow.model>IDM</carfollow.model><novelty v="1"/><mesosim value="False"/>`;
    expect(warningsOf({ options })).toEqual([
      'options that are not honoured: lateral-resolution, default.carfollowmodel, novelty',
    ]);
  });

  it('counts attributes, values and parameters that would change traffic', () => {
    const net = signalNet(
      program(TIDY_STATES, 'type="actuated"').replace('<phase', '<param key="max-gap" value="5"/><phase'),
    );
    const routes = `<vType id="a" sigma="0.5" color="red" lcPushy="1"><param key="note" value="1"/></vType>
      <vType id="b" sigma="0" lcPushy="1"><carFollowing-IDM/><param key="has.bluelight.device" value="true"/></vType>
      <trip id="t" depart="0" from="west" to="east" departSpeed="random" arrivalLane="current" novelty="1"/>`;
    expect(warningsOf({ net, routes })).toEqual([
      'attributes that are not honoured: param "max-gap" (1), vType lcPushy (2), carFollowing-IDM (1), ' +
        'param "has.bluelight.device" (1), trip departSpeed="random" (1), trip novelty (1)',
    ]);
  });

  it('is what the docs show', async () => {
    await expect(pageOfTables()).toMatchFileSnapshot('../../../../../docs/sumo-names.md');
  });
});

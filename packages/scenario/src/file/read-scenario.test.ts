import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Simulation } from '@cellway/engine';
import { filesInMemory } from '@cellway/formats';
import { InputError } from '@cellway/base';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { BUNDLED, generateScenario, loadScenario, type Scenario, writeScenario } from '../index.ts';
import { frozenFiles, open } from '../test/fixtures.ts';

const FILES = frozenFiles();
const YAML = FILES['scenario.yaml'];
const withYaml = (yaml: string | Uint8Array) => open({ ...FILES, 'scenario.yaml': yaml });
const below = (lines: string) => withYaml(`version: 1\nnetwork: network.geojson\n${lines}\n`);
const digest = (scenario: Scenario) => new Simulation(scenario).runFor(90).digest();

describe('a written scenario', () => {
  const expectRoundTrip = (scenario: Scenario) => {
    const files = writeScenario(scenario);
    const read = open(files);
    expect(digest(read)).toBe(digest(scenario));
    expect(writeScenario(read)).toEqual(files);
  };

  it.each(BUNDLED)('reads back as the same %s', (kind) => expectRoundTrip(generateScenario(kind, 2)));

  it('reads back with every kind of entry', () => expectRoundTrip(open(FILES)));

  const map = fileURLToPath(new URL('../../../../../shared/data/osm/moscow.osm.gz', import.meta.url));
  it.skipIf(!existsSync(map))('reads back as the same real map', () => {
    const imported = loadScenario(filesInMemory({ map: readFileSync(map) }), 'map');
    expect(digest(open(writeScenario(imported)))).toBe(digest(imported));
  });

  it('points editors to a schema, which passes it and catches a slip', () => {
    const files = writeScenario(open(FILES));
    const schemaFile = /^# yaml-language-server: \$schema=\.\/(.*)/.exec(files['scenario.yaml'])![1];
    const isValid = new Ajv({ strict: false, validateFormats: false }).compile(JSON.parse(files[schemaFile]));
    for (const yaml of [files['scenario.yaml'], YAML])
      expect(isValid(parse(yaml)), JSON.stringify(isValid.errors)).toBe(true);
    expect(isValid(parse(YAML.replace('speedKmh', 'speed')))).toBe(false);
  });
});

describe('a scenario file as people save it', () => {
  const expected = writeScenario(open(FILES));

  it.each<[string, string | Uint8Array]>([
    ['a byte-order mark and CRLF', `\uFEFF${YAML.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\uFEFF${YAML}`, 'utf16le')],
    ['a legacy code page', Buffer.from(YAML, 'latin1')],
    ['stray and no-break spaces', YAML.replaceAll('\n', '  \n\n').replaceAll('\n  ', '\n\u00a0\u00a0')],
    ['padded numbers', YAML.replace('factor: 1.1', 'factor: 1.10').replace('version: 1', 'version: 1.0')],
    ['a Windows path', YAML.replace('network.geojson', '.\\network.geojson')],
  ])('is the same with %s', (_, yaml) => {
    expect(yaml).not.toBe(YAML);
    expect(writeScenario(withYaml(yaml))).toEqual(expected);
  });

  it('keeps ids that look like numbers as they are spelt', () => {
    const { flows } = below('demand: { flows: [{ id: 1.10, from: w-a, to: b-e, perHour: 1.50 }] }').demand;
    expect(flows[0]).toMatchObject({ id: '1.10', perHour: 1.5 });
    expect(below('name: 007').name).toBe('007');
  });

  it('takes a key with nothing under it as absent', () => {
    expect(below('changes:\n  # - { kind: close, road: a-b }').restrictions).toEqual([]);
  });
});

describe('a faulty scenario file', () => {
  it.each(
    [
      ['duraton: 1h', 'line 3: duraton: this key is not known; did you mean "duration"?'],
      ['DURATION: 1h', 'did you mean "duration"?'],
      [
        'demand:\n  flows:\n    - { from: w-a, to: b-e, per_hour: 5 }',
        'line 5: demand.flows[0].per_hour: this key is not known; did you mean "perHour"?',
      ],
      [
        'demand:\n  routing: in advance',
        'line 4: demand.routing: "in advance" is not allowed; did you mean "in-advance"?',
      ],
      [
        'demand:\n  rerouting: 0,5',
        'line 4: demand.rerouting: "0,5" is no number; give digits alone, with a point',
      ],
      ['demand: { rerouting: 0,5 }', 'line 3: "5" stands alone; write decimals with a point'],
      ['demand: { rerouting: 50 }', '50 is out of range; give 1 or less'],
      [
        'demand:\n  trips:\n    - { depart: 0, from: w-b, to: b-e }',
        'line 5: demand.trips[0].from: the network has no link or street "w-b"; did you mean',
      ],
      [
        'demand:\n  generated: [{ trips: 5, type: lory }]',
        'line 4: demand.generated[0].type: there is no vehicle type or mix "lory"; did you mean "lorry"?',
      ],
      ['demand: { include: gone.json }', 'line 3: demand.include: there is no file gone.json'],
      ['demand: { generated: [{ trips: 1e15 }] }', 'out of range'],
      ['start: 8.30', 'line 3: start: give a time of day like 08:30'],
      ['name: a\nname: b', 'line 4: "name" is there twice'],
      ['demand:\n\trerouting: 1', 'line 4: Tabs are not allowed'],
      ['name: *x', 'an alias has no anchor'],
      ['name: &a [*a]', 'aliases or nesting'],
      [`name: ${'['.repeat(20_000)}`, 'line 3: it nests far beyond'],
      [
        `a0: &a0 [x]\n${Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join('\n')}`,
        'aliases or nesting',
      ],
    ].map(([lines, message]) => ({ lines, message })),
  )('is refused with: $message', ({ lines, message }) => {
    expect(() => below(lines)).toThrow(message);
  });

  it('asks for a newer cellway, and names the line of broken JSON', () => {
    expect(() => withYaml('version: 2\nnewKey: 1')).toThrow('install a newer one');
    expect(() => open({ ...FILES, 'demand.json': '{"version":1,\n"flows":[]\n"trips":[]}' })).toThrow(
      'demand.json, line 3',
    );
  });

  it.each(['[[', '['])('refuses coordinates in metres after %s', (opening) => {
    const network = FILES['network.geojson'].replace(
      new RegExp(`("coordinates":\\[{${opening.length}})[-\\d.e]+`),
      '$1 477000',
    );
    expect(() => open({ ...FILES, 'network.geojson': network })).toThrow(
      /network\.geojson.*coordinates.*WGS 84/,
    );
  });

  it('is read or refused, whatever is done to it, and what is read can run', () => {
    const junk = fc.constantFrom(
      '',
      '-1',
      '0',
      '1e99',
      '.nan',
      'null',
      '[]',
      '{}',
      'x',
      '"__proto__"',
      ',',
      '\n',
      '{"toString":1}',
    );
    const damage = fc.tuple(fc.constantFrom(...Object.keys(FILES)), fc.nat(), junk, fc.nat(9));
    let opened = 0;
    const property = fc.property(damage, ([name, place, text, cut]) => {
      const tokens = FILES[name].split(/("[^"]*"|[\w.:-]*\w)/);
      const at = (place % (tokens.length >> 1)) * 2 + 1;
      const damaged = (cut === 9 ? tokens.slice(0, at) : tokens.with(at, text)).join('');
      try {
        new Simulation(open({ ...FILES, [name]: damaged })).runFor(10);
        opened++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 150, endOnFailure: true });
    expect(opened).toBeGreaterThan(0);
  });
});

import { readFileSync } from 'node:fs';
import { filesInMemory } from '@cellway/formats';
import { CONTROLS, ROAD_CLASSES, TURNS, VEHICLE_CLASSES } from '@cellway/network';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readNetwork } from '../file/read-network.ts';
import { BUNDLED, generateScenario, loadScenario, writeCache, writeScenario } from '../index.ts';
import { frozenFiles, open } from '../test/fixtures.ts';
import { CACHE_VERSION, fromCache } from './cache.ts';
import { readNetworkColumns } from './network-columns.ts';

const [NETWORK, DEMAND] = ['network.geojson', 'demand.json'];
const cacheFor = (name: string, text: string) => writeCache(name, new TextEncoder().encode(text))!;
const plainNetwork = (network) => ({ ...network, graph: network.graph.export() });
const plain = (scenario) => ({ ...scenario, network: plainNetwork(scenario.network), undo: undefined });
const openCached = (texts, caches) =>
  loadScenario({ ...filesInMemory(texts), cacheOf: (path) => caches[path] }, 'scenario.yaml');
/** With the cached files spoilt, so that only their caches can have been read. */
const openOnlyCached = (texts, caches) =>
  openCached({ ...texts, ...Object.fromEntries(Object.keys(caches).map((name) => [name, '?'])) }, caches);

const some = (model) => fc.record(model, { requiredKeys: [] });
const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('', '\ud800', '"\n'));
const amount = (max: number) => fc.double({ min: 1e-3, max, noNaN: true });
const lane = some({
  allow: fc.subarray([...VEHICLE_CLASSES]),
  arrows: fc.subarray([...TURNS]),
  speedLimitMs: amount(1000),
});
const linkValues = some({
  name: text,
  lengthM: amount(1e6),
  roadClass: fc.constantFrom(...ROAD_CLASSES),
  laneDetails: fc.array(lane, { maxLength: 2 }),
  wayIds: fc.array(fc.maxSafeInteger()),
  reverse: text,
  ramp: fc.boolean(),
  roundabout: fc.boolean(),
  narrow: fc.boolean(),
  localOnly: fc.subarray([...VEHICLE_CLASSES]),
  sign: fc.constantFrom('stop', 'give-way'),
  slowdownProbability: amount(0.99),
  freeSpeedMs: amount(1000),
});
const junctionValues = some({ control: fc.constantFrom(...CONTROLS), boundary: fc.boolean() });
const connectorValues = some({
  allow: fc.nat(31),
  stop: fc.boolean(),
  signal: text,
  group: fc.maxSafeNat(),
  waitAtM: fc.oneof(fc.constant(0), amount(1e6)),
});
const headValues = some({
  drivingSide: fc.constantFrom('left', 'right'),
  attribution: text,
  judgedAt: fc.constantFrom({ timeS: 0 }, { date: '2024-05-14', timeS: 28_800 }),
  projection: fc.constantFrom({ origin: [1.5, -2] }, { proj: '+proj=utm +zone=31', offsetM: [3, 4] }),
});

describe('a cache', () => {
  const frozen = frozenFiles();

  it('gives the network that its file gives', () => {
    const several = (values) => fc.array(values, { minLength: 1, maxLength: 5 });
    const values = [headValues, several(linkValues), several(junctionValues), several(connectorValues)];
    const property = fc.property(fc.tuple(...values), ([head, links, junctions, connectors]) => {
      const collection = JSON.parse(frozen[NETWORK]);
      Object.assign(collection.cellway, head);
      collection.features.forEach(({ properties }, i) => {
        const own = properties.connectors ? junctions : links;
        Object.assign(properties, own[i % own.length]);
        properties.connectors?.forEach((row, k) => (row[9] = connectors[k % connectors.length]));
      });
      const file = JSON.stringify(collection);
      const files = { ...filesInMemory({ [NETWORK]: file }), cacheOf: () => cacheFor(NETWORK, file) };
      expect(plainNetwork(fromCache(files, NETWORK, readNetworkColumns))).toStrictEqual(
        plainNetwork(readNetwork(files, NETWORK)),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it.each(BUNDLED)('gives the same %s', (kind) => {
    const texts = writeScenario(generateScenario(kind));
    const caches = { [NETWORK]: cacheFor(NETWORK, texts[NETWORK]) };
    expect(plain(openOnlyCached(texts, caches))).toStrictEqual(plain(open(texts)));
  });

  const withRoutes = (routes) => {
    const trips = routes.map((route, depart) => ({ depart, route }));
    const lists = JSON.parse(frozen[DEMAND]);
    return { ...frozen, [DEMAND]: JSON.stringify({ ...lists, trips: [...lists.trips, ...trips] }) };
  };

  it('gives the demand that its file gives', () => {
    const links = fc.array(fc.constantFrom('w-a', 'a-b', 'b-e', 'a-n'), { minLength: 1 });
    const property = fc.property(fc.array(fc.oneof(links, fc.constant('route1'))), (routes) => {
      const texts = withRoutes(routes);
      const caches = { [DEMAND]: cacheFor(DEMAND, texts[DEMAND]) };
      expect(openOnlyCached(texts, caches).demand).toStrictEqual(open(texts).demand);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it('leaves a route over a missing link to be reported at its place', () => {
    const texts = withRoutes([['w-a', 'gone']]);
    expect(() => openCached(texts, { [DEMAND]: cacheFor(DEMAND, texts[DEMAND]) })).toThrow(
      /^demand\.json: trips\[1\]\.route\[1\]: .*"gone"/,
    );
  });

  it('is passed over if it is of another version, cut short, or of another kind of file', () => {
    const other = cacheFor(NETWORK, writeScenario(generateScenario('grid', 1))[NETWORK]);
    const later = other.slice();
    new Int32Array(later.buffer, 0, 1)[0] = CACHE_VERSION + 1;
    const cuts = [0, 7, 16, other.length >> 1, other.length - 1].map((length) => other.slice(0, length));
    for (const cache of [later, ...cuts, cacheFor(DEMAND, frozen[DEMAND])])
      expect(plain(openCached(frozen, { [NETWORK]: cache }))).toStrictEqual(plain(open(frozen)));
  });

  it('is not made of a file that cannot be read', () => {
    expect(cacheFor(NETWORK, '{}')).toBeUndefined();
  });

  // If this fails, the columns or the reading of a file have changed: raise CACHE_VERSION, and freeze new caches.
  it('as frozen for this version still gives what its file gives', () => {
    const folder = new URL(`../test/fixtures/cache-${CACHE_VERSION}/`, import.meta.url);
    const caches = Object.fromEntries(
      [NETWORK, DEMAND].map((name) => [name, readFileSync(new URL(`${name}.columns`, folder))]),
    );
    const texts = withRoutes([['w-a', 'a-n']]);
    expect(plain(openOnlyCached(texts, caches))).toStrictEqual(plain(open(texts)));
  });
});

import { filesInMemory } from '@cellway/formats';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { generateScenario, loadScenario, mainFile, writeScenario } from './index.ts';

const GRID = writeScenario(generateScenario('grid', 1));
const MAP =
  '<osm version="0.6"><node id="1" lon="8.6" lat="49.4"/><node id="2" lon="8.61" lat="49.4"/><way id="7"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way></osm>';

const zip = (files: Record<string, string | Uint8Array>, folder = '') =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [
        folder + name,
        typeof text === 'string' ? strToU8(text) : text,
      ]),
    ),
  );
const openZip = (bytes: Uint8Array) => loadScenario(filesInMemory({ 'case.zip': bytes }), 'case.zip');

describe('a zip', () => {
  it.each(['', 'grid/', 'grid\\'])('of a scenario in the folder %j opens as the folder does', (folder) => {
    const scenario = openZip(zip({ ...GRID, '._scenario.yaml': '' }, folder));
    expect(writeScenario(scenario)).toEqual(GRID);
  });

  it('of a map opens, and its files may name each other across folders', () => {
    expect(openZip(zip({ 'map.osm': MAP, 'readme.txt': '' })).network.graph.size).toBe(2);
    const yaml = 'version: 1\nnetwork: ../maps/map.osm\n';
    expect(openZip(zip({ 'maps/map.osm': MAP, 'a/scenario.yaml': yaml })).network.graph.size).toBe(2);
  });

  it.each([
    [zip(GRID).subarray(0, 200), /^case\.zip: the archive is cut short/],
    [zip({ 'a.txt': '', 'b.txt': '' }), /^case\.zip: none of the files/],
    [zip({ 'inner.zip': zip(GRID) }), /^case\.zip\/inner\.zip: it is an archive within/],
    [zip({ 'scenario.yaml': GRID['scenario.yaml'] }), /case\.zip\/scenario\.yaml.*network\.geojson/s],
  ])('that cannot be opened is refused by name (%#)', (bytes, message) => {
    expect(() => openZip(bytes)).toThrow(message);
  });
});

describe('of several files', () => {
  const main = (files: Record<string, string>) => mainFile(filesInMemory(files), Object.keys(files));

  it('the one that names the others is opened', () => {
    expect(main({ 'map.osm': '', ...GRID })).toBe('scenario.yaml');
    expect(main({ 'a.net.xml': '', 'a.osm.gz': '', 'a.sumocfg': '' })).toBe('a.sumocfg');
    expect(
      main({ 'flow.json': '[]', 'config.json': '{"roadnetFile":"r.json","flowFile":"flow.json"}' }),
    ).toBe('config.json');
    expect(
      main({ 'counts.csv': 'a,b', 'am.csv': '[Network]\nNetwork Settings\nRECORDNAME,DATA\nUTDFVERSION,8' }),
    ).toBe('am.csv');
  });

  it('none is guessed at where two or none could be meant', () => {
    expect(() => main({ 'a.sumocfg': '', 'b.sumocfg': '' })).toThrow('a.sumocfg, b.sumocfg: each');
    expect(() => main({ 'a.net.xml': '', 'a.rou.xml': '' })).toThrow('none of the files');
  });
});

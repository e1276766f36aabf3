import { filesInMemory } from '@cellway/formats';
import { classMask } from '@cellway/network';
import { expect, it } from 'vitest';
import { loadScenario, type Scenario, writeScenario } from './index.ts';
import { open, reopened } from './test/fixtures.ts';

const MAP = `<osm><node id="1" lon="8.6" lat="49.4"/><node id="2" lon="8.61" lat="49.4"/>
<way id="5"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/>
<tag k="hgv:conditional" v="destination @ (Mo-Fr 07:00-09:00)"/></way></osm>`;
const bare = (start?: string) => loadScenario(filesInMemory({ 'map.osm': MAP }), 'map.osm', { start });
const localOnly = ({ network }: Scenario) => network.graph.getEdgeAttribute('5#0', 'localOnly');

it("judges a map's conditions at the scenario's date and start", () => {
  const at = (lines: string) =>
    localOnly(open({ 'map.osm': MAP, 'scenario.yaml': `version: 1\nnetwork: map.osm\n${lines}` }));
  expect(['start: "08:00"', 'start: "10:00"', 'start: "08:00"\ndate: 2024-05-18'].map(at)).toEqual([
    classMask('lorry'),
    undefined,
    undefined,
  ]);
});

it('starts a bare map when asked, and keeps what held then in its files', () => {
  const scenario = reopened(bare('2024-05-14T08:00'));
  expect(scenario).toMatchObject({ date: '2024-05-14', startS: 8 * 3600, notices: [] });
  expect([localOnly(scenario), localOnly(bare())]).toEqual([classMask('lorry'), undefined]);
  expect(() => bare('2024-02-30T08:00')).toThrow(/no date/);
});

it('says so when an imported map is run at another time', () => {
  const { notices } = open(writeScenario({ ...bare(), startS: 8 * 3600 }));
  expect(notices.map(({ message }) => message)).toEqual([
    expect.stringMatching(/those of 00:00;.*start: '08:00'/),
  ]);
});

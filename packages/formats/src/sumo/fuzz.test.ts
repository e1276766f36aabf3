import { InputError } from '@cellway/base';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseDecimal } from './decimals.ts';
import { IdIndex } from './id-index.ts';
import { readFiles, signalNet, sumoFiles } from './test/fixtures.ts';
import { faultsOf } from './test/sound.ts';

const FILES = sumoFiles({
  net: signalNet(),
  options: '<begin value="5"/><end value="900"/><scale value="1"/>',
  additional: `<busStop id="s" lane="east_1" endPos="40"/><inductionLoop id="l" lane="west_2" pos="9" period="60"/>
    <taz id="z" edges="west east"/><vTypeDistribution id="m"><vType id="a" length="4" probability="1" scale="2"/></vTypeDistribution>
    <tlLogic id="lights" programID="b"><phase duration="9" state="GGGGgr" next="0"/><phase duration="9" state="rrrrrG"/></tlLogic>
    <WAUT id="w" startProg="0" period="90"><wautSwitch time="9" to="b"/><wautSwitch time="50" to="off"/></WAUT>
    <wautJunction wautID="w" junctionID="lights"/>
    <variableSpeedSign id="v" lanes="east_2"><step time="9" speed="3"/></variableSpeedSign>
    <rerouter id="r" edges="-east" vTypes="m"><interval begin="0" end="99"><closingReroute id="-west"/>
    <closingLaneReroute id="east_1"/><destProbReroute id="-south" probability="1"/></interval></rerouter>`,
  routes: `<routeDistribution id="d"><route id="r" edges="west east" probability="1" repeat="0"/></routeDistribution>
    <vehicle id="v" type="m" route="d" depart="9" departLane="1"><stop busStop="s" until="50"/></vehicle>
    <flow id="f" from="south" to="east" via="east" begin="0" end="99" period="9"/>
    <flow id="g" fromTaz="z" toJunction="E" number="3"/>
    <flow id="h" from="west" to="east" viaJunctions="J" departEdge="0" number="3" probability="0.1"><stop lane="east_2" speed="3"/></flow>`,
});
const VALUES = [
  '',
  '0',
  '-1',
  '0.5',
  '3',
  '1e9',
  '1e999',
  'NaN',
  '0,0',
  'west',
  'west_0',
  ':J_4_0',
  ':J_4',
  'track',
  'J',
  'all',
  'internal',
  '__proto__',
  'constructor',
  '1:2:3',
  '<',
  '"',
];
const PIECES = /"[^"]*"|\w+=|<\w+ [^>]*\/>/g;

const edit = fc.record({
  file: fc.constantFrom(...Object.keys(FILES)),
  place: fc.nat(1e6),
  value: fc.constantFrom(...VALUES),
});

/** Changes a value, renames an attribute or drops an element. */
function damage(text: string, place: number, value: string) {
  const pieces = [...text.matchAll(value === '' ? /<\w+ [^>]*\/>|"[^"]*"/g : PIECES)];
  const { 0: piece, index } = pieces[place % pieces.length];
  const instead = piece.startsWith('"') ? `"${value}"` : piece.endsWith('=') ? 'other=' : '';
  return text.slice(0, index) + instead + text.slice(index + piece.length);
}

it('gives a sound scenario or an error that names a file, whatever is damaged', () => {
  const outcomes = { read: 0, refused: 0 };
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const files: Record<string, string> = { ...FILES };
      for (const { file, place, value } of edits) files[file] = damage(files[file], place, value);
      try {
        expect(faultsOf(readFiles(files))).toEqual([]);
        outcomes.read++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^in\/a\.\w+.*; /s);
        outcomes.refused++;
      }
    }),
    { seed: 1, numRuns: 1500 },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(150);
});

it('reads a decimal as Number does', () => {
  const text = fc.oneof(
    fc
      .tuple(fc.double({ min: -1e7, max: 1e7, noNaN: true }), fc.nat(12))
      .map(([x, digits]) => x.toFixed(digits)),
    fc.string({ unit: fc.constantFrom(...'0123456789.-+e'), minLength: 1, maxLength: 20 }),
  );
  fc.assert(
    fc.property(text, (digits) =>
      Object.is(parseDecimal(`1,${digits},1`, 2, 2 + digits.length), Number(digits)),
    ),
    { seed: 1, numRuns: 3000 },
  );
});

it('numbers ids as they come, through every growth', () => {
  const ids = Array.from({ length: 20_000 }, (_, i) => `é${i * 7919}#${i % 3}`);
  const index = new IdIndex();
  expect(ids.every((id) => index.add(id) && !index.add(id))).toBe(true);
  expect(
    ids.every((id, i) => index.find(` ${id} `, 1, 1 + id.length) === i && index.find(`${id}x`) === -1),
  ).toBe(true);
});

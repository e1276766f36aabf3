// A SUMO scenario to compare with SUMO itself: `in`, then `short` (two lanes) or `up` and `down`, a signal, `out`.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Notices } from '@cellway/base';
import { filesInMemory, readXml } from '@cellway/formats';
import { exportScenario } from '../export.ts';
import { writeScenario } from '../file/write-scenario.ts';
import { loadScenario } from '../load.ts';
import type { Scenario } from '../scenario.ts';

type Texts = Record<string, string>;

export const hasSumo = spawnSync('sumo', ['--version']).status === 0;

/** Gives the files as they are afterwards. */
function runIn(files: Texts, program: string, args: string): Texts {
  const cwd = mkdtempSync(join(tmpdir(), 'cellway-peer-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    // Validation would fetch the schemas from the web.
    const { status, stderr } = spawnSync(program, `${args} -X never`.split(' '), { cwd, encoding: 'utf8' });
    if (status !== 0) throw new Error(`${program} failed: ${stderr}`);
    return Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), 'utf8')]));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const PLAIN = {
  'n.xml': `<nodes><node id="W" x="0" y="0"/><node id="A" x="300" y="0"/><node id="N" x="500" y="375"/>
    <node id="B" x="700" y="0" type="traffic_light"/><node id="E" x="1000" y="0"/></nodes>`,
  'e.xml': `<edges><edge id="in" from="W" to="A"/><edge id="short" from="A" to="B" numLanes="2"/>
    <edge id="up" from="A" to="N"/><edge id="down" from="N" to="B"/><edge id="out" from="B" to="E"/></edges>`,
  'c.xml': `<connections><connection from="short" to="out" fromLane="0" toLane="0"/></connections>`,
};
let net: string | undefined;

export function diamond({ routes = '', additional = '', options = '' }): Texts {
  net ??= runIn(PLAIN, 'netconvert', '-n n.xml -e e.xml -x c.xml -o net.xml')['net.xml'];
  return {
    'net.xml': net,
    'r.xml': `<routes>${routes}</routes>`,
    'a.xml': `<additional>${additional}</additional>`,
    'scenario.sumocfg': `<configuration><net-file value="net.xml"/><route-files value="r.xml"/>
      <additional-files value="a.xml"/>${options}</configuration>`,
  };
}

export const open = (files: Texts) => loadScenario(filesInMemory(files), 'scenario.sumocfg');
export const exported = (scenario: Scenario) => exportScenario(scenario, 'sumo', { notices: new Notices() });
export const saved = (scenario: Scenario) =>
  loadScenario(filesInMemory(writeScenario(scenario)), 'scenario.yaml');

function elementsOf(xml: string, wanted: string) {
  const found: Texts[] = [];
  readXml([new TextEncoder().encode(xml)], wanted, {
    open: (name, attributes) => void (name === wanted && found.push(attributes as Texts)),
  });
  return found;
}

export function sumoTrips(files: Texts) {
  const after = runIn(files, 'sumo', '-c scenario.sumocfg --no-step-log --tripinfo-output trips.xml');
  return elementsOf(after['trips.xml'], 'tripinfo');
}

/** What the signal shows in each second. */
export function sumoLights(files: Texts) {
  const config = files['scenario.sumocfg'].replace(/(additional-files value=")/, '$1watch.xml,');
  const watch = '<additional><timedEvent type="SaveTLSStates" source="B" dest="lights.xml"/></additional>';
  const args = `-c scenario.sumocfg --no-step-log${config.includes('watch.xml') ? '' : ' -a watch.xml'}`;
  const after = runIn({ ...files, 'scenario.sumocfg': config, 'watch.xml': watch }, 'sumo', args);
  return elementsOf(after['lights.xml'], 'tlsState').map(({ state }) =>
    state.replace('O', 'G').replace('o', 'g'),
  );
}

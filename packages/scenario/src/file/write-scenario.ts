import { formatDuration } from '@cellway/base';
import { DEFAULT_MODEL } from '@cellway/engine';
import { Document, isScalar, visit } from 'yaml';
import { separateChanges } from '../changes/separate.ts';
import type { Scenario } from '../scenario.ts';
import { CALIBRATION_FILE, calibrationText } from './calibration-file.ts';
import { changeText } from './changes-section.ts';
import { scenarioJsonSchema, SCHEMA_FILE, SCHEMA_LINE } from './json-schema.ts';
import { measuresText } from './measures-section.ts';
import { SCENARIO_FILE } from './read-scenario.ts';
import { SCENARIO_VERSION, type ScenarioText } from './schema.ts';
import { writeClock } from './values.ts';
import { volumesText } from './volumes-section.ts';
import { demandText } from './write-demand.ts';
import { writeNetwork } from './write-network.ts';
import { signalsText } from './write-signals.ts';

export const NETWORK_FILE = 'network.geojson';
export const DEMAND_FILE = 'demand.json';
const VOLUMES_FILE = 'volumes.json';
const UTDF_FILE = 'source-utdf.csv';
const SIGNALS_FILE = 'signals.json';
/** Longer lists go into a file of their own, so that the scenario file stays short. */
const MOST_INLINE_CHARACTERS = 6000;

function isEmpty(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.keys(value).length === 0;
}

function withoutEmpties<T extends object>(section: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(section).filter(([, value]) => value !== undefined && !isEmpty(value)),
  ) as Partial<T>;
}

/** An entry to a line. */
function jsonLists(lists: object): string {
  const parts = Object.entries(withoutEmpties(lists)).map(([key, value]) => {
    const text = Array.isArray(value)
      ? `[\n${value.map((entry) => JSON.stringify(entry)).join(',\n')}\n]`
      : JSON.stringify(value);
    return `,\n"${key}":${text}`;
  });
  return `{"version":${SCENARIO_VERSION}${parts.join('')}}\n`;
}

function yamlText(text: object): string {
  const document = new Document(JSON.parse(JSON.stringify(text)));
  visit(document, {
    Map: (key, map) =>
      void (map.flow = typeof key === 'number' && map.items.every(({ value }) => isScalar(value))),
    Seq: (_, list) => void (list.flow = list.items.every(isScalar)),
  });
  return document.toString({ lineWidth: 0 });
}

/** The files of a scenario's folder, by name. Its changes are listed, so deleting one undoes it. */
export function writeScenario(changed: Scenario): Record<string, string> {
  const { unchanged: scenario, changes } = separateChanges(changed);
  const files: Record<string, string> = { [NETWORK_FILE]: writeNetwork(scenario.network) };
  const inlineOrIncluded = <T extends object>(name: string, lists: T): Partial<T> | { include: string } => {
    const json = jsonLists(lists);
    if (json.length <= MOST_INLINE_CHARACTERS) return withoutEmpties(lists);
    files[name] = json;
    return { include: name };
  };
  if (scenario.calibration) files[CALIBRATION_FILE] = jsonLists(calibrationText(scenario.calibration));
  if (scenario.utdf) files[UTDF_FILE] = scenario.utdf;
  const { routing, rerouting, maxDepartDelay, generated, ...lists } = demandText(scenario.demand);
  const { turns, ...period } = scenario.turning ? volumesText(scenario.turning) : { turns: undefined };
  const text: ScenarioText = {
    version: SCENARIO_VERSION,
    name: scenario.name,
    network: NETWORK_FILE,
    date: scenario.date,
    start: writeClock(scenario.startS),
    duration: scenario.durationS === undefined ? 'until-arrived' : formatDuration(scenario.durationS),
    model: scenario.model === DEFAULT_MODEL ? undefined : scenario.model,
    demand: withoutEmpties({
      routing,
      rerouting,
      maxDepartDelay,
      generated,
      ...inlineOrIncluded(DEMAND_FILE, lists),
    }),
    volumes: turns && { ...period, ...inlineOrIncluded(VOLUMES_FILE, { turns }) },
    signals: inlineOrIncluded(SIGNALS_FILE, signalsText(scenario)),
    detectors: scenario.detectors.map(({ intervalS, ...detector }) => ({
      ...detector,
      interval: formatDuration(intervalS),
    })),
    calibration: scenario.calibration && CALIBRATION_FILE,
    utdf: scenario.utdf && UTDF_FILE,
    measures: scenario.measures && measuresText(scenario.measures),
    changes: changes.map(changeText),
  };
  return {
    [SCENARIO_FILE]: SCHEMA_LINE + yamlText(withoutEmpties(text)),
    ...files,
    [SCHEMA_FILE]: scenarioJsonSchema(),
  };
}

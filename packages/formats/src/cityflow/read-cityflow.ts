import { InputError, type Notices, type Progress } from '@cellway/base';
import { besideFile, type Files } from '../files.ts';
import type { Imported } from '../imported.ts';
import { checkPlan } from '../sumo/check-plans.ts';
import { namingFile } from '../sumo/naming-file.ts';
import { demandOfFlows } from './flows.ts';
import { connectIntersection } from './intersections.ts';
import { layRoads } from './roads.ts';
import { configSchema, type FlowEntry, flowsSchema, readJson, roadnetSchema } from './schema.ts';

const TASK = 'reading the CityFlow scenario';
const HOUR_S = 3600;

/** Whether the first few kilobytes of a file are those of CityFlow's `config.json`. */
export function isCityFlowConfig(head: Uint8Array | string): boolean {
  const text = typeof head === 'string' ? head : new TextDecoder().decode(head);
  // Without its zero bytes and its mark, UTF-16 reads as plain text.
  return /^[\s\uFFFD]*\{[^]*"(roadnetFile|flowFile)"\s*:/.test(text.replaceAll('\0', ''));
}

/** CityFlow looks in `dir` from wherever it is started, which is mostly at the configuration or above it. */
function findFile(files: Files, configPath: string, dir: string, name: string): string {
  const named = dir === '' || /[/\\]$/.test(dir) ? dir + name : `${dir}/${name}`;
  const beside = [named, name, `../${named}`, `../../${named}`].map((path) => besideFile(configPath, path));
  const found = [...beside, named].find((path) => files.has(path));
  if (!found) throw new InputError(`${configPath}: there is no file ${beside[0]}; add it, or correct "dir"`);
  return found;
}

/** CityFlow has no end time. With flows that have none either, the run lasts an hour or until the others end. */
function durationOf(entries: readonly FlowEntry[], notices: Notices): number | undefined {
  const endless = entries.filter((entry) => entry.endTime < 0);
  if (endless.length === 0) return undefined;
  const lastS = entries.reduce((latestS, { startTime, endTime }) => Math.max(latestS, startTime, endTime), 0);
  const durationS = (Math.floor(lastS / HOUR_S) + 1) * HOUR_S;
  notices.add(
    `flows with no end; they last a day, and the run ${durationS} s unless it is given a duration`,
    undefined,
    endless.length,
  );
  return durationS;
}

/** Reads CityFlow's `config.json` and the roadnet and flow files that it names. */
export function readCityFlow(
  files: Files,
  configPath: string,
  notices: Notices,
  progress?: Progress,
): Imported {
  progress?.(TASK, 0);
  const config = readJson(files, configPath, configSchema);
  const [roadnetPath, flowPath] = [config.roadnetFile, config.flowFile].map((name) =>
    findFile(files, configPath, config.dir, name),
  );
  const roadnet = readJson(files, roadnetPath, roadnetSchema);
  const network = namingFile(roadnetPath, () => layRoads(roadnet));
  const signals = namingFile(roadnetPath, () =>
    roadnet.intersections.flatMap((intersection) => connectIntersection(network, intersection) ?? []),
  );
  for (const signal of signals)
    checkPlan(signal, network.graph.getNodeAttributes(signal.id).connectors, roadnetPath, notices);
  if (config.rlTrafficLight)
    notices.add("rlTrafficLight is set, but with no controller chosen the roadnet's fixed phases run");

  progress?.(TASK, 0.5);
  const entries = readJson(files, flowPath, flowsSchema);
  const demand = namingFile(flowPath, () => demandOfFlows(entries, network));
  progress?.(TASK, 1);
  return { network, signals, demand, detectors: [], startS: 0, durationS: durationOf(entries, notices) };
}

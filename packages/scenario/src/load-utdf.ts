import { Notices } from '@cellway/base';
import { createDemand } from '@cellway/demand';
import { decodeText, type Files, joinChunks, readUtdf, unpackedChunks } from '@cellway/formats';
import { createScenario, type Scenario } from './scenario.ts';
import { withTurningVolumes } from './volumes/with-volumes.ts';

export function utdfText(files: Files, path: string): string {
  return decodeText(joinChunks(unpackedChunks(files, path)), path);
}

export function loadUtdf(files: Files, path: string, name: string): Scenario {
  const [notices, utdf] = [new Notices(), utdfText(files, path)];
  const { network, turning, ...parts } = readUtdf(utdf, path, notices);
  const demand = turning && createDemand();
  const scenario = createScenario(name, network, { ...parts, demand, utdf, notices: notices.list() });
  return turning ? withTurningVolumes(scenario, turning) : scenario;
}

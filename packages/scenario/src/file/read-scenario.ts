import {
  formatClock,
  type InputError,
  Notices,
  optionName,
  type Progress,
  SECONDS_PER_HOUR,
} from '@cellway/base';
import { createDemand, type Demand } from '@cellway/demand';
import { DEFAULT_MODEL, impliedModelId, type Model } from '@cellway/engine';
import { besideFile, type Files, readOsm } from '@cellway/formats';
import type { Detector } from '@cellway/network';
import { generateSignals, type Signal } from '@cellway/signals';
import { fromCache } from '../cache/cache.ts';
import { readDemandColumns } from '../cache/demand-columns.ts';
import { readNetworkColumns } from '../cache/network-columns.ts';
import { applyListedChanges, editedNetwork } from '../changes/apply-changes.ts';
import type { Change } from '../changes/change.ts';
import { withNewLights } from '../changes/separate.ts';
import { utdfText } from '../load-utdf.ts';
import { Zones } from '../planning/zones.ts';
import { createScenario, type Scenario } from '../scenario.ts';
import { addVolumes, givenDemand } from '../volumes/with-volumes.ts';
import { withAddedLinks } from './added-links.ts';
import { calibrationText } from './calibration-file.ts';
import { changeOf } from './changes-section.ts';
import { type Context, linkId, namedFile } from './context.ts';
import type { DemandLists } from './demand-schema.ts';
import { checked, checkVersion, readSource } from './documents.ts';
import { measuresOf } from './measures-section.ts';
import { giveOwnLights } from './own-lights.ts';
import { addDefinitions, addDemand } from './read-demand.ts';
import { readNetwork } from './read-network.ts';
import { addSignals } from './read-signals.ts';
import {
  includedCalibration,
  includedDemand,
  includedSignals,
  includedVolumes,
  SCENARIO_VERSION,
  scenarioSchema,
  type ScenarioValues,
} from './schema.ts';
import { located, type Source } from './source.ts';
import { volumesOf } from './volumes-section.ts';
import * as z from 'zod';

export const SCENARIO_FILE = 'scenario.yaml';

function readVersioned<T>(files: Files, file: string, schema: z.ZodType<T>, notices: Notices): [T, Source] {
  const source = readSource(files, file, notices);
  checkVersion(source, (source.value as { version?: unknown } | null)?.version, SCENARIO_VERSION);
  return [checked(source, schema), source];
}

function within(context: Context, key: string): Context {
  return { ...context, errorAt: (path, problem) => context.errorAt([key, ...path], problem) };
}

function included<T>(context: Context, name: string, schema: z.ZodType<T>, key = 'include'): [T, Context] {
  const file = namedFile(context, name, [key]);
  const [lists, { errorAt }] = readVersioned(context.files, file, schema, context.notices);
  return [lists, { ...context, file, errorAt }];
}

function includedLists(context: Context, name: string): [DemandLists, Context] {
  const file = namedFile(context, name, ['include']);
  const lists = fromCache(context.files, file, (from) => readDemandColumns(from, context.network));
  if (!lists) return included(context, name, z.compile(includedDemand));
  const errorAt: Source['errorAt'] = (path, problem) => located(file, undefined, path, problem);
  return [lists, { ...context, file, errorAt, areTripRoutesChecked: true }];
}

function demandOf(section: NonNullable<ScenarioValues['demand']>, context: Context): Demand {
  const demand = createDemand({ routing: section.routing, reroutingShare: section.rerouting });
  if (section.maxDepartDelay !== undefined) demand.maxDepartDelayS = section.maxDepartDelay;
  const zones = new Zones(context.network, context.notices);
  const parts: [DemandLists, Context][] = [[section, context]];
  if (section.include) parts.unshift(includedLists(context, section.include));
  for (const part of parts) addDefinitions(demand, zones, ...part);
  for (const part of parts) addDemand(demand, zones, ...part);
  demand.generated.sort((a, b) => Number(a.matrix !== undefined) - Number(b.matrix !== undefined));
  return demand;
}

function signalsOf(section: ScenarioValues['signals'], changes: Change[], unchanged: Context): Signal[] {
  const context = { ...unchanged, network: withNewLights(unchanged.network, changes) };
  const signals = new Map<string, Signal>();
  if (section.include)
    addSignals(signals, ...included(context, section.include, z.compile(includedSignals)), context.notices);
  addSignals(signals, section, context, context.notices);
  return [...signals.values()];
}

function detectorsOf(entries: ScenarioValues['detectors'], context: Context): Detector[] {
  const seen = new Set<string>();
  return entries.map(({ interval, ...detector }, i) => {
    if (seen.has(detector.id))
      throw context.errorAt([i, 'id'], `"${detector.id}" is there twice; give each its own id`);
    seen.add(detector.id);
    return { ...detector, link: linkId(context, detector.link, [i, 'link']), intervalS: interval };
  });
}

/** A network file keeps a map's timed rules as they stood when it was imported. */
function noteOtherMoment({ network: { judgedAt }, startS, endS, notices }: Context, date?: string): void {
  if (!judgedAt || (judgedAt.timeS >= startS && judgedAt.timeS <= endS && judgedAt.date === date)) return;
  const start = optionName('start', formatClock(startS, date).slice(0, -3));
  notices.add(
    `the map's rules that change with the time are those of ${formatClock(judgedAt.timeS, judgedAt.date).slice(0, -3)}; ` +
      `for those of this scenario's time, import the map with ${start}`,
  );
}

/** A plan that the file lists is kept as it is, guessed or not. */
function withVolumes(
  scenario: Scenario,
  values: ScenarioValues,
  listed: Set<string>,
  outer: Context,
): Scenario {
  if (!values.volumes) return scenario;
  const context = { ...outer, network: scenario.network };
  const { include } = values.volumes;
  const turning = volumesOf(
    values.volumes,
    context,
    (id) => outer.network.graph.hasEdge(id),
    include === undefined ? include : included(context, include, includedVolumes),
  );
  return addVolumes(scenario, givenDemand(scenario), turning, (id) => !listed.has(id));
}

/** A case of a study: another input, with changes. */
function readCase(
  values: ScenarioValues,
  { value, errorAt }: Source,
  name: string,
  base: () => Scenario,
): Scenario {
  const other = Object.keys(value as object).find(
    (key) => !['version', 'name', 'base', 'changes'].includes(key),
  );
  if (other)
    throw errorAt([other], 'a scenario with a base has only a name and changes; set this in the base');
  const changes = values.changes.map(changeOf);
  const changed = applyListedChanges(base(), changes, (i, problem) => errorAt(['changes', i], problem));
  return { ...changed, name: values.name ?? name };
}

/** `loadBase` opens the input that the file names as its base. */
export function readScenario(
  files: Files,
  file: string,
  fallbackName: string,
  loadBase: (input: string) => Scenario,
  progress?: Progress,
): Scenario {
  const notices = new Notices();
  const [values, source] = readVersioned(files, file, scenarioSchema, notices);
  const [{ errorAt }, { base }] = [source, values];
  if (base !== undefined)
    return readCase(values, source, fallbackName, () => loadBase(besideFile(file, base)));
  if (values.network === undefined) throw errorAt(['network'], 'it is missing; add it');
  const networkFile = namedFile({ files, file, errorAt }, values.network, ['network']);
  const isStored = /\.geojson(\.gz)?$/i.test(networkFile);
  const network = isStored
    ? (fromCache(files, networkFile, readNetworkColumns) ?? readNetwork(files, networkFile))
    : readOsm(files, networkFile, notices, { at: { date: values.date, timeS: values.start } }, progress);
  if (!isStored) giveOwnLights(network, values.signals.plans);
  if (values.signals.turnOnRed !== undefined) network.turnOnRed = values.signals.turnOnRed || undefined;
  const durationS = values.duration === 'until-arrived' ? undefined : values.duration;
  const startS = values.start;
  const context: Context = {
    files,
    file,
    network,
    notices,
    startS,
    endS: startS + (durationS ?? SECONDS_PER_HOUR),
    errorAt,
  };
  noteOtherMoment(context, values.date);
  const changes = values.changes.map(changeOf);
  const changeAt = (i: number, problem: string): InputError => errorAt(['changes', i], problem);
  const edited = editedNetwork(network, changes, changeAt);
  const named = edited ? { ...context, network: withAddedLinks(network, edited) } : context;
  const listed = signalsOf(values.signals, changes, within(context, 'signals'));
  const scenario = createScenario(values.name ?? fallbackName, network, {
    date: values.date,
    startS,
    durationS,
    model: modelOf(values.model),
    demand: values.demand
      ? demandOf(values.demand, within(named, 'demand'))
      : values.volumes && createDemand(),
    signals: [...listed, ...generateSignals(network, listed)],
    detectors: detectorsOf(values.detectors, within(named, 'detectors')),
    calibration: values.calibration
      ? calibrationText(included(context, values.calibration, includedCalibration, 'calibration')[0])
      : undefined,
    utdf: values.utdf && utdfText(files, namedFile(context, values.utdf, ['utdf'])),
    measures: values.measures && measuresOf(values.measures, within(named, 'measures')),
    notices: notices.list(),
  });
  const changed = applyListedChanges(scenario, changes, changeAt);
  return withVolumes(changed, values, new Set(listed.map(({ id }) => id)), within(context, 'volumes'));
}

function modelOf(given: Partial<Model> = {}): Model {
  const { id, ...rest } = given;
  return Object.keys(given).length === 0 ? DEFAULT_MODEL : { id: id ?? impliedModelId(rest), ...rest };
}

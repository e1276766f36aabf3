// Sees whether a checkpoint is of this run, and brings it to the present version.
import { forCaller, InputError, Notices } from '@cellway/base';
import { type Demand, drawTimetable, type Timetable, type Zone } from '@cellway/demand';
import { DEFAULT_MODEL, type Model } from '../model.ts';
import { Roads } from '../roads/roads.ts';
import type { Setup } from '../setup.ts';
import type { Checkpoint } from './checkpoint-file.ts';
import { type Fingerprint, fingerprintOf } from './fingerprint.ts';
import type { Legacy, RunState } from './run-state.ts';
import { fingerprintOfVersion1 } from './version-1/fingerprint.ts';
import type { OldDump } from './version-1/layout.ts';
import { migrateVersion1 } from './version-1/migrate.ts';

const FORMER_DEFAULT_MODEL: Model = { id: 'stca' };

function unjoined(demand: Demand): Demand {
  const bare = new Map<Zone, Zone>();
  const strip = (zone: Zone): Zone => {
    const { id, ownLinks, isArea } = zone;
    if (ownLinks && !bare.has(zone)) bare.set(zone, { id, links: ownLinks, isArea });
    return bare.get(zone) ?? zone;
  };
  const generated = demand.generated.map(({ matrix, ...entry }) => {
    if (!matrix) return entry;
    const cells = matrix.cells.map(({ origin, destination, trips }) => ({
      origin: strip(origin),
      destination: strip(destination),
      trips,
    }));
    return { ...entry, matrix: { ...matrix, cells } };
  });
  return { ...demand, generated };
}

function namesNoModel({ model }: Setup): boolean {
  return (
    model.id === DEFAULT_MODEL.id && Object.values(model).filter((part) => part !== undefined).length === 1
  );
}

function withLegacy(setup: Setup, { model, hasUnjoinedZones }: Legacy): Setup {
  return {
    ...setup,
    model: model && namesNoModel(setup) ? model : setup.model,
    demand: hasUnjoinedZones ? unjoined(setup.demand) : setup.demand,
  };
}

function checkFits(file: string, saved: Fingerprint, own: Fingerprint): void {
  const part = (Object.keys(own) as (keyof Fingerprint)[]).find((key) => own[key] !== saved[key]);
  if (!part) return;
  const remedy = forCaller('the scenario and seed', 'the input and flags');
  throw new InputError(
    `${file}: it is of a run that differs in its ${part}; resume with ${remedy} that wrote it`,
  );
}

/** Some are of regular grids whose zones were not joined to the map, and keep the trips that they began with. */
function openVersion1(
  file: string,
  saved: Fingerprint,
  dump: OldDump,
  setup: Setup,
  roads: Roads,
  seed: number,
): RunState {
  const attempt = (
    hasUnjoinedZones?: boolean,
  ): { legacy: Legacy; timetable: Timetable; own: Fingerprint } => {
    const legacy = { model: namesNoModel(setup) ? FORMER_DEFAULT_MODEL : undefined, hasUnjoinedZones };
    const then = withLegacy(setup, legacy);
    const timetable = drawTimetable(then.demand, {
      seed,
      startS: setup.startS,
      gravity: () => roads.gravity,
      notices: new Notices(),
    });
    return { legacy, timetable, own: fingerprintOfVersion1(then, roads, timetable, seed) };
  };
  const first = attempt();
  const { legacy, timetable, own } = first.own.demand === saved.demand ? first : attempt(true);
  checkFits(file, saved, own);
  return migrateVersion1(dump, roads, timetable, legacy);
}

/** The state to go on from, with the setup and the roads that it goes on with. */
export function openCheckpoint(
  { file, content }: Checkpoint,
  given: Setup,
  givenRoads: Roads,
  seed: number,
): { setup: Setup; roads: Roads; state: RunState } {
  const state =
    'dump' in content
      ? openVersion1(file, content.fingerprint, content.dump, given, givenRoads, seed)
      : content.state;
  const setup = withLegacy(given, state.details.legacy);
  const roads = setup.model === given.model ? givenRoads : new Roads(setup.network, setup.model);
  if ('state' in content) checkFits(file, content.fingerprint, fingerprintOf(setup, roads, seed));
  return { setup, roads, state };
}

import { round } from '@cellway/base';
import { Measures } from '@cellway/measures';
import type { Simulation, Summary } from '@cellway/engine';
import { linksGeoJson, type TableColumns, type TableWriter, tableWriter } from '@cellway/formats';
import type { Scenario } from '@cellway/scenario';
import { junctionsTable, movementsTable, networkTable, routesTable, totalsJson } from './measure-tables.ts';
import { runReport } from './run-report.ts';
import {
  detectorsTable,
  LINK_INTERVAL_COLUMNS,
  linkIntervalRows,
  linksTable,
  meanSpeedKmh,
  SIGNAL_EVENT_COLUMNS,
  TRAJECTORY_COLUMNS,
  trajectoryRows,
  tripsTable,
} from './tables.ts';

export interface RecorderOptions {
  /** Every vehicle's place at every step. */
  trajectories?: boolean;
  /** The large tables as Parquet, in place of CSV. */
  parquet?: boolean;
  /** In seconds, in place of the scenario's. */
  warmUp?: number;
  interval?: number;
}

interface SavedRecorder {
  plan: string;
  /** The start of the run that nothing measured. */
  unmeasuredS: number;
  measures: ReturnType<Measures['save']>;
}

/** Where the files go, piece by piece. */
interface Folder {
  open(name: string): { write(piece: string | Uint8Array): void };
}

const LARGE_TABLES = ['trips', 'link-intervals', 'trajectories'];
const SMALL_TABLES = ['links', 'detectors', 'junctions', 'movements', 'routes', 'network', 'signal-events'];

function tableFile(table: string, { parquet }: RecorderOptions): string {
  return `${table}.${parquet && LARGE_TABLES.includes(table) ? 'parquet' : 'csv'}`;
}

export function resultFileNames(options: RecorderOptions): string[] {
  const tables = [...LARGE_TABLES, ...SMALL_TABLES].filter(
    (name) => options.trajectories || name !== 'trajectories',
  );
  return [
    'summary.json',
    'totals.json',
    'report.html',
    'links.geojson',
    ...tables.map((name) => tableFile(name, options)),
  ];
}

/** Writes a run's files as it goes on. Make it before the first step, or with what `save` gave on resuming. */
export class RunRecorder {
  readonly measures: Measures;
  /** The measures go on from those that a checkpoint kept. */
  readonly isResumed: boolean;
  private readonly plan: string;
  private readonly unmeasuredS: number;
  private readonly streams: TableWriter[] = [];
  private readonly recordPlaces?: () => void;

  constructor(
    private readonly scenario: Scenario,
    private readonly simulation: Simulation,
    private readonly folder: Folder,
    private readonly options: RecorderOptions = {},
    saved?: unknown,
  ) {
    const [intervals, rowOf] = [
      this.open('link-intervals', LINK_INTERVAL_COLUMNS),
      linkIntervalRows(scenario.date),
    ];
    const { routes, warmUpS = 0, intervalS } = { ...scenario.measures };
    const plan = { routes, warmUpS: options.warmUp ?? warmUpS, intervalS: options.interval ?? intervalS };
    this.plan = JSON.stringify(plan);
    const earlier = saved as SavedRecorder | undefined;
    this.isResumed = earlier?.plan === this.plan;
    const unmeasuredS = this.isResumed ? earlier!.unmeasuredS : simulation.timeS - scenario.startS;
    this.unmeasuredS = unmeasuredS;
    this.measures = new Measures(simulation, {
      ...plan,
      warmUpS: Math.max(plan.warmUpS, unmeasuredS),
      onLinkInterval: (interval) => intervals.add(rowOf(interval)),
    });
    if (this.isResumed) this.measures.restore(earlier!.measures);
    const events = this.open('signal-events', SIGNAL_EVENT_COLUMNS);
    simulation.lights.listen((timeS, signal, phase, event) =>
      events.add([round(timeS, 2), signal, phase, event]),
    );
    if (!options.trajectories) return;
    const [trajectories, rows] = [this.open('trajectories', TRAJECTORY_COLUMNS), trajectoryRows(simulation)];
    this.recordPlaces = () => rows().forEach((row) => trajectories.add(row));
  }

  readonly afterStep = (): void => {
    this.measures.observe();
    this.recordPlaces?.();
  };

  /** For a checkpoint. */
  save(): SavedRecorder {
    return { plan: this.plan, unmeasuredS: this.unmeasuredS, measures: this.measures.save() };
  }

  finish(summary: Summary): void {
    const { scenario, simulation, folder } = this;
    const { network, date } = scenario;
    const [measured, totals] = [this.measures.finish(), simulation.linkTotals()];
    const tables = {
      trips: tripsTable(simulation),
      links: linksTable(simulation, totals),
      detectors: detectorsTable(simulation, date),
      junctions: junctionsTable(network, measured),
      movements: movementsTable(measured),
      routes: routesTable(measured, date),
      network: networkTable(measured, date),
    };
    for (const [name, { columns, rows }] of Object.entries(tables)) {
      const writer = this.open(name, columns);
      for (const row of rows) writer.add(row);
    }
    for (const writer of this.streams) writer.close();
    const features = linksGeoJson(network, (_, i) => {
      return { entered: totals.entered[i], left: totals.left[i], mean_speed_kmh: meanSpeedKmh(totals, i) };
    });
    folder.open('links.geojson').write(features);
    folder.open('summary.json').write(`${JSON.stringify(summary, null, 2)}\n`);
    folder.open('totals.json').write(totalsJson(measured, date));
    folder.open('report.html').write(runReport(scenario, simulation, summary, measured));
  }

  private open(table: string, columns: TableColumns): TableWriter {
    const name = tableFile(table, this.options);
    const file = this.folder.open(name);
    const writer = tableWriter(name.endsWith('.csv') ? 'csv' : 'parquet', columns, (piece) =>
      file.write(piece),
    );
    this.streams.push(writer);
    return writer;
  }
}

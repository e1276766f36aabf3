// A job on its way to another thread or machine, and the answer on its way back.
import { isAbsolute } from 'node:path';
import type { Setup } from '@cellway/engine';
import { type Experiment, type ExperimentInput, runExperiment, type Sweep } from '@cellway/lab';
import { CheckError, InputError } from '@cellway/base';
import type { Scenario } from '@cellway/scenario';
import { loadController } from '@cellway/signals/node';
import type { Job, Wanted } from '../jobs/job.ts';
import { changedScenario, runJob } from '../jobs/run-job.ts';
import type { Runner } from '../jobs/runner.ts';
import { packDemand, packNetwork, type Parcel, unpackDemand, unpackNetwork } from './parcels.ts';

/** Of the scenario, all that decides a run and is in no parcel. */
type StreetOrder = Omit<Job<Wanted>, 'scenario'> & {
  scenario: Omit<Required<Setup>, 'network' | 'demand'> & Pick<Scenario, 'name' | 'notices' | 'durationS'>;
};

interface LabOrder {
  experiment: Experiment;
  input: ExperimentInput<Experiment>;
}

export interface Task {
  order: StreetOrder | LabOrder;
  parcels: Parcel[];
  /** Users' controllers. A thread loads these and no others, whatever the order names. */
  controllerFiles: string[];
}

/** An error loses its class on the way, so a refusal travels as its message. */
export type Answer = { result: unknown } | { refusal: string; failedCheck?: boolean };

/** Has tasks done elsewhere. */
export interface Pool extends Omit<Runner, 'run'> {
  answer(task: Task): Promise<Answer>;
}

/** It does the lab's sweeps as well. */
export interface PoolRunner extends Runner {
  sweep: Sweep;
}

function taskOf(job: Job<Wanted>): Task {
  const { network, demand, signals, detectors, restrictions, model, startS, durationS } =
    changedScenario(job);
  const scenario = { name: '', notices: [], signals, detectors, restrictions, model, startS, durationS };
  return {
    order: { ...job, scenario, changes: { links: job.changes?.links } },
    parcels: [packNetwork(network), packDemand(demand)],
    controllerFiles: [...new Set(signals.map(({ controller = '' }) => controller))].filter(isAbsolute),
  };
}

export async function doTask({ order, parcels: [network, demand], controllerFiles }: Task): Promise<Answer> {
  try {
    if ('experiment' in order) return { result: runExperiment(order.experiment, order.input) };
    for (const file of controllerFiles) await loadController(file);
    const scenario = { ...order.scenario, network: unpackNetwork(network), demand: unpackDemand(demand) };
    return { result: runJob({ ...order, scenario }) };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof CheckError)) throw error;
    return { refusal: error.message, failedCheck: error instanceof CheckError };
  }
}

export function runnerOn(pool: Pool): PoolRunner {
  const resultOf = async <Result>(task: Task): Promise<Result> => {
    const answer = await pool.answer(task);
    if ('refusal' in answer) throw new (answer.failedCheck ? CheckError : InputError)(answer.refusal);
    return answer.result as Result;
  };
  return {
    get width() {
      return pool.width;
    },
    run: async (job) => resultOf(taskOf(job)),
    sweep: (experiment, inputs) =>
      Promise.all(
        inputs.map((input) =>
          resultOf<never>({ order: { experiment, input }, parcels: [], controllerFiles: [] }),
        ),
      ),
    close: () => pool.close(),
  };
}

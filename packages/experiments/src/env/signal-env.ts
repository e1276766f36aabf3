import { Roads, Simulation, summariseTrips, type TrafficSummary } from '@cellway/engine';
import { InputError } from '@cellway/base';
import type { Scenario } from '@cellway/scenario';
import { FIXED, phasesOf } from '@cellway/signals';
import { laneTraffic, mayReadPressure } from './measures.ts';
import { type EnvOptions, type Protocol, protocolOf } from './options.ts';

/** Where a scenario names no end, an episode stops this long after the last departure at the latest. */
const LONGEST_DRAIN_S = 3600;

export interface Agent {
  /** Its signal's. */
  id: string;
  /** An action is the index of one of these states. */
  phases: string[];
  /** The link of each lane, in the order of an observation. */
  lanes: string[];
  observationSize: number;
}

/** The run's totals are there once the episode is over. */
export type EnvInfo = { timeS: number } & Partial<TrafficSummary>;

export interface EnvStep<Observation, Reward> {
  observation: Observation;
  reward: Reward;
  /** Every trip has been made. */
  terminated: boolean;
  /** The time is up. */
  truncated: boolean;
  info: EnvInfo;
}

type PerAgent<T> = Record<string, T>;

function agentIds({ signals, name }: Scenario, given?: readonly string[]): string[] {
  const able = signals.filter(({ plan }) => phasesOf(plan).length > 1).map(({ id }) => id);
  if (able.length === 0)
    throw new InputError(`${name} has no signal with a choice of phases; choose another input`);
  const unknown = given?.find((id) => !able.includes(id));
  if (unknown !== undefined || given?.length === 0)
    throw new InputError(
      `there is no signal "${unknown ?? ''}" with a choice of phases; choose from ${able.slice(0, 20).join(', ')}`,
    );
  return given ? [...new Set(given)] : able;
}

/** One agent per signal, all acting at once. Actions pass through the safety layer, as a controller's do. */
export class SignalEnv {
  readonly agents: readonly Agent[];
  private readonly ids: string[];
  private readonly phaseCounts: Map<string, number>;
  private readonly protocol: Protocol;
  private readonly roads: Roads;
  private simulation: Simulation;
  private seed = 0;
  private steps = 0;
  private isRunning = false;

  constructor(
    private readonly scenario: Scenario,
    options: EnvOptions = {},
  ) {
    this.protocol = protocolOf(options);
    this.ids = agentIds(scenario, options.agents);
    this.roads = new Roads(scenario.network, scenario.model);
    this.simulation = this.begin(1);
    const { observation } = this.measure();
    this.agents = this.ids.map((id) => {
      const { phases, lanes } = this.simulation.lights.junction(id)!;
      const [states, links] = [phases.map(({ state }) => state), lanes.map(({ link }) => link)];
      return { id, phases: states, lanes: links, observationSize: observation[id].length };
    });
    this.phaseCounts = new Map(this.agents.map(({ id, phases }) => [id, phases.length]));
  }

  get stepS(): number {
    return this.protocol.stepS;
  }

  /** Begins an episode on the network that is already built. With no seed, it takes the one after the last. */
  reset(seed: number = this.seed + 1): { observation: PerAgent<number[]>; info: EnvInfo } {
    if (!Number.isInteger(seed) || seed < 0 || seed >= 2 ** 32)
      throw new InputError(
        `the seed is ${JSON.stringify(seed)}; give a whole number from 0 to ${2 ** 32 - 1}`,
      );
    this.simulation = this.begin(seed);
    [this.seed, this.steps, this.isRunning] = [seed, 0, true];
    return { observation: this.measure().observation, info: { timeS: this.simulation.timeS } };
  }

  /** Each action is a phase, to which the lights go as soon as is safe. An agent that gives none keeps its last. */
  step(actions: PerAgent<number>): EnvStep<PerAgent<number[]>, PerAgent<number>> {
    const { simulation, scenario } = this;
    if (!this.isRunning) throw new InputError('no episode is running; call reset first');
    this.checkActions(actions);
    for (const [id, phase] of Object.entries(actions)) simulation.lights.holdPhase(id, phase);
    const durationS = scenario.durationS ?? simulation.lastDepartureS - scenario.startS + LONGEST_DRAIN_S;
    const untilS = Math.min(++this.steps * this.stepS, durationS);
    simulation.runFor(untilS);
    const terminated = simulation.isFinished;
    const truncated = !terminated && untilS === durationS;
    this.isRunning = !terminated && !truncated;
    const info = { timeS: simulation.timeS, ...(!this.isRunning && summariseTrips(simulation.trips())) };
    return { ...this.measure(), terminated, truncated, info };
  }

  /** All are checked before any is taken. */
  private checkActions(actions: PerAgent<number>): void {
    for (const [id, phase] of Object.entries(actions)) {
      const count = this.phaseCounts.get(id);
      if (count === undefined)
        throw new InputError(`there is no agent "${id}"; take the ids from the list of agents`);
      if (!(Number.isInteger(phase) && phase >= 0 && phase < count))
        throw new InputError(
          `the action of "${id}" is ${JSON.stringify(phase)}; give a whole number from 0 to ${count - 1}`,
        );
    }
  }

  private begin(seed: number): Simulation {
    const simulation = new Simulation(this.scenario, { seed, roads: this.roads });
    const { amberS } = this.protocol;
    for (const id of this.ids) {
      simulation.lights.setController(id, FIXED, amberS === undefined ? {} : { amberS });
      simulation.lights.holdPhase(id, 0);
    }
    return simulation;
  }

  private measure(): { observation: PerAgent<number[]>; reward: PerAgent<number> } {
    const { lights, timeS } = this.simulation;
    const { observe, reward, rangeM } = this.protocol;
    const withPressure = mayReadPressure(observe) || mayReadPressure(reward);
    // The coming step would do this first; now the agents see the lights that it begins with.
    lights.update(timeS);
    const seen = this.ids.map((id) => {
      const junction = lights.junction(id)!;
      return { id, junction, traffic: junction.lanes.map((lane) => laneTraffic(lane, rangeM, withPressure)) };
    });
    return {
      observation: Object.fromEntries(
        seen.map(({ id, junction, traffic }) => [id, observe(junction, traffic)]),
      ),
      reward: Object.fromEntries(seen.map(({ id, junction, traffic }) => [id, reward(junction, traffic)])),
    };
  }
}

/** One agent at one signal. The others keep the scenario's controllers. */
export class SingleSignalEnv {
  readonly agent: Agent;
  private readonly env: SignalEnv;

  /** `agent` may be left out where the scenario has one signal. */
  constructor(
    scenario: Scenario,
    { agent, ...options }: Omit<EnvOptions, 'agents'> & { agent?: string } = {},
  ) {
    this.env = new SignalEnv(scenario, { ...options, agents: agent === undefined ? undefined : [agent] });
    const ids = this.env.agents.map(({ id }) => id);
    if (ids.length > 1)
      throw new InputError(`there are ${ids.length} signals; name the agent's, such as "${ids[0]}"`);
    [this.agent] = this.env.agents;
  }

  reset(seed?: number): { observation: number[]; info: EnvInfo } {
    const { observation, info } = this.env.reset(seed);
    return { observation: observation[this.agent.id], info };
  }

  step(action: number): EnvStep<number[], number> {
    const { id } = this.agent;
    const { observation, reward, ...rest } = this.env.step({ [id]: action });
    return { observation: observation[id], reward: reward[id], ...rest };
  }
}

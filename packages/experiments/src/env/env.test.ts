import { Simulation } from '@cellway/engine';
import { generateScenario } from '@cellway/scenario';
import { expect, it } from 'vitest';
import { envAnswer, SignalEnv, SingleSignalEnv } from './index.ts';

const scenario = { ...generateScenario('corridor', 2), durationS: 300 };

function play(env: SignalEnv, seed?: number) {
  const record: unknown[] = [env.reset(seed)];
  for (let step = 0; ; step++) {
    const result = env.step(Object.fromEntries(env.agents.map(({ id }) => [id, (step >> 2) % 2])));
    record.push(result);
    if (result.terminated || result.truncated) return { record, last: result };
  }
}

it('repeats an episode from its seed, whatever came before, and takes the next seed by itself', () => {
  const env = new SignalEnv(scenario);
  const [first, second] = [play(env, 7), play(env)];
  expect(play(env, 7)).toEqual(first);
  expect(play(new SignalEnv(scenario), 8)).toEqual(second);
  expect(second).not.toEqual(first);
});

it('ends with the totals of a plain run under the same holds', () => {
  const { record, last } = play(new SignalEnv(scenario, { preset: 'resco' }), 3);
  expect([record.length - 1, last.truncated, last.terminated]).toEqual([30, true, false]);
  const simulation = new Simulation(scenario, { seed: 3 });
  for (let step = 0; step < 30; step++) {
    for (const { id } of scenario.signals) simulation.lights.holdPhase(id, (step >> 2) % 2);
    simulation.runFor(10 * (step + 1));
  }
  const { meanDelayS, vehicles } = simulation.summary();
  expect(last.info).toMatchObject({ meanDelayS, vehicles });
});

it('terminates when the last trip is made', () => {
  const flows = scenario.demand.flows.map((flow) => ({ ...flow, endS: flow.beginS + 60 }));
  const { last } = play(
    new SignalEnv({ ...scenario, durationS: undefined, demand: { ...scenario.demand, flows } }),
  );
  expect([last.terminated, last.truncated, last.info.vehicles!.driving]).toEqual([true, false, 0]);
});

/** The main road's light stays red for 290 s, while a vehicle comes every 30 s. */
function afterLongRed(options) {
  const flows = [{ ...scenario.demand.flows[0], perHour: 120, arrivals: 'regular' as const }];
  const alone = { ...scenario, demand: { ...scenario.demand, flows } };
  const env = new SingleSignalEnv(alone, { agent: 'j1', stepS: 290, ...options });
  env.reset();
  return { env, ...env.step(1) };
}

it('counts the queue that a red builds up, in observation and reward alike', () => {
  const { env, observation, reward } = afterLongRed({ observation: 'phases' });
  expect(observation).toHaveLength(env.agent.observationSize);
  // One leaves every 30 s from 0 s on, and takes under 30 s to the line; the tenth is still on its way.
  expect([observation.slice(0, 3), Math.round(observation[3]), reward]).toEqual([[0, 1, 1], 9, -9]);
});

it("gives that queue as the pressure on empty exits, to a user's own measures too", () => {
  const pressure = (_, traffic) => traffic.reduce((sum, lane) => sum + lane.pressure, 0);
  expect(afterLongRed({ reward: 'pressure' }).reward).toBe(-9);
  expect(afterLongRed({ reward: pressure }).reward).toBe(9);
  expect(afterLongRed({ observation: (...seen) => [pressure(...seen)] }).observation).toEqual([9]);
});

it('answers a bad request with an error, and goes on as if it had not come', () => {
  const env = new SignalEnv(scenario);
  const ask = (line: string) => JSON.parse(envAnswer(env, line));
  expect(ask('{"step":{}}').error).toContain('call reset first');
  ask('{"reset":{"seed":1}}');
  for (const [line, message] of [
    ['{', 'not JSON'],
    ['null', 'not known'],
    ['{"step":[0]}', 'not known'],
    ['{"reset":{"seed":"a"}}', 'the seed is "a"'],
    ['{"step":{"j1":1,"j2":2}}', 'the action of "j2" is 2; give a whole number from 0 to 1'],
    ['{"step":{"j1":"1"}}', 'the action of "j1" is "1"'],
    ['{"step":{"__proto__":0}}', 'no agent "__proto__"'],
  ])
    expect(ask(line).error).toContain(message);
  const fresh = new SignalEnv(scenario);
  fresh.reset(1);
  for (let step = 0; step < 5; step++) expect(ask('{"step":{}}')).toEqual(fresh.step({}));
});

it('refuses a scenario with no signal, and a single agent among several', () => {
  expect(() => new SignalEnv(generateScenario('motorway', 1))).toThrow('no signal with a choice');
  expect(() => new SingleSignalEnv(scenario)).toThrow("2 signals; name the agent's");
});

// The environment as lines of JSON: one request, one answer.
import { InputError } from '@cellway/base';
import type { SignalEnv } from './signal-env.ts';

const USAGE = 'send {"reset": {"seed": 1}} or {"step": {"SIGNAL": 0}}';

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    throw new InputError(`the line is not JSON; ${USAGE}`);
  }
}

function respond(env: SignalEnv, request: unknown): unknown {
  const { reset, step } = isRecord(request) ? request : ({} as Record<string, unknown>);
  // The environment checks the values.
  if (isRecord(reset) && step === undefined)
    return env.reset((reset.seed ?? undefined) as number | undefined);
  if (isRecord(step) && reset === undefined) return env.step(step as Record<string, number>);
  throw new InputError(`the request is not known; ${USAGE}`);
}

export function greeting({ agents, stepS }: SignalEnv): string {
  return JSON.stringify({ agents, stepS });
}

/** A bad request is answered with an error, and changes nothing. */
export function answer(env: SignalEnv, line: string): string {
  try {
    return JSON.stringify(respond(env, parsed(line)));
  } catch (error) {
    if (error instanceof InputError) return JSON.stringify({ error: error.message });
    throw error;
  }
}

// Switching between signal programs, which SUMO calls a WAUT.
import { InputError, modulo } from '@cellway/base';
import type { Plan, PlanSwitch, Signal } from '@cellway/signals';
import { quoted } from '../text/names.ts';
import type { Attributes } from '../xml/read-xml.ts';
import { textOf, timeOf, undefinedId } from './attributes.ts';
import type { Omissions } from './omissions.ts';
import type { Program, ProgramReader } from './read-programs.ts';
import type { SumoNet } from './sumo-net.ts';

interface Waut {
  firstProgram: string;
  referenceS: number;
  periodS?: number;
  switches: { fromS: number; program: string }[];
}

/** The program that every signal has without defining it. */
const DARK = 'off';
const DARK_CYCLE_S = 120;

/** Dark lights: the major road goes, and the others give way. */
function darkPlan({ edges }: SumoNet, id: string, groups: number): Plan {
  const letters = new Array<string>(groups).fill('G');
  for (const lane of edges.flatMap(({ lanes }) => lanes)) {
    for (const { signal, group, state } of lane.connections ?? [])
      if (signal === id && state !== 'O' && state !== 'M') letters[group] = 'g';
  }
  return { offsetS: 0, stages: [{ state: letters.join(''), durationS: DARK_CYCLE_S }] };
}

/** SUMO lets a state have letters to spare, so a signal's programs may differ in length. */
function cutTo(groups: number, { offsetS, stages }: Plan): Plan {
  return { offsetS, stages: stages.map((stage) => ({ ...stage, state: stage.state.slice(0, groups) })) };
}

export class ScheduleReader {
  private readonly wauts = new Map<string, Waut>();
  private readonly bySignal = new Map<string, Waut>();
  private current?: Waut;

  constructor(
    private readonly net: SumoNet,
    private readonly programs: ProgramReader,
    private readonly beginS: number,
    private readonly omissions: Omissions,
  ) {}

  openWaut(attributes: Attributes): void {
    const periodS = timeOf(attributes, 'period', 0);
    this.current = {
      firstProgram: textOf(attributes, 'startProg'),
      referenceS: timeOf(attributes, 'refTime', 0),
      periodS: periodS > 0 ? periodS : undefined,
      switches: [],
    };
    this.wauts.set(textOf(attributes, 'id'), this.current);
  }

  addSwitch(attributes: Attributes): void {
    if (!this.current) throw new InputError('this switch belongs to no schedule; put it inside a <WAUT>');
    const { referenceS, periodS, switches } = this.current;
    const timeS = referenceS + timeOf(attributes, 'time');
    switches.push({ fromS: periodS ? modulo(timeS, periodS) : timeS, program: textOf(attributes, 'to') });
  }

  addJunction(attributes: Attributes): void {
    const [wautId, id] = [textOf(attributes, 'wautID'), textOf(attributes, 'junctionID')];
    const waut = this.wauts.get(wautId);
    if (!waut) throw undefinedId('WAUT', wautId);
    if (!this.programs.running.has(id)) throw undefinedId('signal', id);
    for (const name of [waut.firstProgram, ...waut.switches.map(({ program }) => program)]) {
      if (name !== DARK && !this.programs.find(id, name))
        throw new InputError(
          `signal ${quoted(id)} has no program ${quoted(name)}; define it first, or correct the id`,
        );
    }
    this.bySignal.set(id, waut);
  }

  /** Every signal as it runs, once all files are read. */
  finish(): Map<string, Program> {
    const entries = [...this.programs.running].map(([id, last]): [string, Program] => {
      const waut = this.bySignal.get(id);
      return [id, waut ? this.scheduled(last, waut) : { ...last, signal: this.programs.inOrder(last) }];
    });
    return new Map(entries);
  }

  private scheduled(last: Program, { firstProgram, periodS, switches: given }: Waut): Program {
    const { id } = last.signal;
    const sorted = given.toSorted((a, b) => a.fromS - b.fromS);
    const past = periodS ? [] : sorted.filter(({ fromS }) => fromS <= this.beginS);
    const coming = sorted.slice(past.length);
    const names = [past.at(-1)?.program ?? firstProgram, ...coming.map(({ program }) => program)];
    const lit = names
      .map((name) => this.programs.find(id, name))
      .map((one) => (one?.isOff ? undefined : one));
    const states = lit.flatMap((program) => program?.signal.plan.stages ?? []).map(({ state }) => state);
    if (states.length === 0) return { ...last, isOff: true };
    const groups = states.reduce((least, { length }) => Math.min(least, length), Infinity);
    const [first, ...others] = lit.map((program) => this.runOf(id, program, groups, lit.length > 1));
    const switches = others.map(({ plan, controller, settings }, i): PlanSwitch => {
      return { fromS: coming[i].fromS, plan, controller, settings };
    });
    const signal = switches.length > 0 ? { ...first, schedule: { periodS, switches } } : first;
    return { ...last, signal, isOff: false, nema: lit.length === 1 ? lit[0]?.nema : undefined };
  }

  private runOf(id: string, program: Program | undefined, groups: number, isSwitched: boolean): Signal {
    if (!program) return { id, plan: darkPlan(this.net, id, groups) };
    if (program.nema && isSwitched) {
      this.omissions.add('NEMA programs in a schedule, run as fixed plans');
      return { id, plan: cutTo(groups, program.nema.fixedPlan(program.signal.plan.offsetS)) };
    }
    const { schedule, ...signal } = this.programs.inOrder(program);
    if (schedule) this.omissions.add('phases that run once before the cycle of a scheduled program');
    return { ...signal, plan: cutTo(groups, signal.plan) };
  }
}

import { InputError } from '@cellway/base';
import type { Signal, Stage } from '@cellway/signals';
import { quoted } from '../text/names.ts';
import { type Attributes, ownCopy } from '../xml/read-xml.ts';
import { badValue, idOf, indexOf, textOf, timeOf, wordsOf } from './attributes.ts';
import type { Omissions } from './omissions.ts';
import { NemaProgram } from './read-nema.ts';
import { followingNext } from './phase-order.ts';

export interface Program {
  signal: Signal;
  /** Where it was read. */
  file: string;
  /** The lights are dark, and the junction's priorities hold. */
  isOff: boolean;
  /** Per phase, those that may come after it, where it names any. */
  next: (number[] | undefined)[];
  /** It becomes the signal once the junction is known. Until then the plan only lists what can be shown together. */
  nema?: NemaProgram;
}

/** Red with amber is still red; a flashing amber gives way; a dark light has priority. */
const LIKE_LETTERS: Record<string, string> = { u: 'r', o: 'g', O: 'G', Y: 'y', R: 'r' };

function stateOf(phase: Attributes): string {
  const written = textOf(phase, 'state');
  const state = written.replace(/[uoOYR]/g, (letter) => LIKE_LETTERS[letter]);
  if (/[^rysgG]/.test(state))
    throw badValue('state', written, 'one of r, u, y, s, g, G, o and O for each link');
  return ownCopy(state);
}

/** Reads `tlLogic` elements, from a network and from the files loaded over it. */
export class ProgramReader {
  /** By signal: the one loaded last. */
  readonly running = new Map<string, Program>();
  file = '';
  private readonly loaded = new Map<string, Program>();
  private current?: { key: string; program: Program };

  constructor(
    private readonly beginS: number,
    private readonly omissions: Omissions,
  ) {}

  open(name: string, attributes: Attributes): void {
    if (name === 'tlLogic') this.openProgram(attributes);
    else if (name === 'param') this.current?.program.nema?.addParameter(attributes);
    else if (name === 'phase' && this.current) this.addStage(this.current.program, attributes);
  }

  close(): void {
    if (!this.current) return;
    const { key, program } = this.current;
    const { id, plan } = program.signal;
    this.current = undefined;
    if (program.nema) plan.stages = program.nema.stages();
    const stray = program.next.flat().find((to) => to !== undefined && to >= plan.stages.length);
    if (stray !== undefined)
      throw badValue('next', String(stray), `a phase from 0 to ${plan.stages.length - 1}`);
    if (plan.stages.length > 0 || program.isOff) {
      this.loaded.set(key, program);
      this.running.set(id, program);
      return;
    }
    // Without phases it only moves the offset of a program that is already loaded.
    const earlier = this.loaded.get(key);
    if (!earlier) throw new InputError(`the program of signal ${quoted(id)} has no phases; add them`);
    earlier.signal.plan.offsetS = plan.offsetS;
  }

  find(signal: string, programId: string): Program | undefined {
    return this.loaded.get(`${signal} ${programId}`);
  }

  /** The program's signal with its phases in the order in which they run. A fixed one takes the first of several. */
  inOrder({ signal, next, nema }: Program): Signal {
    if (nema) return signal;
    if (!signal.controller || next.every((choices = []) => choices.length <= 1))
      return followingNext(
        signal,
        next.map((choices) => choices?.[0]),
        this.beginS,
      );
    this.omissions.add('choices of the next phase by demand, where all phases run in turn');
    return signal;
  }

  private openProgram(attributes: Attributes): void {
    const { type = 'static', programID = '' } = attributes;
    const offsetS = attributes.offset === 'begin' ? this.beginS : timeOf(attributes, 'offset', 0);
    const signal: Signal = { id: idOf(attributes), plan: { offsetS, stages: [] } };
    const isOff = programID === 'off' || type === 'off';
    // SUMO runs every phase of an actuated program, whether or not anybody waits for it.
    const nema = type === 'NEMA' && !isOff ? new NemaProgram(signal.id, this.omissions) : undefined;
    if (type !== 'static' && !isOff && !nema)
      Object.assign(signal, { controller: 'actuated', settings: { skip: 'no' } });
    if (signal.controller && type !== 'actuated')
      this.omissions.add(`${quoted(type)} signal logics, run as actuated`);
    this.current = {
      key: `${signal.id} ${programID}`,
      program: { signal, file: this.file, isOff, next: [], nema },
    };
  }

  private addStage({ signal, next, nema }: Program, phase: Attributes): void {
    if (nema) return nema.addPhase(phase, stateOf(phase));
    const stage: Stage = { state: stateOf(phase), durationS: timeOf(phase, 'duration') };
    if (stage.durationS <= 0) throw badValue('duration', textOf(phase, 'duration'), 'a time above 0');
    // An actuated phase with no range keeps its duration.
    const fallbackS = signal.controller ? stage.durationS : -1;
    const minS = timeOf(phase, 'minDur', fallbackS);
    const maxS = timeOf(phase, 'maxDur', phase.minDur === undefined ? fallbackS : -1);
    if (minS >= 0) stage.minS = minS;
    if (maxS >= 0) stage.maxS = Math.max(maxS, minS);
    next.push(phase.next ? wordsOf(phase.next).map((word) => indexOf({ next: word }, 'next')) : undefined);
    signal.plan.stages.push(stage);
  }
}

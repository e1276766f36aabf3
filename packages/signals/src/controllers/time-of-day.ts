import { modulo, SECONDS_PER_DAY } from '@cellway/base';
import { defineController } from '../controller.ts';
import { changesInOrderS, cycleOf, followCycle } from './splits.ts';

/** Each of the signal's timings holds until the next; the plan's own holds from midnight until the first. */
export const timeOfDay = defineController({
  meaning: "runs the signal's timings, each from its time of day",
  timesWalks: true,
  decide(junction) {
    const { signal, phases, phase, timeS } = junction;
    if (!junction.canSwitch) return phase;
    const timing = signal.timings?.findLast(({ fromS }) => fromS <= modulo(timeS, SECONDS_PER_DAY));
    const greensS = phases.map(({ durationS, minS }, p) => Math.max(timing?.greensS[p] ?? durationS, minS));
    const offsetS = (timing ?? signal.plan).offsetS + phases[0].startS;
    return followCycle(junction, cycleOf(greensS, changesInOrderS(junction), offsetS));
  },
});

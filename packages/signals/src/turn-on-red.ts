// The turn to the kerb side at a red light: halt, then go if clear.
import type { Crossing } from './compose.ts';
import { phasesOf } from './phases.ts';
import type { Plan } from './signal.ts';

/** The groups that hold nothing but turns to this side. */
export function kerbTurns({ connectors }: Crossing, side: 'left' | 'right'): number[] {
  const groups = new Set(connectors.map(({ group = 0 }) => group));
  for (const { group = 0, turn } of connectors) if (turn !== side) groups.delete(group);
  return [...groups].sort((a, b) => a - b);
}

/** The plan in which these groups, and no others, may turn on red; never in a phase that is for walking alone. */
export function withTurnOnRed(plan: Plan, groups: readonly number[]): Plan {
  const plain = plan.stages.map((stage) => ({ ...stage, state: stage.state.replaceAll('s', 'r') }));
  const walks = phasesOf({ ...plan, stages: plain }).filter(({ isWalk }) => isWalk);
  const stages = plain.map((stage, i) => {
    if (walks.some(({ stage: first, stageCount }) => i >= first && i < first + stageCount)) return stage;
    const letters = [...stage.state].map((letter, group) =>
      letter === 'r' && groups.includes(group) ? 's' : letter,
    );
    return { ...stage, state: letters.join('') };
  });
  return { ...plan, stages };
}

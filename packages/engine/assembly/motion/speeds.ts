// What the junctions have answered, and what a rule set needs to know.
import { Ask, Count, OPEN, Veh, VehFlag } from '../../src/state/records';
import { keepTo } from '../braking';
import { asks, physics, region, run, vehicles } from '../state';

function applyAnswers(start: i32, end: i32): void {
  for (let a = start; a < end; a += Ask.Size) {
    const cells = asks.at(a)[Ask.Answer];
    if (cells === OPEN) continue;
    const v = asks.at(a)[Ask.Vehicle];
    const i = asks.at(a)[Ask.Row];
    // A refusal leaves the vehicle before the line, where only a junction that it is already in has a say.
    if (cells > asks.at(a)[Ask.Distance] || asks.at(a)[Ask.IsAdmitted])
      vehicles.at(v)[Veh.Flags] |= VehFlag.Bound;
    if (cells === 0 && asks.at(a)[Ask.Blocker] > 0)
      vehicles.at(v)[Veh.Blocker] = vehicles.at(asks.at(a)[Ask.Blocker])[Veh.Trip];
    if (physics.brakes) {
      run.gap[i] = min(run.gap[i], cells);
      keepTo(v, i, asks.at(a)[Ask.Speed]);
      continue;
    }
    // Some rules will not start toward a bound that they could only just reach.
    if (cells >= asks.at(a)[Ask.Reach]) continue;
    run.gap[i] = min(run.gap[i], cells);
    if (physics.readsLeader) run.limit[i] = min(run.limit[i], cells);
  }
}

/** Only a leader on the same segment is counted on to move. */
function describeLeaders(): void {
  for (let i = 0; i < region.counts[Count.Vehicles]; i++) vehicles.at(region.list[i])[Veh.Row] = i;
  for (let i = 0; i < region.counts[Count.Vehicles]; i++) {
    const ahead = vehicles.at(region.list[i])[Veh.Ahead];
    const leader = ahead !== 0 ? vehicles.at(ahead)[Veh.Row] : -1;
    run.leader[i] = leader;
    run.leaderGap[i] = leader < 0 ? 0 : min(run.gap[leader], run.limit[leader]);
    if (leader < 0) continue;
    run.leaderSpeed[i] = run.speed[leader];
    run.leaderMemory[i] = run.memory[leader];
  }
}

function describeVehicles(): void {
  for (let row = 0, count = region.counts[Count.Vehicles]; row < count; row++) {
    const v = region.list[row];
    run.id[row] = vehicles.at(v)[Veh.Id];
    run.speed[row] = vehicles.at(v)[Veh.Speed];
    run.slowdown[row] = vehicles.at(v)[Veh.Slowdown];
    run.memory[row] = vehicles.at(v)[Veh.Memory];
  }
}

export function hearAnswers(): void {
  const counts = region.counts;
  applyAnswers(counts[Count.AsksStart], counts[Count.AsksEnd]);
  applyAnswers(counts[Count.ForeignAsksStart], counts[Count.AsksLimit]);
}

/** Makes the run ready for a rule set that is not plain, and gives its number of entries. */
export function describeRun(): i32 {
  describeVehicles();
  if (physics.readsLeader) describeLeaders();
  return region.counts[Count.Vehicles];
}

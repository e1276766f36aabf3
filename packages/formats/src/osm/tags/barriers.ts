// Who gets past a node that has a barrier, or a limit of its own.
import { ALL_CLASSES, type ClassMask, classMask } from '@cellway/network';
import { type Access, whoMayPass } from './access.ts';
import type { Conditions } from './conditions.ts';
import { Rules, type Tags } from './rules.ts';

const GATES = [
  'gate',
  'lift_gate',
  'swing_gate',
  'sliding_gate',
  'sliding_beam',
  'bump_gate',
  'hampshire_gate',
  'sally_port',
];
const PASSABLE = [
  'no',
  'none',
  'entrance',
  'arch',
  'toll_booth',
  'border_control',
  'checkpoint',
  'cattle_grid',
  'chicane',
  'spikes',
  'coupure',
  'height_restrictor',
];
/** The emergency services have a key to these. */
const MOVABLE_BOLLARDS = ['rising', 'removable', 'foldable'];
/** Under a bar that does not give its height. */
const USUAL_HEADROOM = '2.2 m';

/** Who passes unless a tag says otherwise. A barrier of any other kind stops all. */
function usualPassers({ barrier = 'no', locked, kerb, bollard = '' }: Tags): ClassMask {
  if (GATES.includes(barrier)) return locked === 'yes' ? 0 : ALL_CLASSES;
  if (PASSABLE.includes(barrier)) return ALL_CLASSES;
  if (barrier === 'kerb') return kerb === 'raised' ? 0 : ALL_CLASSES;
  if (barrier === 'bus_trap') return classMask('bus');
  if (barrier === 'sump_buster') return classMask('bus', 'lorry');
  return MOVABLE_BOLLARDS.includes(bollard) ? classMask('emergency') : 0;
}

export function isObstacle(tags: Tags): boolean {
  return (
    (tags.barrier ??
      tags.maxheight ??
      tags.maxweight ??
      tags.maxwidth ??
      tags['maxheight:physical'] ??
      tags['maxwidth:physical']) !== undefined
  );
}

export function whoGetsPast(id: Rules['id'], tags: Tags, conditions: Conditions): Access {
  const { barrier = '', highway } = tags;
  // At a crossing, these describe the footway that crosses.
  if (highway === 'crossing' && ['kerb', 'cycle_barrier'].includes(barrier))
    return { allow: ALL_CLASSES, localOnly: 0 };
  const implied = barrier === 'height_restrictor' &&
    !tags['maxheight:physical'] && { maxheight: USUAL_HEADROOM };
  return whoMayPass(new Rules(id, { ...implied, ...tags }, conditions), { usual: usualPassers(tags) });
}

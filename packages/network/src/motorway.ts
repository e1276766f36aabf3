import type { Link } from './model.ts';

/** A motorway's own carriageway, as against its slip roads. */
export function isMainRoad({ roadClass, ramp }: Link): boolean {
  return roadClass === 'motorway' && !ramp;
}

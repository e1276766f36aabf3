// Which detector each figure of an ordinary table belongs to.
import type { Share } from './parts.ts';
import type { Labels } from './blocks/labels.ts';
import { idScore } from './detector-ids.ts';
import type { Layout } from './layout.ts';
import type { RowGroup } from './row-groups.ts';
import type { Series } from './series.ts';
import { classKind, isUnmotorised } from './vehicle-classes.ts';

export interface Target {
  detector: string;
  share?: Share;
  /** Detectors of one site were counted over the same times. */
  site: string;
  /** Detectors of one family may have their total among them. */
  family?: string;
  /** A notice that applies if the target is used. */
  assumed?: string;
}

/** Gives the reason, for a figure that belongs to none. */
export type Naming = (group: RowGroup, series: Series) => Target[] | string;

export function plainNaming({ ids, classColumn }: Layout, labels: Labels): Naming {
  const last = ids.columns.at(-1);
  const endsInId = last !== undefined && idScore(last.words) >= 3;
  return (group, series) => {
    const own = [ids.fixed, ...group.ids];
    const labelled = [labels.direction, labels.qualifier, series.label].filter(Boolean);
    const parts = [...own, ...labelled].filter(Boolean);
    const name = classColumn ? group.vehicleClass : labels.vehicleClass;
    const kind = name === undefined ? undefined : classKind(name);
    if (isUnmotorised(kind)) return 'counts of walkers and cyclists were left out';
    const family = endsInId && labelled.length === 0 ? undefined : parts.slice(0, -1).join('/');
    const share = name === undefined ? undefined : { name, piece: '', kind };
    return [{ detector: parts.join('/'), share, site: family ?? parts.join('/'), family }];
  };
}

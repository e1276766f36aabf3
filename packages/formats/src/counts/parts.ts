// What a reader gives before a detector's classes are added up.
import type { Count, DetectorSite } from './count.ts';
import type { ClassKind } from './vehicle-classes.ts';

/** Which of its detector's vehicles a figure counts. */
export interface Share {
  name: string;
  /** Tells apart the figures that make up one class, such as turns on green and on red. */
  piece: string;
  kind?: ClassKind;
}

export interface Part extends Count {
  share?: Share;
}

export interface TableCounts {
  /** Each detector, with its family if it has one. */
  families: Map<string, string | undefined>;
  /** Made anew at each call, in any order. With dates, times are from 1970. */
  partsOf(detector: string): Part[];
  isDated: boolean;
  isSimulated?: boolean;
  sites: DetectorSite[];
}

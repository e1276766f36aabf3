import type { i32 } from '@cellway/base';

/**
 * What drivers do beyond following, in the lattice's cells and steps. One set serves every scenario.
 * The kernel reads it as a record, so all its fields are whole numbers.
 */
export class Habits {
  /** Drivers take the lane for their route from this far before a link's end, plus some steps of driving. */
  sortingCells: i32 = 0;
  sortingSteps: i32 = 0;
  /** From here on they push in, and neighbours let them. */
  urgentCells: i32 = 0;
  urgentSteps: i32 = 0;
  /** Speed that a driver gives up in one step without alarm. */
  easyBraking: i32 = 0;
  /** Speed gained in one step from rest. */
  gain: i32 = 0;
  /** A road with a top speed above this is a fast one, where drivers merge at speed. */
  fast: i32 = 0;
  /** The speed at which a driver comes out of a side road. */
  peering: i32 = 0;
  /** Traffic this slow lets a waiting driver in. */
  crawl: i32 = 0;
  /** After this wait a driver pushes into crawling traffic, and is served first. */
  patienceSteps: i32 = 0;
  /** A driver who stood this recently has obeyed a stop sign. So has one who has crept in its queue for so long, no faster than this. */
  stoodSteps: i32 = 0;
  creptSteps: i32 = 0;
  creeping: i32 = 0;
  /** A driver who has come to a stand at a stop sign stands this long, to look both ways. */
  lookingSteps: i32 = 0;
  /** How far into an all-way stop one driver is before the next goes. */
  turnCells: i32 = 0;
  /** The speed that a driver gives up for another without being pressed. */
  courtesy: i32 = 0;
  /** A difference in speed that is too small to keep a driver out of a lane. */
  unnoticed: i32 = 0;
}

import { draw, drawKey, Purpose, threshold, uniform, uniformStream } from '@cellway/base';
import { probability, resolveParameters, type Settings, wholeNumber } from '@cellway/lattice';
import { distinctDraws } from '../starts.ts';
import { requireShare } from '../traffic.ts';
import { type Grid, Way } from './grid.ts';

export const BML_PARAMETERS = {
  size: wholeNumber(128, 2, 2048, 'cells along a side'),
  east: probability(0.5, 'share of the vehicles that are eastbound'),
  update: {
    default: 'alternate',
    choices: ['alternate', 'together'],
    meaning: 'together moves both kinds in every step',
  },
  directions: {
    default: '2',
    choices: ['2', '4'],
    meaning: '4 turns every second row west and every second column south',
  },
  turn: probability(0, "chance of taking a step the other kind's way"),
  overpasses: probability(0, 'share of the cells that hold one vehicle of each kind'),
  faulty: probability(0, 'share of the cells that either kind may enter in any step'),
  blocked: { ...probability(0, 'share of the cells that nobody can enter'), max: 0.9 },
};

const enum Site {
  Overpass = 1,
  Faulty = 2,
  Blocked = 4,
}

const NOBODY = -1;

/** Eastbound and northbound vehicles take turns to advance into empty cells. */
export class Bml implements Grid {
  readonly side: number;
  readonly cells: number;
  readonly count: number;
  steps = 0;
  readonly totals = { distanceCells: 0, attempts: 0 };
  /** Vehicles below this number are eastbound. */
  private readonly firstNorthbound: number;
  private readonly place: Int32Array;
  private readonly site: Uint8Array;
  /** Per cell, a bit for each kind that is in it. */
  private readonly taken: Uint8Array;
  /** Per way and cell, the next cell. */
  private readonly next: Int32Array[];
  /** Per cell and level, the vehicle that will enter it; and the entries that are in use. */
  private readonly claimant: Int32Array;
  private readonly claims: Int32Array;
  private readonly turns: number;
  private readonly isAnyStepOpen: boolean;

  constructor(
    density: number,
    settings: Settings = {},
    private readonly seed = 1,
  ) {
    const { size, east, update, directions, turn, overpasses, faulty, blocked } = resolveParameters(
      'bml',
      BML_PARAMETERS,
      settings,
    );
    const random = uniformStream(seed, Purpose.Layout);
    const area = size * size;
    this.side = size;
    this.turns = threshold(turn);
    this.isAnyStepOpen = update === 'together' || faulty > 0;
    this.site = new Uint8Array(area);
    const mark = (share: number, site: Site): void => {
      for (const cell of distinctDraws(Math.round(share * area), area, random)) this.site[cell] |= site;
    };
    mark(overpasses, Site.Overpass);
    mark(update === 'together' ? 1 : faulty, Site.Faulty);
    mark(blocked, Site.Blocked);
    this.next = [Way.East, Way.North].map((way) => nextCells(size, way, directions === '4'));

    const open = Int32Array.from(this.site.keys()).filter((cell) => !(this.site[cell] & Site.Blocked));
    this.cells = open.length;
    this.count = Math.round(requireShare('density', density) * this.cells);
    this.firstNorthbound = Math.round(east * this.count);
    const order = Array.from(open, random);
    this.place = Int32Array.from(open.keys())
      .sort((a, b) => order[a] - order[b])
      .slice(0, this.count)
      .map((n) => open[n]);
    this.taken = new Uint8Array(area);
    this.place.forEach((cell, vehicle) => (this.taken[cell] = 1 << this.kindOf(vehicle)));
    this.claimant = new Int32Array(2 * area).fill(NOBODY);
    this.claims = new Int32Array(this.count);
  }

  step(): void {
    const { place, taken, claimant, claims } = this;
    const claimCount = this.claimCells();
    for (let n = 0; n < claimCount; n++) {
      const vehicle = claimant[claims[n]];
      const bit = 1 << this.kindOf(vehicle);
      claimant[claims[n]] = NOBODY;
      taken[place[vehicle]] &= ~bit;
      taken[(place[vehicle] = claims[n] >> 1)] |= bit;
    }
    this.totals.distanceCells += claimCount;
    this.steps++;
  }

  isStreet(x: number, y: number): boolean {
    return !(this.site[y * this.side + x] & Site.Blocked);
  }

  forEachVehicle(visit: (x: number, y: number, way: Way) => void): void {
    this.place.forEach((cell, vehicle) =>
      visit(cell % this.side, Math.floor(cell / this.side), this.kindOf(vehicle)),
    );
  }

  private kindOf(vehicle: number): Way {
    return vehicle < this.firstNorthbound ? Way.East : Way.North;
  }

  /** Decides from the old state who enters which cell; a contested one goes to the higher draw. */
  private claimCells(): number {
    const { place, site, taken, next, claimant, claims, turns, firstNorthbound } = this;
    const green: Way = this.steps % 2;
    const turnKey = drawKey(this.seed, this.steps, Purpose.Route);
    const contestKey = drawKey(this.seed, this.steps, Purpose.Order);
    const allMayMove = this.isAnyStepOpen || turns > 0;
    const end = allMayMove || green === Way.North ? this.count : firstNorthbound;
    let claimCount = 0;
    let attempts = 0;
    for (let vehicle = allMayMove || green === Way.East ? 0 : firstNorthbound; vehicle < end; vehicle++) {
      const kind = this.kindOf(vehicle);
      const way = turns > 0 && draw(turnKey, vehicle) < turns ? 1 - kind : kind;
      const cell = next[way][place[vehicle]];
      if (way !== green && !(site[cell] & Site.Faulty)) continue;
      attempts++;
      const hasLevels = site[cell] & Site.Overpass;
      if (site[cell] & Site.Blocked || taken[cell] & (hasLevels ? 1 << kind : 3)) continue;
      const claim = 2 * cell + (hasLevels ? kind : 0);
      const rival = claimant[claim];
      if (rival === NOBODY) claims[claimCount++] = claim;
      if (rival === NOBODY || uniform(contestKey, vehicle) > uniform(contestKey, rival))
        claimant[claim] = vehicle;
    }
    this.totals.attempts += attempts;
    return claimCount;
  }
}

function nextCells(size: number, way: Way, alternating: boolean): Int32Array {
  return Int32Array.from({ length: size * size }, (_, cell) => {
    const [x, y] = [cell % size, Math.floor(cell / size)];
    const by = alternating && (way === Way.East ? y : x) % 2 === 1 ? size - 1 : 1;
    return way === Way.East ? y * size + ((x + by) % size) : ((y + by) % size) * size + x;
  });
}

// Follows every vehicle through the junctions. Its control delay at one is the time that it loses from coming within
// reach of the queue until it has sped up beyond, with its wait to enter the network if that junction is its first.
import type { Frame, Simulation, TripResult } from '@cellway/engine';
import { BackOfQueue, type QueueMeasures } from './back-of-queue.ts';
import { capacitiesPerH, Discharge, type DischargeSums } from './discharge.ts';
import { Follower } from './follower.ts';
import { Go, GoClocks } from './go-clocks.ts';
import { type GreenSums, watchGreens } from './greens.ts';
import { StudyLayout } from './layout.ts';
import { Ledger, type StudyPeriod, type TurnSums } from './ledger.ts';
import { Quiet } from './quiet.ts';
import { LikelyRoutes } from './waiting.ts';

const QUEUING_MS = 2;
/** Drivers begin to slow down within this distance of a queue, and have sped up this far beyond a junction. */
const SLOWING_M = 120;
const SPEEDING_UP_M = 120;
/** A far vehicle is looked at again after this distance, as the queue may have grown. */
const GLANCE_M = 40;
/** A shorter wait to enter is only the wait for a step or a gap. */
const BACKLOG_WAIT_S = 5;
const SURVEYS_BETWEEN_SWEEPS = 4;

/** One run's figures, in the order of its `StudyLayout`. */
export interface StudyRun {
  turns: TurnSums;
  discharge: DischargeSums;
  queues: QueueMeasures;
  /** Per turn. */
  cycles: Float64Array;
  greens: GreenSums[];
  /** Those who had neither entered nor chosen a route by the end, so that no turn could be charged. */
  unplaced: number;
}

/** Make it before the first step, call `observe` after each, and `finish` at the end of the period. */
export class StudyMeter {
  private readonly layout: StudyLayout;
  private readonly clocks: GoClocks;
  private readonly discharge: Discharge;
  private readonly queues: BackOfQueue;
  private readonly ledger: Ledger;
  private readonly greens: GreenSums[];
  private readonly followers = new Map<number, Follower>();
  private readonly quiet = new Quiet();
  /** Per segment: its link, or for a connector the link before it. */
  private readonly linkOf: Int32Array;
  private readonly laneCount: number;

  private timeS = 0;
  private surveys = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly period: StudyPeriod,
  ) {
    const { compiled } = simulation.roads;
    const { links, connectors, firstLane, linkIndex } = compiled;
    this.layout = StudyLayout.of(compiled);
    this.queues = new BackOfQueue(this.layout);
    this.clocks = new GoClocks(this.layout, simulation, (turn) => this.queues.endCycle(turn));
    this.discharge = new Discharge(this.layout, this.clocks);
    this.ledger = new Ledger(this.layout.turns.length, period);
    this.greens = watchGreens(simulation.lights, period.fromS);
    this.laneCount = firstLane[links.length];
    this.linkOf = new Int32Array(this.laneCount + connectors.length);
    links.forEach((_, link) => this.linkOf.fill(link, firstLane[link], firstLane[link + 1]));
    connectors.forEach(({ fromLink }, c) => (this.linkOf[this.laneCount + c] = linkIndex.get(fromLink)!));
  }

  observe(): void {
    const { simulation, quiet } = this;
    const timeS = (this.timeS = simulation.timeS);
    const isMeasured = this.ledger.holds(timeS);
    const isSurvey = this.queues.beginStep(timeS, isMeasured);
    this.clocks.tick(isMeasured);
    const frame = simulation.vehicles();
    const { count, trip, segment, positionM, speedMs } = frame;
    quiet.beginStep(count);
    for (let i = 0; i < count; i++) {
      const stands = speedMs[i] < QUEUING_MS;
      if (!quiet.goesOn(trip[i], segment[i], positionM[i], stands) || (stands && isSurvey))
        this.attend(frame, i);
    }
    if (isSurvey && ++this.surveys % SURVEYS_BETWEEN_SWEEPS === 0) this.sweep();
  }

  finish(): StudyRun {
    const { simulation, ledger, layout, period } = this;
    this.sweep();
    for (const one of this.followers.values()) this.leaveUnfinished(one, simulation.trip(one.trip));
    let [serial, unplaced] = [0, 0];
    const likely = new LikelyRoutes(simulation.setup);
    for (const trip of simulation.trips()) {
      if (trip.state === 'waiting') {
        const chosen = simulation.linksAhead(serial);
        const route = chosen.length > 0 ? chosen : likely.of(trip.vehicle);
        unplaced += Number(route.length === 0);
        this.leaveWaiting(serial, trip, this.numbered(route));
      }
      serial++;
    }
    const periodS = period.toS - period.fromS;
    ledger.serveTheRest(capacitiesPerH(layout, this.discharge.sums, periodS));
    const [turns, discharge, queues] = [ledger.sums, this.discharge.sums, this.queues.finish()];
    return { turns, discharge, queues, cycles: this.clocks.cycles, greens: this.greens, unplaced };
  }

  private attend(frame: Frame, i: number): void {
    const trip = frame.trip[i];
    const segment = frame.segment[i];
    const speedMs = frame.speedMs[i];
    const one = this.followers.get(trip) ?? this.admit(trip);

    if (one.segment !== segment) this.locate(one, segment);
    const placeM = one.originM + frame.positionM[i];
    if (placeM >= one.dueM) this.advance(one, placeM, speedMs);
    if (speedMs < QUEUING_MS) this.stand(one, placeM, frame.lengthM[i]);
    // Inside a junction the moment that it moves on matters, so it is attended to in every step that it stands.
    this.quiet.note(trip, segment, one.dueM - one.originM, speedMs < QUEUING_MS && segment < this.laneCount);
  }

  private numbered(links: readonly string[]): number[] {
    const { linkIndex } = this.layout.compiled;
    return links.map((id) => linkIndex.get(id)!);
  }

  private admit(trip: number): Follower {
    const one = new Follower(trip);
    one.waitS = this.simulation.trip(trip).departDelayS;
    this.followers.set(trip, one);
    return one;
  }

  /** It has come onto another segment. If that is off its known route, it is new or has been re-routed. */
  private locate(one: Follower, segment: number): void {
    const link = this.linkOf[segment];
    const isLane = segment < this.laneCount;
    const at = one.route.indexOf(link, one.at);
    if (at < 0) this.route(one, link);
    else one.at = at;
    const { links } = this.layout.compiled;
    one.originM = one.endM[one.at] - (isLane ? links[link].lengthM : 0);
    if (isLane && one.at === one.passages[one.next]?.entry) one.lane = segment;
    one.segment = segment;
    one.dueM = -Infinity;
  }

  private route(one: Follower, link: number): void {
    const [isNew, ahead] = [one.segment < 0, this.numbered(this.simulation.linksAhead(one.trip))];
    one.follow(this.layout, ahead[0] === link ? ahead : [link, ...ahead]);
    const first = one.passages[one.controlled];
    if (isNew && first && one.waitS > BACKLOG_WAIT_S)
      this.queues.addWait(first.turn, this.timeS - one.waitS, this.timeS);
    // A trip is due between two steps, and that much of its wait is no delay.
    if (isNew) one.waitS = Math.max(one.waitS - this.simulation.stepS, 0);
  }

  private advance(one: Follower, placeM: number, speedMs: number): void {
    const { passages } = one;
    while (
      one.next < passages.length &&
      (one.at > passages[one.next].entry ||
        (one.segment >= this.laneCount && one.at === passages[one.next].entry))
    ) {
      const sinceS = Math.min(
        Math.max(placeM - one.lineM(one.next), 0) / Math.max(speedMs, 0.1),
        this.simulation.stepS,
      );
      if (Number.isNaN(one.leftS)) one.leftS = this.timeS - sinceS;
      // On a roundabout it has left its lane as soon as it is on the ring.
      if (one.lane >= -1 && one.at > passages[one.next].entry) this.leaveLane(one);
      if (one.at < passages[one.next].exit) break;
      this.pass(one, this.timeS);
    }
    if (one.closing && placeM >= one.closing.atM) this.close(one);
    one.dueM = one.closing?.atM ?? Infinity;
    if (one.closing || !Number.isNaN(one.openedS) || one.next === passages.length) return;
    const opensM = Math.min(this.reachedAtM(one, one.next), this.reachedAtM(one, one.controlled)) - SLOWING_M;
    if (placeM >= opensM) one.openedS = this.simulation.trip(one.trip).timeLossS;
    else one.dueM = Math.min(opensM, placeM + GLANCE_M);
  }

  /** Where a passage's queue may be met. */
  private reachedAtM(one: Follower, passage: number): number {
    return one.lineM(passage) - this.queues.reachM(this.layout.turns[one.passages[passage].turn].approach);
  }

  private stand(one: Follower, placeM: number, lengthM: number): void {
    if (one.next === one.passages.length) return;
    const passage = placeM >= this.reachedAtM(one, one.controlled) ? one.controlled : one.next;
    if (placeM < this.reachedAtM(one, passage)) return;
    if (one.closing) this.close(one);
    const { turn } = one.passages[passage];
    // A lane's cells may reach a little beyond its length.
    const frontM = Math.max(one.lineM(passage) - placeM, 0);
    if (passage === one.controlled && one.queuedS === Infinity)
      [one.queuedS, one.cameOnGreen] = [this.timeS, this.clocks.state[turn] !== Go.No];
    if (passage === one.controlled && frontM < (this.layout.turns[turn].storageM ?? Infinity))
      one.heldS = Math.min(one.heldS, this.timeS);
    const isBeyondLine = !Number.isNaN(one.leftS);
    if (isBeyondLine) one.leftS = this.timeS;
    if (!isBeyondLine || passage !== one.next) this.queues.stand(turn, frontM, frontM + lengthM);
  }

  private leaveLane(one: Follower): void {
    const [{ turn }, queuedS] = [one.passages[one.next], one.next === one.controlled ? one.heldS : Infinity];
    this.discharge.add(turn, one.lane, one.leftS, queuedS, this.ledger.holds(one.leftS));
    one.lane = -2;
  }

  private pass(one: Follower, timeS: number): void {
    const { ledger } = this;
    if (one.closing) this.close(one);
    const { turn, exit } = one.passages[one.next];
    const { timeLossS, departDelayS } = this.simulation.trip(one.trip);
    const isControlled = one.next === one.controlled;
    ledger.demand(turn, timeS - timeLossS - departDelayS);
    if (ledger.holds(timeS)) {
      ledger.sums.served[turn]++;
      ledger.sums.servedOnGreen[turn] += Number(one.queuedS === Infinity || one.cameOnGreen);
    }
    if (Number.isNaN(one.openedS)) one.openedS = timeLossS;
    // What it loses in the queue of a junction further on is that junction's.
    if (!isControlled && one.queuedS < Infinity) ledger.charge(turn, timeS, 0);
    else {
      const startM = one.endM[exit] - this.layout.compiled.links[one.route[exit]].lengthM;
      const atM = Math.min(startM + SPEEDING_UP_M, (startM + one.lineM(one.next + 1)) / 2);
      const waitS = isControlled ? one.waitS : 0;
      one.openedS -= waitS;
      one.waitS -= waitS;
      one.queuedS = one.heldS = Infinity;
      one.closing = { turn, arrivalS: timeS - (timeLossS - one.openedS), atM };
    }
    one.aimAt(this.layout, one.next + 1);
    one.leftS = NaN;
    one.lane = one.at === one.passages[one.next]?.entry ? one.segment : -1;
  }

  private close(one: Follower): void {
    const { turn, arrivalS, atM } = one.closing!;
    const { timeLossS } = this.simulation.trip(one.trip);
    this.ledger.charge(turn, arrivalS, timeLossS - one.openedS);
    const isNear = one.next < one.passages.length && atM >= this.reachedAtM(one, one.next) - SLOWING_M;
    [one.openedS, one.closing, one.dueM] = [isNear ? timeLossS : NaN, undefined, -Infinity];
  }

  /** Settles with those who have left the road. */
  private sweep(): void {
    for (const [serial, one] of this.followers) {
      if (this.quiet.wasSeen(serial)) continue;
      const trip = this.simulation.trip(serial);
      if (trip.state === 'driving') continue;
      // A short last link can be crossed within a step.
      while (trip.state === 'arrived' && one.next < one.passages.length) this.pass(one, trip.arriveS!);
      this.leaveUnfinished(one, trip);
      this.followers.delete(one.trip);
    }
  }

  private leaveUnfinished(one: Follower, trip: TripResult): void {
    const { ledger, layout } = this;
    const { timeLossS, departDelayS, state } = trip;
    const lastS = trip.departS! + trip.durationS;
    if (one.closing) this.close(one);
    for (let passage = one.next; passage < one.passages.length; passage++) {
      const { turn } = one.passages[passage];
      const aheadS = (one.lineM(passage) - one.endM[one.at]) / layout.turns[turn].from.speedLimitMs;
      ledger.demand(turn, lastS - timeLossS - departDelayS + aheadS);
      if (passage !== one.controlled || (one.queuedS === Infinity && one.waitS <= BACKLOG_WAIT_S)) continue;
      const delayS = (timeLossS - one.openedS || 0) + one.waitS;
      if (state === 'removed') ledger.charge(turn, lastS - delayS, delayS);
      else ledger.chargeUnserved(turn, lastS - delayS, delayS);
    }
  }

  private leaveWaiting(serial: number, { plannedS, departDelayS }: TripResult, route: number[]): void {
    const one = new Follower(serial);
    one.follow(this.layout, route);
    one.passages.forEach(({ turn }, passage) => {
      const arrivalS = plannedS + one.lineM(passage) / this.layout.turns[turn].from.speedLimitMs;
      this.ledger.demand(turn, arrivalS);
      if (passage !== one.controlled || departDelayS <= BACKLOG_WAIT_S) return;
      this.ledger.chargeUnserved(turn, arrivalS, departDelayS);
      this.queues.addWait(turn, plannedS, Infinity);
    });
  }
}

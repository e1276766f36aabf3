// Tells of all that a file holds and the simulation does not follow.
import type { Notices } from '@cellway/base';
import { NODE, type SectionName, type Tables } from './tables.ts';

const words = (text: string): string[] => text.split(/,\s+/);

/** Digits at the end of a record's name are left off. */
const READ: Record<SectionName, string[]> = {
  Network: words('UTDFVERSION, Metric, ScenarioDate, ScenarioTime, yellowTime, allRedTime, HV, PHF, growth'),
  Nodes: words('TYPE, X, Y, Outside Radius, Roundabout Lanes'),
  Links: words('Up ID, Lanes, Name, Distance, Speed, Median, Curve Pt X, Curve Pt Y'),
  Lanes:
    words(`Up Node, Dest Node, Lanes, Shared, Storage, StLanes, Volume, PHF, Growth, HeavyVehicles, Phase, PermPhase,
    Allow RTOR, SignControl, Right Channeled, Add Lanes, numDetects, DetectPos, DetectSize, DetectType, DetectPhase`),
  Timeplans: words('Control Type, Cycle Length, Reference Phase, Referenced To, Offset, Node, Yield'),
  Phases:
    words(`BRP, MinGreen, MaxGreen, Yellow, AllRed, VehExt, TimeBeforeReduce, TimeToReduce, MinGap, Recall, Walk,
    DontWalk, PedCalls, DualEntry, InhibitMax, Yield`),
};

/** Synchro's own results, what only it draws or optimises, and its defaults and drivers. */
const PASSED_OVER: Record<SectionName, string[]> = {
  Network: words(`Walk, DontWalk, DefWidth, DefFlow, vehLength, heavyvehlength, criticalgap, followuptime,
    stopthresholdspeed, criticalmergegap, PedSpeed, LostTimeAdjust`),
  Nodes: words('Z, DESCRIPTION, Inside Radius'),
  Links: words(`Time, Offset, TWLTL, Crosswalk Width, Mandatory Distance, Positioning Distance, Curve Pt Z,
    Link Is Hidden, Street Name Is Hidden`),
  Lanes:
    words(`Taper, Speed, Distance, TravelTime, LostTime, SatFlow, SatFlowPerm, SatFlowRTOR, Lane Group Flow,
    Traffic in shared lane, Alignment, FirstDetect, LastDetect, Exit Lanes, Right Radius, HeadwayFact`),
  Timeplans: words('Master, Lock Timings'),
  Phases: words('MinSplit, ActGreen, Start, End, Yield170, LocalStart, LocalYield, LocalYield170'),
};

/** Settings that would change the traffic, with the values, in feet or in metres, at which they do not. */
const NEUTRAL: Record<string, [what: string, ...values: number[]]> = {
  Grade: ['grades', 0],
  Width: ['lane widths', 12, 3.6, 3.7],
  IdealFlow: ['ideal saturation flows', 1900],
  'Lost Time Adjust': ['adjustments of lost time', 0],
  CBD: ['business districts', 0],
  Peds: ['walkers in the way of turns', 0],
  Bicycles: ['cyclists in the way of turns', 0],
  BusStops: ['buses that stop in a lane', 0],
  Midblock: ['shares of traffic from driveways', 0],
  'Turning Speed': ['turning speeds', 9, 15, 60, 14, 24, 25, 97, 100],
  'Circle Speed': ['speeds in roundabouts'],
  'Enter Blocked': ['permissions to block a junction', 0],
  SwitchPhase: ["detectors' switch phases", 0],
  DetectDelay: ["detectors' delays", 0],
  DetectExtend: ["detectors' extensions", 0],
  DetectQueue: ["detectors' queue times", 0],
};

export function reportUnused(tables: Tables, notices: Notices): void {
  const passedOver = new Set<string>();
  for (const name of Object.keys(READ) as SectionName[]) {
    for (const [node, card] of tables[name].cards) {
      for (const [record, { cells }] of card.records) {
        for (const key of record === NODE ? cells.keys() : cells.size > 0 ? [record] : []) {
          const stem = key.replace(/ ?\d\d?$/, '');
          const isAmong = (list: string[]): boolean => list.includes(key) || list.includes(stem);
          if (isAmong(READ[name])) continue;
          if (isAmong(PASSED_OVER[name])) passedOver.add(key);
          else if (!Object.hasOwn(NEUTRAL, stem))
            notices.add('records of a kind that is not known, and not used', `${name}: ${key}`);
          else {
            const [what, ...neutral] = NEUTRAL[stem];
            for (const [column, text] of record === NODE ? [[key, cells.get(key)!]] : cells) {
              if (!neutral.includes(Number(text.replace(/^\*/, ''))))
                notices.add(`${what}, which are not simulated`, record === NODE ? node : `${node} ${column}`);
            }
          }
        }
      }
    }
  }
  for (const key of passedOver)
    notices.add("kinds of record that hold Synchro's own results, drawing or drivers, and are not used", key);
  for (const line of tables.unread)
    notices.add('rows left out, as a later one replaces them or they name no node', `line ${line}`);
  for (const name of tables.others.keys())
    notices.add('sections of a kind that is not known, and not used', name);
}

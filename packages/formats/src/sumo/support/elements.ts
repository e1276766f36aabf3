// What becomes of each element and attribute of SUMO 1.15's route and additional files.
import type { Terms } from './terms.ts';

const DEPARTURE = {
  honoured: `id type route from to via fromTaz toTaz fromJunction toJunction viaJunctions departLane
    departPos!last|splitFront departSpeed!random|last|avg departEdge arrivalEdge arrivalPos speedFactor`,
  harmless: 'color line personNumber containerNumber departPosLat arrivalPosLat arrival routeLength',
  named: `arrivalLane=current arrivalSpeed=current insertionChecks=all reroute=false fromXY toXY viaXY
    fromLonLat toLonLat viaLonLat`,
};

const DRIVER = 'accel decel emergencyDecel tau sigma';

/** The elements that are read, each with its attributes. A key lists those that share them. */
export const HONOURED_ELEMENTS: Record<string, Terms> = {
  'vehicle trip': { ...DEPARTURE, honoured: `depart ${DEPARTURE.honoured}` },
  flow: {
    ...DEPARTURE,
    honoured: `begin end number period vehsPerHour perHour probability ${DEPARTURE.honoured}`,
  },
  interval: { honoured: 'begin end' },
  route: {
    honoured: 'id edges refId probability repeat cycleTime',
    harmless: 'color cost savings exitTimes reason replacedOnEdge replacedOnIndex replacedAtTime routeLength',
  },
  routeDistribution: { honoured: 'id routes probabilities', harmless: 'last' },
  stop: {
    honoured: `lane edge busStop trainStop containerStop chargingStation parkingArea startPos endPos duration
      until speed`,
    harmless: `friendlyPos posLat arrival extension permitted actType tripId line priorEdges priorEdgesLength
      started ended actualArrival depart collision`,
    named: `parking=false triggered=false containerTriggered=false expected expectedContainers index=end split
      join onDemand=false`,
  },
  vType: {
    honoured: `id refId vClass length minGap maxSpeed desiredMaxSpeed speedFactor speedDev ${DRIVER} probability
      scale`,
    harmless: `color guiShape imgFile osgFile width height emissionClass personCapacity containerCapacity
      boardingDuration loadingDuration maneuverAngleTimes maxSpeedLat minGapLat latAlignment trainType
      collisionMinGapFactor timeToTeleportBidi`,
    named: `carFollowModel=Krauss laneChangeModel=LC2013|default sigmaStep apparentDecel
      actionStepLength=0|1 startupDelay=0 impatience=0 hasDriverState=false timeToTeleport=-1 lc* jm* delta
      stepping adapt* tmp* tauLast apProb k phi security estimation speedControl* gapClosingControl* gapControl*
      collisionAvoidance* tauCACCToACC applyDriverState cc* c1 constSpacing kp lambda omegaN tauEngine xi
      lanesCount ploeg* flatbed* tPers* tpreview treaction sigmaleader sigmagap sigmaerror jerkmax epsilonacc
      taccmax Mflatness Mbegin vehdynamics maxvehpreview`,
  },
  'carFollowing-*': { honoured: DRIVER, named: '*' },
  vTypeDistribution: { honoured: 'id vTypes probabilities', named: 'deterministic' },
  taz: { honoured: 'id edges', harmless: 'shape center fill color name' },
  'tazSource tazSink': { honoured: 'id weight' },
  'busStop trainStop containerStop chargingStation parkingArea': {
    honoured: 'id lane startPos endPos',
    harmless: `name color friendlyPos lines personCapacity containerCapacity parkingLength power efficiency
      chargeInTransit chargeDelay roadsideCapacity onRoad width length angle departPos`,
  },
  'inductionLoop e1Detector': {
    honoured: 'id lane pos period freq',
    harmless: 'file name friendlyPos type',
    named: 'length=0 vTypes nextEdges detectPersons=none',
  },
  tlLogic: { honoured: 'id type programID offset' },
  phase: {
    honoured: 'duration state minDur maxDur next yellow red vehext',
    harmless: 'name',
    named: 'earliestEnd latestEnd earlyTarget finalTarget',
  },
  WAUT: { honoured: 'id refTime startProg period' },
  wautSwitch: { honoured: 'time to' },
  wautJunction: { honoured: 'wautID junctionID', named: 'procedure=JustSwitch synchron=false' },
  variableSpeedSign: { honoured: 'id lanes file', harmless: 'pos name vTypes' },
  step: { honoured: 'time speed' },
  rerouter: {
    honoured: 'id edges probability vTypes off file',
    harmless: 'pos name visible',
    named: 'timeThreshold=0',
  },
  'closingReroute closingLaneReroute': { honoured: 'id allow disallow' },
  'destProbReroute routeProbReroute': { honoured: 'id probability' },
  include: { honoured: 'href' },
};

/** Drawings, requests for output, and fittings for what is not simulated. What they hold is passed over. */
export const HARMLESS_ELEMENTS = `param location poly poi edgeData laneData timedEvent routeProbe vTypeProbe access
  space overheadWire overheadWireSegment overheadWireClamp tractionSubstation`;

/** With what the warning calls them. What they hold is passed over. */
export const NAMED_ELEMENTS: Record<string, string> = {
  person: 'pedestrians',
  personFlow: 'flows of pedestrians',
  container: 'containers',
  containerFlow: 'flows of containers',
  'laneAreaDetector e2Detector': 'area detectors',
  'entryExitDetector e3Detector': 'entry-exit detectors',
  instantInductionLoop: 'instant loops',
  calibrator: 'calibrators',
  vaporizer: 'vaporizers',
  parkingAreaReroute: 'rerouting to other parking areas',
  'condition assignment function': 'switching rules of actuated signals',
  railSignalConstraints: 'rail signal constraints',
  type: 'edge types',
};

/** The keys of a `param` that change how SUMO drives a vehicle. An actuated program's are all named. */
export const PARAMETERS: Terms = {
  named: `has.rerouting.device=false has.toc.device=false has.driverstate.device=false has.bluelight.device=false
    has.taxi.device=false has.glosa.device=false has.friction.device=false device.rerouting.* junctionModel.*
    carFollowModel.* laneChangeModel.*`,
};

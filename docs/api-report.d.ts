// Made by `npm run api`. What stands here is promised to programs that use the library.
import { MultiDirectedGraph } from "graphology";
import * as z from "zod";
export {
    CheckError,
    ElementaryRing,
    Follower,
    InputError,
    LaneRing,
    LoopDetector,
    Measures,
    OpenRoad,
    OpenTasep,
    PointDetector,
    Purpose,
    Ring,
    SignalEnv,
    Simulation,
    SingleSignalEnv,
    TwoWayRing,
    addController,
    addLaneRule,
    addRuleSet,
    applyChanges,
    approximateFlows,
    assignRoutes,
    calibrate,
    compare,
    createGrid,
    defineController,
    defineLaneRule,
    defineRuleSet,
    diagramExhibit,
    draw,
    drawKey,
    exactFlow,
    exportScenario,
    findPeakHour,
    fitFiles,
    fitLinks,
    generateScenario,
    histogramExhibit,
    inProcessRunner,
    listControllers,
    listLaneRules,
    listRuleSets,
    measureGrid,
    measureHistograms,
    measureLanes,
    measureOpenRoad,
    measureOpenTasep,
    measureOrder,
    measureRing,
    measureTwoWay,
    openScenario,
    openTasepTheory,
    probability,
    queueRunner,
    readCheckpoint,
    readCounts,
    readDetectorSites,
    renderFigure,
    retime,
    saveScenario,
    screenCounts,
    startSimulation,
    study,
    studyFiles,
    sweepHere,
    sweepPoints,
    threadRunner,
    threshold,
    tidyCountsCsv,
    timeSpaceExhibit,
    typicalWeekday,
    validate,
    validationFiles,
    wholeNumber,
    withController,
    withTrips,
    withTurningCounts,
    withTurningVolumes };
export type {
    ApproachLane,
    AssignOptions,
    Assignment,
    Calibration,
    CalibrationOptions,
    Change,
    Checkpoint,
    Comparison,
    ControlledJunction,
    Controller,
    Count,
    CountFile,
    CountOptions,
    CountSet,
    DetectorSite,
    EnvOptions,
    Estimate,
    ExportFormat,
    ExportOptions,
    LaneRule,
    LinkFits,
    Measured,
    NewVehicle,
    Policy,
    Redirection,
    RetimeOptions,
    Retiming,
    Rule,
    RuleSet,
    Runner$1 as Runner,
    Scenario,
    StartOptions,
    Study,
    StudyOptions,
    Summary,
    Surroundings,
    TripEvent,
    TripResult,
    Validation,
    ValidationOptions,
    VehicleRun };
interface Agent {
    id: string;
    phases: string[];
    lanes: string[];
    observationSize: number;
}
interface ApproachLane {
    readonly index: number;
    readonly link: string;
    readonly street: string | undefined;
    readonly speedLimitMs: number;
    readonly sightM: number;
    readonly turns: readonly LaneTurn[];
    count(rangeM?: number): number;
    queue(rangeM?: number): number;
    scan(rangeM?: number): Reading$2;
    passed(): number;
}
interface ApproachService {
    link: string;
    vehicles: number;
    delayS: number;
    queue95M: number;
}
interface ApproximationOptions {
    method: keyof typeof MEAN_FIELDS | number;
    settings?: Settings;
    densities: readonly number[];
}
interface AreaSeries extends Styled {
    kind: "area";
    points: readonly Point[];
}
interface AssignOptions {
    seed?: number;
    iterations?: number;
    gap?: number;
    onIteration?: (iteration: Iteration) => void;
}
interface Assignment {
    scenario: Scenario;
    best: Iteration;
    converged: boolean;
    iterations: Iteration[];
}
interface AtApproach {
    link: RoadName;
    junction?: JunctionName;
    heading?: (typeof HEADINGS)[number];
}
interface Axis {
    label?: string;
    min?: number;
    max?: number;
    categories?: readonly string[];
    tickStep?: number;
    format?: (value: number) => string;
}
interface BannedPath {
    links: string[];
    classes: ClassMask;
}
interface BarSeries extends Styled {
    kind: "bars";
    points: readonly Point[];
    width?: number;
    intervals?: readonly (readonly [
        low: number,
        high: number
    ])[];
}
type BayLengths = number | number[];
type Bounds = [
    west: number,
    south: number,
    east: number,
    north: number
];
type Bundled = keyof typeof GENERATORS;
declare const CONTROLS: readonly [
    "priority",
    "priority-to-right",
    "all-way-stop",
    "roundabout",
    "zip",
    "signal"
];
interface Calibration extends Validation {
    repairs: Repair[];
    links: LinkChanges;
    retimedSignals: number;
    folds?: FlowScore & {
        predictions: (Pair & {
            id: string;
            fold: number;
        })[];
    };
}
interface CalibrationOptions extends ValidationOptions {
    folds?: number;
    repair?: boolean;
}
interface CalibrationRecord {
    fromS: number;
    toS: number;
    heldOut: string[];
    detectors: DetectorRecord[];
}
type Change = (Period$1 & {
    kind: "close";
    road: RoadName;
    lanes?: number[];
    allow?: VehicleClass[];
}) | (Period$1 & {
    kind: "speed-limit";
    road: RoadName;
    speedKmh: number;
    lanes?: number[];
}) | (Period$1 & {
    kind: "lanes";
    road: RoadName;
    count: number;
}) | (Period$1 & {
    kind: "ban-turn";
    from: RoadName;
    to: RoadName;
}) | (Period$1 & {
    kind: "scale-demand";
    factor: number;
}) | {
    kind: "reserve-lane";
    road: RoadName;
    lane?: number;
    for: VehicleClass[];
} | {
    kind: "control";
    junction: JunctionName;
    control: Control;
} | (AtApproach & {
    kind: "approach";
    lanes: string;
    bayM?: {
        left?: BayLengths;
        right?: BayLengths;
    };
}) | (AtApproach & {
    kind: "slip-lane";
    control?: SlipControl;
}) | RampMeter | VariableLimit | NewRoad | {
    kind: "remove-road";
    road: RoadName;
} | {
    kind: "signs";
    junction: JunctionName;
    stop?: RoadName;
    giveWay?: RoadName;
} | {
    kind: "roundabout";
    junction: JunctionName;
    diameterM?: number;
    lanes?: number;
} | {
    kind: "signal-plan";
    plan: PlanText;
} | {
    kind: "growth";
    percent: number;
    years?: number;
} | Development;
interface Chart {
    title?: string;
    x: Axis;
    y: Axis;
    series: readonly Series[];
    heatmap?: Heatmap;
    widthPx?: number;
    heightPx?: number;
}
declare class CheckError extends Error {
    name: string;
}
interface Checkpoint {
    file: string;
    timeS: number;
    extra?: unknown;
}
interface ChoiceParameter {
    default: string;
    choices: readonly string[];
    meaning: string;
}
type ClassMask = number;
interface CompareOptions {
    seeds?: number;
    firstSeed?: number;
    details?: boolean;
    progress?: Progress;
}
interface Comparison {
    seeds: number;
    firstSeed: number;
    policies: PolicyResult[];
}
interface CompiledNetwork {
    network: Network;
    links: Link[];
    junctions: Junction[];
    connectors: Connector[];
    linkIndex: Map<string, number>;
    linkFrom: Int32Array;
    linkTo: Int32Array;
    linkAllow: Uint8Array;
    firstLane: Int32Array;
    firstMovement: Int32Array;
    movementFrom: Int32Array;
    movementTo: Int32Array;
    movementAllow: Uint8Array;
    firstConnector: Int32Array;
    connectorAllow: Uint8Array;
    firstJunctionConnector: Int32Array;
    junctionConnectors: Int32Array;
}
interface Conflict {
    first: number;
    second: number;
    firstM: [
        from: number,
        to: number
    ];
    secondM: [
        from: number,
        to: number
    ];
    merge: boolean;
    yields: "first" | "second" | "none";
}
interface Connector {
    id: string;
    fromLink: string;
    fromLane: number;
    toLink: string;
    toLane: number;
    lengthM: number;
    speedLimitMs: number;
    shape: Point$1[];
    turn: Turn;
    allow: ClassMask;
    stop?: boolean;
    signal?: string;
    group?: number;
    waitAtM?: number;
    spare?: boolean;
}
interface Contradiction {
    detectors: string[];
    reason: string;
}
type Control = (typeof CONTROLS)[number];
interface ControlledJunction {
    readonly id: string;
    readonly signal: Readonly<Signal>;
    readonly map: {
        readonly compiled: CompiledNetwork;
        readonly signals: readonly Signal[];
    };
    readonly phases: readonly ControlledPhase[];
    readonly lanes: readonly ApproachLane[];
    readonly timeS: number;
    readonly phase: number;
    readonly greenS: number;
    readonly canSwitch: boolean;
    changeS(from: number, to: number): number;
    occupancy(link: string, rangeM?: number): number;
    sleep(durationS: number): void;
}
interface ControlledPhase extends Phase {
    readonly lanes: readonly ApproachLane[];
}
interface Controller<State = unknown, P extends Parameters$1 = Parameters$1> {
    meaning?: string;
    parameters?: P;
    timesWalks?: boolean;
    suits?(phases: readonly Phase[]): boolean;
    start?(junction: ControlledJunction, settings: ParameterValues<P>): State;
    decide(junction: ControlledJunction, state: State, settings: ParameterValues<P>): number;
}
interface ControllerInfo {
    name: string;
    meaning: string;
    parameters: Parameters$1;
}
interface ControllerOptions {
    amberS?: number;
    settings?: Settings;
    signals?: readonly string[];
}
interface Coordinate {
    lon: number;
    lat: number;
    bearing?: number;
}
interface Coordination {
    cycleS: number;
    offsetS: number;
    mark: (typeof OFFSET_MARKS)[number];
    phases: number[];
    yieldsLate?: boolean;
}
interface Count {
    detector: string;
    startS: number;
    minutes: number;
    count: number | null;
    speedKmh: number | null;
    occupancy: number | null;
    heavy?: number;
    flag?: string;
}
interface CountFile extends CountSet {
    recognised: Recognised;
    sites: DetectorSite[];
    notices: Notice[];
}
interface CountOptions extends Omit<SheetOptions, "notices"> {
    detectorColumns?: readonly string[];
    dateColumn?: string;
    timeColumn?: string;
    countColumns?: readonly string[];
    speedColumn?: string;
    occupancyColumn?: string;
    stamp?: "start" | "end";
    minutes?: number;
    date?: string;
    dateOrder?: DateOrder;
    timeZone?: string;
    countUnit?: "interval" | "hour" | "vehicle";
    legs?: "from" | "heading";
    period?: {
        from?: string;
        to?: string;
    };
    speedUnit?: SpeedUnit;
    occupancyUnit?: "share" | "percent";
    missing?: readonly string[];
    projection?: string;
}
interface CountSet {
    date?: string;
    counts: Count[];
    isSimulated?: boolean;
}
interface CountedPeriod {
    from: string;
    to: string;
}
interface Criterion {
    standard: "TAG M3.1" | "FHWA 2004" | "FHWA 2019";
    name: string;
    value: number | null;
    pass: boolean | null;
}
type CsvCell = string | number | boolean | null | undefined;
declare const DETECTOR_KINDS: readonly [
    "point",
    "loop"
];
type DateOrder = "dmy" | "mdy" | "ymd";
type DecimalMark = "." | ",";
interface DecodeOptions {
    encoding?: string;
    notices?: Notices;
}
interface Demand {
    types: VehicleType[];
    mixes: Record<string, Mix>;
    trips: Trip[];
    flows: Flow[];
    generated: GeneratedTrips[];
    routing: "in-advance" | "at-departure";
    reroutingShare: number;
    scalings: {
        factor: number;
        beginS: number;
        endS: number;
    }[];
    maxDepartDelayS?: number;
    diversions?: Diversion[];
}
interface Departure {
    id: string;
    key: number;
    departS: number;
    type: number;
    journey: Journey;
}
declare abstract class Detector {
    readonly period: number;
    readonly readings: Reading[];
    protected densitySum: number;
    protected flowSum: number;
    constructor(period: number);
    protected abstract readonly densityOfNobody: number;
    protected endStep(lanes: number): void;
}
interface Detector$1 {
    id: string;
    link: string;
    positionM: number;
    lanes?: number[];
    intervalS: number;
}
interface DetectorChoice {
    kind: (typeof DETECTOR_KINDS)[number];
    periodS: number;
}
interface DetectorCount {
    detector: string;
    startS: number;
    durationS: number;
    count: number;
    speedKmh: number | null;
    occupancy: number;
}
interface DetectorRecord {
    id: string;
    link: string | null;
    heldOut: boolean;
    observed: number | null;
    simulated: number | null;
    geh: number | null;
    leftOut: string | null;
    series: {
        startS: number;
        durationS: number;
        observed: number | null;
        simulated: number;
        observedSpeedKmh?: number;
        simulatedSpeedKmh?: number;
    }[];
}
interface DetectorResult extends DetectorRecord {
    positionM: number | null;
    observedSpeedKmh: number | null;
    simulatedSpeedKmh: number | null;
    routed?: number;
    doubts: string[];
}
interface DetectorSite {
    id: string;
    lon?: number;
    lat?: number;
    bearingDeg?: number;
    link?: string;
    toLink?: string;
    positionM?: number;
    lanes?: number;
    lane?: string;
    name?: string;
}
interface Development {
    kind: "development";
    name: string;
    road: RoadName;
    inPerHour: number;
    outPerHour: number;
    distribution: {
        road: RoadName;
        toward?: (typeof HEADINGS)[number];
        share: number;
    }[];
    type?: string;
}
interface DiagramOptions extends ModelChoice, Partial<Durations> {
    variants?: readonly Variant[];
    cells?: number;
    densities?: number;
    upTo?: number;
    starts?: readonly Start[];
    detector?: DetectorChoice["kind"];
    periodS?: number;
    realUnits?: boolean;
}
interface DiagramPoint {
    flowPerH: number;
    speedKmh: number;
    occupancy: number;
}
interface DischargeSums {
    lanes: Float64Array;
    laneUse: Float64Array;
    goS: Float64Array;
    spells: Float64Array;
}
interface Display {
    aspects: Uint8Array;
    sinceS: Float64Array;
}
interface Distribution {
    binWidth: number;
    shares: number[];
    beyond: number;
}
interface Diversion {
    links: string[];
    beginS: number;
    endS: number;
    share: number;
    types?: string[];
    avoid?: string[];
    targets?: {
        weight: number;
        to?: string;
        route?: string[];
        ends?: true;
    }[];
}
type DrivingSide = "left" | "right";
interface Durations {
    warmup: number;
    steps: number;
}
declare const EXPORT_FORMATS: readonly [
    "sumo",
    "geojson",
    "utdf"
];
interface ElementaryOptions {
    rule: number;
    cells: number;
    density?: number;
    seed?: number;
}
declare class ElementaryRing {
    readonly rule: number;
    readonly cells: Uint8Array;
    constructor({ rule, cells, density, seed }: ElementaryOptions);
    step(): void;
}
interface Entrance {
    alpha: number;
    arrived: number;
    entered: number;
    waitedSteps: number;
}
type EnvInfo = {
    timeS: number;
} & Partial<TrafficSummary>;
interface EnvOptions {
    preset?: keyof typeof PRESETS;
    agents?: readonly string[];
    stepS?: number;
    amberS?: number;
    rangeM?: number;
    observation?: keyof typeof OBSERVATIONS | Measure<number[]>;
    reward?: keyof typeof REWARDS | Measure<number>;
}
interface EnvStep<Observation, Reward> {
    observation: Observation;
    reward: Reward;
    terminated: boolean;
    truncated: boolean;
    info: EnvInfo;
}
interface Estimate {
    mean: number;
    low: number | null;
    high: number | null;
}
interface Exhibit {
    figure: Figure;
    columns: string[];
    rows(): Iterable<CsvCell[]>;
}
type Experiment = keyof typeof experiments;
type ExperimentInput<E extends Experiment> = Parameters<(typeof experiments)[E]>[0];
type ExperimentResult<E extends Experiment> = ReturnType<(typeof experiments)[E]>;
type ExportFormat = (typeof EXPORT_FORMATS)[number];
interface ExportOptions {
    notices: Notices;
    seed?: number;
    progress?: Progress;
}
interface Extras {
    detectors: DetectorCount[];
    links: LinkTotals;
    movements: MovementTotals;
    trips: TripResult[];
    linkDelayS: Float64Array;
    measures: RunMeasures;
}
interface Extras$1 {
    detectors: DetectorCount[];
    links: LinkTotals;
    movements: MovementTotals;
    trips: TripResult[];
    linkDelayS: Float64Array;
    measures: RunMeasures$1;
}
interface Figure {
    title: string;
    caption?: string;
    charts: readonly Chart[];
    columns?: number;
}
interface Flow {
    id: string;
    type: string;
    beginS: number;
    endS: number;
    perHour: number;
    arrivals: "regular" | "poisson";
    count?: number;
    journeys: {
        journey: Journey;
        weight: number;
    }[];
}
type FlowCurve = (density: number) => number;
interface FlowScore {
    detectors: number;
    gehBelow5: number | null;
    withinFlowBand: number | null;
    meanSqv: number | null;
    sqvAcceptable: number | null;
    rmsePerH: number | null;
    relativeRmse: number | null;
    r2: number | null;
    totalRatio: number | null;
}
interface FollowedInterval {
    startS: number;
    endS: number;
    detectors: (Tally & {
        id: string;
    })[];
}
declare class Follower {
    readonly simulation: Simulation;
    readonly notices: Notices;
    constructor(scenario: Scenario, { sites, seed }?: {
        sites?: readonly DetectorSite[];
        seed?: number;
    });
    receive(counts: readonly Count[]): Iterable<FollowedInterval>;
    finish(): Iterable<FollowedInterval>;
    totals(): FollowedInterval["detectors"];
}
interface Frame {
    count: number;
    trip: Int32Array;
    type: Int32Array;
    segment: Int32Array;
    positionM: Float64Array;
    speedMs: Float64Array;
    lengthM: Float64Array;
    drivenM: Float64Array;
    placeOf(segment: number): Place;
    locate(entry: number): {
        point: Point$1;
        heading: Point$1;
    };
}
declare const GENERATORS: {
    town: {
        generate: typeof town;
        smallest: number;
        largest: number;
    };
    grid: {
        generate: typeof grid;
        smallest: number;
        largest: number;
    };
    corridor: {
        generate: typeof corridor;
        smallest: number;
        largest: number;
    };
    motorway: {
        generate: typeof motorway;
        smallest: number;
        largest: number;
    };
};
interface GeneratedTrips {
    count: number;
    beginS: number;
    endS: number;
    type: string;
    matrix?: Matrix;
}
interface GreenSums {
    signal: string;
    phase: number;
    greensS: number[];
    ends: Partial<Record<PhaseEvent, number>>;
}
interface Grid {
    readonly side: number;
    readonly cells: number;
    readonly count: number;
    readonly steps: number;
    readonly totals: {
        readonly distanceCells: number;
        readonly attempts: number;
    };
    step(): void;
    isStreet(x: number, y: number): boolean;
    forEachVehicle(visit: (x: number, y: number, way: Way) => void): void;
}
interface GridOptions {
    model: string;
    settings?: Settings;
    density: number;
    seed?: number;
}
declare const HEADINGS: readonly [
    "north",
    "east",
    "south",
    "west"
];
interface Halt {
    link: string;
    positionM: number;
    lane?: number;
    durationS: number;
    untilS?: number;
    speedMs?: number;
    fromM?: number;
}
interface Heatmap {
    columns: number;
    rows: number;
    values: ArrayLike<number>;
    colours: readonly string[];
    key: {
        label: string;
        max: number;
    } | {
        names: readonly string[];
    };
}
interface Histograms {
    speed: Distribution & {
        mean: number;
        deviation: number;
    };
    gap: Distribution & {
        mean: number;
        deviation: number;
    };
    timeGap: Distribution & {
        median: number;
    };
}
type HoldOut = readonly string[] | number;
declare class InputError extends Error {
    name: string;
}
interface Iteration extends TrafficSummary {
    iteration: number;
    relativeGap: number;
    rerouted: number;
}
interface Job<W extends Wanted = never> {
    scenario: Scenario;
    changes?: JobChanges;
    seed: number;
    wants?: readonly W[];
    totalsFromS?: number;
    trace?: TraceRequest;
    study?: StudyPeriod;
}
interface Job$1<W extends Wanted$1 = never> {
    scenario: Scenario;
    changes?: JobChanges$1;
    seed: number;
    wants?: readonly W[];
    totalsFromS?: number;
    trace?: TraceRequest$1;
    study?: StudyPeriod;
}
interface JobChanges extends Partial<Pick<Scenario, "signals" | "demand" | "model" | "detectors" | "restrictions" | "startS" | "durationS">> {
    links?: Record<string, LinkChange>;
}
interface JobChanges$1 extends Partial<Pick<Scenario, "signals" | "demand" | "model" | "detectors" | "restrictions" | "startS" | "durationS">> {
    links?: Record<string, LinkChange$1>;
}
type JobResult<W extends Wanted = never> = Pick<Extras, W> & {
    summary: TrafficSummary;
    endS: number;
    digest: string;
    vehicleUpdates: number;
    notices: Notice[];
    trace?: Trace;
    study?: StudyRun;
};
type JobResult$1<W extends Wanted$1 = never> = Pick<Extras$1, W> & {
    summary: TrafficSummary;
    endS: number;
    digest: string;
    vehicleUpdates: number;
    notices: Notice[];
    trace?: Trace$1;
    study?: StudyRun;
};
interface Journey {
    from: string;
    to: string;
    via?: string[];
    route?: string[];
    departLane?: number | "best" | "first" | "random";
    departPositionM?: number | "random";
    departSpeedMs?: number | "max";
    arrivalPositionM?: number | "random";
    stops?: Halt[];
    speedFactor?: number;
}
interface JourneyTime {
    name: string;
    via: readonly string[];
    observedS: number;
}
interface Junction {
    id: string;
    x: number;
    y: number;
    control: Control;
    connectors: Connector[];
    conflicts: Conflict[];
    boundary?: boolean;
}
interface JunctionMeasures extends Service$1 {
    junction: string;
    control: Control;
    movements: MovementMeasures[];
    causedDelayS: number;
    blocks: {
        junction: string;
        delayS: number;
    }[];
    densityPerLaneKm?: number;
}
type JunctionName = string | Coordinate | string[];
type KernelForm = {
    family: "plain";
    gain: number;
    p: number;
} | {
    family: "velocityDependent";
    p: number;
    pAtRest: number;
    cruises: boolean;
} | {
    family: "noisyAtTop";
    p: number;
} | {
    family: "hesitant";
    p: number;
    pStay: number;
} | {
    family: "timeGap";
    p: number;
    pGain: number;
    gainAbove: number[];
    slowBelow: number[];
} | {
    family: "optimalSpeed";
    p: number;
    wish: number[];
    change: number[];
};
interface Kind {
    share: number;
    rule: Rule;
    lengthCells: number;
    lanes: number;
    slowdown: number;
    run: VehicleRun;
}
interface Lane {
    allow: ClassMask;
    arrows?: Turn[];
    speedLimitMs?: number;
}
type LaneDecision = (around: Surroundings) => boolean;
interface LaneFlow extends RingFlow {
    lanes: (Reading & {
        share: number;
    })[];
    laneChangeRate: number;
    pingPongRate: number;
}
declare class LaneRing extends Road {
    constructor(options: LaneRingOptions);
    protected passEnds(): void;
    protected isClosedAtEnd(): boolean;
}
interface LaneRingOptions extends RoadOptions {
    vehicles: number;
    start?: Start;
}
interface LaneRule<P extends Parameters$1 = Parameters$1> {
    id: string;
    name: string;
    source: string;
    reconstructed?: boolean;
    model?: string;
    isForStreets?: boolean;
    parameters: P;
    configure(values: ParameterValues<P>): LaneDecision;
    needsHoldUp?(values: ParameterValues<P>): boolean;
}
interface LaneTraffic {
    queue: number;
    moving: number;
    waitS: number;
    meanSpeedMs: number;
    lossS: number;
    pressure: number;
}
interface LaneTurn {
    readonly group: number;
    readonly turn: Turn;
    readonly toLink: string;
    readonly speedLimitMs: number;
    readonly foes: readonly LaneTurn[];
    readonly lane: ApproachLane;
    passed(): number;
    share(): number;
    exitQueue(rangeM?: number): number;
    exitRoomM(): number;
}
type LevelOfService = "A" | "B" | "C" | "D" | "E" | "F";
interface Light {
    cell: number;
    red: boolean;
}
declare class Lights {
    constructor(site: Site);
    get aspects(): Readonly<Uint8Array>;
    groupIndex(id: string, group: number): number;
    listen(listener: PhaseListener): void;
    update(timeS: number): void;
    setController(id: string, name: string, settings?: Settings): void;
    holdPhase(id: string, phase?: number): void;
    status(id: string): SignalStatus;
    junction(id: string): ControlledJunction | undefined;
    save(): unknown;
    restore(state: unknown): void;
}
interface LineSeries extends Styled {
    kind: "line";
    points: readonly Point[];
    dashed?: boolean;
    widthPx?: number;
}
interface Link {
    id: string;
    from: string;
    to: string;
    lengthM: number;
    speedLimitMs: number;
    lanes: Lane[];
    shape: Point$1[];
    roadClass: RoadClass;
    name?: string;
    wayIds?: number[];
    reverse?: string;
    ramp?: boolean;
    roundabout?: boolean;
    narrow?: boolean;
    localOnly?: ClassMask;
    sign?: "stop" | "give-way";
    slowdownProbability?: number;
    freeSpeedMs?: number;
}
type LinkChange = Pick<Link, "freeSpeedMs" | "slowdownProbability">;
type LinkChange$1 = Pick<Link, "freeSpeedMs" | "slowdownProbability">;
type LinkChanges = Record<string, LinkChange$1>;
interface LinkFit {
    id: string;
    lanes: number;
    parameters: Settings;
    link: {
        freeSpeedMs: number;
        slowdownProbability?: number;
    };
    freeSpeedKmh: Pair;
    capacityPerH: Pair;
    sawCapacity: boolean;
    points: Record<keyof Pair, DiagramPoint[]>;
}
interface LinkFitOptions {
    model?: Model;
    seed?: number;
    runner?: Runner$1;
    progress?: Progress;
}
interface LinkFits {
    model: string;
    detectors: LinkFit[];
    leftOut: {
        id: string;
        reason: string;
    }[];
    notices: Notice[];
}
interface LinkInterval {
    link: string;
    startS: number;
    durationS: number;
    entered: number;
    left: number;
    flowPerH: number;
    speedKmh: number | null;
    densityPerLaneKm: number;
    meanQueueM: number;
    longestQueueM: number;
}
interface LinkTotals {
    entered: Float64Array;
    left: Float64Array;
    vehicleM: Float64Array;
    vehicleS: Float64Array;
}
interface LoadOptions extends OsmOptions {
    start?: string;
    progress?: Progress;
}
type LonLat = [
    lon: number,
    lat: number
];
interface Loop {
    group: number;
    setbackM: number;
    lengthM: number;
    only?: "calls" | "extends";
}
declare class LoopDetector extends Detector {
    readonly firstCell: number;
    readonly cells: number;
    protected readonly densityOfNobody = 0;
    constructor(firstCell: number, cells: number, period: number);
    observe(traffic: Traffic): void;
    watch(ring: Ring): (view: RingView) => void;
}
declare const MATRIX_ARRIVALS: readonly [
    "random",
    "regular",
    "poisson"
];
declare const MEAN_FIELDS: {
    site: typeof siteMeanFieldFlow;
    paradisiacal: typeof paradisiacalFlow;
    car: typeof carMeanFieldFlow;
};
declare const MEASURES: {
    delayS: {
        label: string;
        unit: string;
        decimals: number;
        of: ({ summary }: JobResult$1<"measures">) => number | null;
    };
    travelTimeS: {
        label: string;
        unit: string;
        decimals: number;
        of: ({ summary }: JobResult$1<"measures">) => number | null;
    };
    stops: {
        label: string;
        unit: string;
        decimals: number;
        of: ({ measures }: JobResult$1<"measures">) => number;
    };
    queueM: {
        label: string;
        unit: string;
        decimals: number;
        of: ({ measures }: JobResult$1<"measures">) => number;
    };
    arrived: {
        label: string;
        unit: string;
        decimals: number;
        of: ({ summary }: JobResult$1<"measures">) => number;
    };
    co2Kg: {
        label: string;
        unit: string;
        decimals: number;
        of: ({ measures }: JobResult$1<"measures">) => number;
    };
};
interface Marks<Totals> {
    period: {
        timeS: number;
        totals: Totals;
        sums: Sums;
    };
    links: {
        timeS: number;
        totals: Totals;
    };
    network: {
        timeS: number;
        sums: Sums;
    };
    networkIntervals: NetworkInterval[];
    routeIntervals: RouteTime[];
}
interface Matrix {
    id: string;
    cells: MatrixCell[];
    arrivals: (typeof MATRIX_ARRIVALS)[number];
    profile?: number[];
}
interface MatrixCell {
    origin: Zone;
    destination: Zone;
    trips: number;
}
type Measure<T> = (junction: ControlledJunction, traffic: readonly LaneTraffic[]) => T;
type MeasureName = keyof typeof MEASURES;
interface MeasureOptions extends MeasurePlan {
    onLinkInterval?: (interval: LinkInterval) => void;
}
interface MeasurePlan {
    warmUpS?: number;
    intervalS?: number;
    routes?: NamedRoute[];
}
interface MeasureResult extends Estimate {
    change: Estimate | null;
    bySeed: number[];
}
interface Measured {
    startS: number;
    durationS: number;
    travel: Travel;
    trips: TrafficSummary;
    links: LinkTotals;
    junctions: JunctionMeasures[];
    network: NetworkInterval[];
    routes: RouteTime[];
    routeIntervals: RouteTime[];
    contours: SpeedContour[];
}
interface Measurements extends CountSet {
    sites?: readonly DetectorSite[];
}
declare class Measures {
    constructor(simulation: Simulation, options?: MeasureOptions);
    observe(): void;
    finish(): Measured;
    save(): SavedMeasures;
    restore({ travel, queues, density, contours, marks }: SavedMeasures): void;
}
type Mix = Record<string, number>;
interface Model {
    id: string;
    settings?: Settings;
    cellM?: number;
    laneRule?: string;
    laneSettings?: Settings;
}
interface ModelChoice {
    model: string;
    settings?: Settings;
    seed?: number;
}
interface Moment {
    date?: string;
    timeS: number;
}
interface MovementMeasures extends Service$1 {
    fromLink: string;
    toLink: string;
    turn: Turn;
    approachM: number;
}
interface MovementTotals {
    passed: Float64Array;
    delayS: Float64Array;
}
type NamedPair = Pair & {
    name: string;
};
interface NamedRoute {
    name: string;
    from: string;
    to: string;
    via?: string[];
}
interface Network {
    graph: MultiDirectedGraph<Junction, Link>;
    drivingSide: DrivingSide;
    projection?: Projection;
    bannedPaths: BannedPath[];
    turnOnRed?: boolean;
    attribution?: string;
    judgedAt?: Moment;
}
interface NetworkInterval extends Travel {
    startS: number;
    durationS: number;
    driving: number;
    densityPerLaneKm: number;
    flowPerLaneH: number;
    waiting: number;
}
interface NetworkSummary {
    links: number;
    laneKm: number;
    roadKm: number;
    signals: number;
    crossingSignals: number;
    drivingSide: DrivingSide;
}
interface NewRoad {
    kind: "add-road";
    name: string;
    path: [
        lon: number,
        lat: number
    ][];
    control?: (typeof ROAD_CONTROLS)[number];
    lanes?: number;
    speedKmh?: number;
    oneWay?: boolean;
}
interface NewVehicle extends Partial<Journey> {
    id?: string;
    type?: string;
}
interface Notice {
    message: string;
    count: number;
    examples: string[];
}
declare class Notices {
    add(message: string, example?: string | number, count?: number): void;
    list(): Notice[];
}
interface NumberParameter {
    default: number;
    min: number;
    max: number;
    integer?: boolean;
    meaning: string;
}
declare const OBSERVATIONS: {
    lanes(junction: ControlledJunction, traffic: readonly LaneTraffic[]): number[];
    phases(junction: ControlledJunction, traffic: readonly LaneTraffic[]): number[];
};
declare const OFFSET_MARKS: readonly [
    "first-green",
    "last-green",
    "amber",
    "red",
    "dont-walk"
];
declare class OpenRoad extends Road {
    readonly entrances: Entrance[];
    left: number;
    constructor(options: OpenRoadOptions);
    takeOver(earlier: Road): boolean;
    protected isClosedAtEnd(lane: number): boolean;
    protected passEnds(): void;
}
interface OpenRoadFlow extends Reading {
    outflow: number;
    timeSpentSteps: {
        driving: number;
        waiting: number;
    };
    laneShares: number[];
    laneChangeRate: number;
    pingPongRate: number;
    vehicles: {
        arrived: number;
        left: number;
        driving: number;
        waiting: number;
        waitingOnRamp: number;
    };
}
interface OpenRoadOptions extends RoadOptions {
    alpha: number;
    beta?: number;
    ramp?: Stretch & {
        alpha: number;
    };
}
declare class OpenTasep implements Traffic {
    readonly lanes = 1;
    readonly isRing = false;
    readonly vmax = 1;
    readonly cells: number;
    readonly scale: Scale;
    steps: number;
    readonly totals: {
        entered: number;
        left: number;
        hops: number;
    };
    readonly occupant: Int32Array;
    constructor({ settings, cells, alpha, beta, seed }: OpenTasepOptions);
    step(): void;
    forEachVehicle(visit: (vehicle: VehicleSight) => void): void;
}
interface OpenTasepFlow {
    flow: number;
    density: number;
    profile: number[];
}
interface OpenTasepOptions {
    settings?: Settings;
    cells: number;
    alpha: number;
    beta: number;
    seed?: number;
}
interface OpenTasepTheory {
    phase: (typeof TASEP_PHASES)[number];
    flow: number;
    density: number;
    critical: number;
}
interface OrderOptions extends RingOptions, Durations {
    distanceCells?: number;
    delaySteps?: number;
    segments?: number;
}
interface OrderParameters {
    neighbours: number;
    correlation: number;
    inhomogeneity: number;
}
interface OsmOptions extends RoadFilter {
    drivingSide?: DrivingSide;
    at?: Moment;
}
declare const PRESETS: {
    readonly resco: {
        readonly stepS: 10;
        readonly amberS: 3;
        readonly rangeM: 200;
        readonly observation: "lanes";
        readonly reward: "wait";
    };
};
interface Pair {
    observed: number;
    simulated: number;
}
type Parameter = NumberParameter | ChoiceParameter;
type ParameterValues<P extends Parameters$1 = Parameters$1> = {
    [Name in keyof P]: P[Name]["default"] extends number ? number : P[Name]["default"] extends string ? string : number | string;
};
type Parameters$1 = Record<string, Parameter>;
interface Pattern {
    fromS: number;
    coordination?: Coordination;
    phases: Pick<RingPhase, "number" | "maxGreenS">[];
}
type PerAgent<T> = Record<string, T>;
interface Period {
    from: string;
    to: string;
}
interface Period$1 {
    beginS?: number;
    endS?: number;
}
interface Period$2 {
    beginS?: number;
    endS?: number;
}
interface Phase {
    readonly state: string;
    readonly stage: number;
    readonly stageCount: number;
    readonly startS: number;
    readonly durationS: number;
    readonly minS: number;
    readonly maxS: number;
    readonly intergreenS: number;
    readonly isWalk: boolean;
}
type PhaseEvent = "green" | "yellow" | "red" | "gap-out" | "max-out" | "force-off";
type PhaseListener = (timeS: number, signal: string, phase: number, event: PhaseEvent) => void;
interface Place {
    link: string;
    lane: number;
    shape: Point$1[];
    scale: number;
}
interface Plan {
    offsetS: number;
    stages: Stage[];
}
interface PlanSwitch extends Pick<Signal, "plan" | "controller" | "settings"> {
    fromS: number;
}
type PlanText = z.input<typeof plan>;
type Point = readonly [
    x: number,
    y: number
];
type Point$1 = [
    x: number,
    y: number
];
declare class PointDetector extends Detector {
    readonly cell: number;
    protected readonly densityOfNobody: number;
    constructor(cell: number, period: number);
    observe(traffic: Traffic): void;
    watch(ring: Ring): (view: RingView) => void;
}
interface Policy {
    name: string;
    scenario: Scenario;
}
interface PolicyDetails {
    delayQuantilesS: number[];
    worstApproach?: ApproachService;
    junctionChangesS: {
        junction: string;
        changeS: Estimate;
    }[];
    trace?: Trace$1;
}
interface PolicyResult {
    name: string;
    meanDelayS: number;
    arrived: number;
    changeS: Estimate;
    measures: Record<MeasureName, MeasureResult | null>;
    vehicles: JobResult$1["summary"]["vehicles"];
    notices: Notice[];
    details?: PolicyDetails;
}
interface PoolRunner extends Runner {
    sweep: Sweep;
}
type Progress = (task: string, share: number) => void;
type Projection = {
    origin: LonLat;
} | {
    proj: string;
    offsetM: Point$1;
};
declare const enum Purpose {
    Slowdown = 1,
    RuleSecond = 2,
    RuleThird = 3,
    LaneChange = 4,
    Driver = 5,
    Gap = 6,
    Demand = 7,
    Route = 8,
    Start = 9,
    Entry = 10,
    Exit = 11,
    Order = 12,
    Signal = 13,
    Layout = 14
}
interface QueueMeasures {
    meanM: Float64Array;
    p95M: Float64Array;
    overflow: Float64Array;
    blocked: Float64Array;
}
interface QueueOptions {
    patienceMs?: number;
    tell?: (message: string) => void;
    workerFile?: URL;
}
declare const RECALLS: readonly [
    "min",
    "max",
    "walk",
    "rest-in-walk"
];
declare const REWARDS: {
    queue: (_: ControlledJunction, traffic: readonly LaneTraffic[]) => number;
    wait: (_: ControlledJunction, traffic: readonly LaneTraffic[]) => number;
    delay: (_: ControlledJunction, traffic: readonly LaneTraffic[]) => number;
    pressure: (_: ControlledJunction, traffic: readonly LaneTraffic[]) => number;
};
declare const ROAD_CLASSES: readonly [
    "motorway",
    "trunk",
    "primary",
    "secondary",
    "tertiary",
    "unclassified",
    "residential",
    "living_street",
    "service"
];
declare const ROAD_CONTROLS: readonly [
    "stop",
    "give-way",
    "all-way-stop",
    "signal"
];
interface RampMeter extends Pick<Signal, "settings"> {
    kind: "ramp-meter";
    ramp: string | Coordinate;
    beforeM?: number;
    watches?: string | Coordinate;
}
interface Reading {
    density: number;
    flow: number;
    meanSpeed: number;
}
interface Reading$1 extends LinkTotals, MovementTotals {
}
interface Reading$2 {
    count: number;
    distanceM: Float64Array;
    speedMs: Float64Array;
    waitS: Float64Array;
    isBus: Uint8Array;
    share: Float64Array;
}
type Recognised = Record<string, string>;
interface Redirection {
    to?: string;
    via?: string[];
    route?: string[];
}
interface Removal {
    vehicle: string;
    timeS: number;
    link: string;
    junction: string;
    locked: number;
}
interface Repair {
    link: string;
    name?: string;
    lanesBefore: number;
    lanes: number;
    detector: string;
}
type Restriction = Period$2 & ({
    kind: "closure";
    link: string;
    lanes?: number[];
    allow?: VehicleClass[];
} | {
    kind: "speed-limit";
    link: string;
    speedLimitMs: number;
    lanes?: number[];
} | ({
    kind: "variable-limit";
} & SpeedSign) | {
    kind: "turn-ban";
    link: string;
    toLink: string;
});
interface RetimeOptions {
    runs?: number;
    budgetS?: number;
    seed?: number;
    margin?: number;
    shortestCycleS?: number;
    longestCycleS?: number;
    details?: boolean;
    progress?: Progress;
}
interface Retiming {
    scenario: Scenario;
    isImproved: boolean;
    check: Comparison;
    runs: number;
    notices: Notice[];
}
declare class Ring implements Traffic, RingView {
    readonly lanes = 1;
    readonly isRing = true;
    readonly rule: Rule;
    readonly cells: number;
    readonly count: number;
    readonly vmax: number;
    readonly scale: Scale;
    readonly speed: ArrayLike<number>;
    steps: number;
    light?: Light;
    constructor({ model, settings, cells, vehicles, start, seed }: RingOptions, earlier?: Ring);
    get hasKernel(): boolean;
    gapOf(vehicle: number): number;
    brake(vehicle: number): void;
    step(): void;
    advance(steps: number, watch?: (ring: RingView) => void): void;
    odometers(): Float64Array;
    forEachVehicle(visit: (vehicle: VehicleSight) => void): void;
}
interface RingFlow extends Reading {
    occupancy: number;
    readings?: Reading[];
    performance: {
        vehicleUpdates: number;
        stepS: number;
        kernel: boolean;
    };
}
interface RingOptions {
    model: string;
    settings?: Settings;
    cells: number;
    vehicles: number;
    start?: Start;
    seed?: number;
}
interface RingPhase {
    number: number;
    barrier: number;
    ring: number;
    protects: number[];
    permits: number[];
    minGreenS: number;
    maxGreenS: number;
    amberS: number;
    allRedS: number;
    passageS: number;
    reduction?: {
        afterS: number;
        overS: number;
        toS: number;
    };
    recall?: (typeof RECALLS)[number];
    dualEntry?: boolean;
    floats?: boolean;
    locks?: boolean;
    crossing?: {
        walkS: number;
        dontWalkS: number;
        callsPerHour: number;
    };
    loops: Loop[];
}
interface RingRun {
    count: number;
    cells: number;
    seed: number;
    step: number;
    firstCell: number;
    speed: Float64Array;
    gap: Float64Array;
    reach: Float64Array;
    move: Float64Array;
}
interface RingView {
    readonly count: number;
    readonly speed: ArrayLike<number>;
    gapOf(vehicle: number): number;
}
interface Rings {
    phases: RingPhase[];
    coordination?: Coordination;
    turnOnRed?: number[];
    patterns?: Pattern[];
}
declare abstract class Road implements Traffic {
    readonly isRing: boolean;
    readonly cells: number;
    readonly lanes: number;
    readonly vmax: number;
    readonly scale: Scale;
    steps: number;
    light?: Light;
    readonly vehicleSteps: number[];
    readonly distanceCells: number[];
    protected readonly seed: number;
    protected readonly kinds: Kind[];
    protected readonly vehicles: Vehicle[][];
    constructor(options: RoadOptions, isRing: boolean);
    get count(): number;
    get laneChanges(): number;
    get pingPongs(): number;
    brake(id: number): void;
    takeOver(earlier: Road): boolean;
    step(): void;
    forEachVehicle(visit: (vehicle: VehicleSight) => void): void;
    protected abstract passEnds(): void;
    protected abstract isClosedAtEnd(lane: number): boolean;
    protected limitAt({ rule }: Kind, cell: number): number;
}
type RoadClass = (typeof ROAD_CLASSES)[number];
interface RoadFilter {
    bbox?: Bounds;
    service?: boolean;
}
type RoadName = string | Coordinate | (string | Coordinate)[];
interface RoadOptions {
    model: string;
    settings?: Settings;
    cells: number;
    lanes?: number;
    laneRule?: string;
    laneSettings?: Settings;
    fleet?: readonly VehicleKind[];
    zone?: Stretch & {
        vmax: number;
    };
    seed?: number;
}
interface RouteTime {
    route: string;
    startS: number;
    durationS: number;
    lengthM: number;
    freeTimeS: number;
    timeS: number | null;
}
interface Rule {
    cellM: number;
    stepS?: number;
    lengthCells: number;
    vmax: number;
    slowdownProbability: number;
    maxGain?: number;
    sightCells?: number;
    hasBrakeLight?: boolean;
    startMemory?(gapCells: number): number;
    chooseSpeeds(run: VehicleRun): void;
    moveRing?(ring: RingRun): void;
    vehiclesPerCell?: number;
    continuous?: boolean;
    safeDistance?: {
        slackS: number;
        lazyParts: number;
    };
    kernel?: KernelForm;
}
interface RuleSet<P extends Parameters$1 = Parameters$1> {
    id: string;
    name: string;
    source: string;
    reconstructed?: boolean;
    parameters: P;
    reads?: {
        leader?: boolean;
    };
    notOnStreets?: string;
    configure(values: ParameterValues<P>): Rule;
}
interface RunMeasures {
    meanStops: number;
    meanQueueM: number;
    co2Kg: number;
    delayQuantilesS: Float32Array;
    approaches: Record<"vehicles" | "totalDelayS" | "queue95M", Float32Array>;
}
interface RunMeasures$1 {
    meanStops: number;
    meanQueueM: number;
    co2Kg: number;
    delayQuantilesS: Float32Array;
    approaches: Record<"vehicles" | "totalDelayS" | "queue95M", Float32Array>;
}
interface RunOptions {
    progress?: Progress;
    afterStep?: () => void;
    pause?: () => boolean;
}
interface Runner {
    readonly width: number;
    run<W extends Wanted = never>(job: Job<W>): Promise<JobResult<W>>;
    close(): Promise<void>;
}
interface Runner$1 {
    readonly width: number;
    run<W extends Wanted$1 = never>(job: Job$1<W>): Promise<JobResult$1<W>>;
    close(): Promise<void>;
}
declare const SLIP_CONTROLS: readonly [
    "give-way",
    "stop",
    "free"
];
declare const STARTS: readonly [
    "homogeneous",
    "jam",
    "random"
];
declare const STUDY_UNITS: readonly [
    "metric",
    "us"
];
interface SavedContour {
    intervals: SpeedContour["intervals"];
    seen: number[];
    speedSums: number[];
}
type SavedDensity = {
    samples: number;
    cars: number[];
}[];
interface SavedMeasures {
    travel: SavedTravel;
    queues: SavedQueues;
    density?: SavedDensity;
    contours?: SavedContour[];
    marks: Marks<SavedReading> | null;
}
interface SavedQueues {
    samples: number;
    intervalSamples: number;
    links: [
        number,
        number,
        number
    ][];
    histograms: [
        movement: number,
        counts: number[]
    ][];
    spillback: SavedSpillback;
}
type SavedReading = Record<keyof Reading$1, number[]>;
interface SavedSpillback {
    sums: [
        pair: number,
        sumDm: number
    ][];
    full: [
        link: number,
        untilS: number
    ][];
    jammed?: [
        link: number,
        untilS: number
    ][];
    blocked?: [
        pair: number,
        sumDm: number
    ][];
}
interface SavedTravel {
    sums: Sums;
}
interface Scale {
    cellM: number;
    stepS: number;
}
interface ScatterSeries extends Styled {
    kind: "scatter";
    points: readonly Point[];
    radiusPx?: number;
    opacity?: number;
}
interface Scenario extends Setup {
    name: string;
    date?: string;
    durationS?: number;
    measures?: MeasurePlan;
    notices: Notice[];
    turning?: TurningVolumes;
    utdf?: string;
    calibration?: CalibrationRecord;
    changes?: Change[];
    undo?: Undo;
}
interface Schedule {
    switches: PlanSwitch[];
    periodS?: number;
}
interface ScreenedCounts extends CountSet {
    findings: Notice[];
}
interface Screenline {
    name: string;
    detectors: readonly string[];
}
interface Sensors {
    scan(segment: number, rangeM: number, into: Reading$2, offsetM?: number): void;
    entered(segment: number): number;
    roomM(segment: number): number;
    coveredM(segment: number, rangeM: number): number;
}
type Series = LineSeries | AreaSeries | ScatterSeries | BarSeries;
interface Service {
    demandPerH: number;
    servedPerH: number;
    delayS: number | null;
    delayLowS: number | null;
    delayHighS: number | null;
    level: LevelOfService | null;
    peakDelayS: number | null;
    peakLevel: LevelOfService | null;
    changeS: Estimate | null;
    worse: boolean;
}
interface Service$1 {
    vehicles: number;
    totalDelayS: number;
    delayS: number | null;
    queue95M: number;
    level: LevelOfService;
}
type Settings = Record<string, number | string | boolean>;
interface Setup {
    network: Network;
    demand: Demand;
    signals: Signal[];
    detectors: Detector$1[];
    restrictions: Restriction[];
    model: Model;
    startS: number;
}
interface SheetOptions extends DecodeOptions {
    separator?: string;
    decimalMark?: DecimalMark;
    sheet?: string;
}
interface Signal {
    id: string;
    plan: Plan;
    guessed?: boolean;
    controller?: string;
    settings?: Settings;
    schedule?: Schedule;
    timings?: Timing[];
    rings?: Rings;
    corridor?: string;
    watches?: string;
}
declare class SignalEnv {
    readonly agents: readonly Agent[];
    constructor(scenario: Scenario, options?: EnvOptions);
    get stepS(): number;
    reset(seed?: number): {
        observation: PerAgent<number[]>;
        info: EnvInfo;
    };
    step(actions: PerAgent<number>): EnvStep<PerAgent<number[]>, PerAgent<number>>;
}
interface SignalStatus {
    controller: string;
    phases: readonly Phase[];
    phase: number;
    greenS: number;
    state: string;
    held?: number;
    ringPhases?: number[];
}
declare class Simulation {
    readonly setup: Setup;
    constructor(setup: Setup, options?: SimulationOptions);
    get timeS(): number;
    get stepS(): number;
    get driving(): number;
    get dueTrips(): number;
    get isFinished(): boolean;
    get lastDepartureS(): number;
    get linkIds(): string[];
    get types(): readonly VehicleType[];
    get timetable(): Timetable;
    get lights(): Lights;
    step(): void;
    runFor(durationS?: number, { progress, afterStep, pause }?: RunOptions): this;
    checkpoint(extra?: unknown): Uint8Array;
    fork(): Simulation;
    close(): void;
    addVehicle(vehicle: NewVehicle): string;
    addVehicle(vehicle: NewVehicle, options: {
        onlyIfRoom: boolean;
    }): string | undefined;
    removeVehicle(id: string): void;
    slowVehicle(id: string, speedMs?: number): void;
    rerouteVehicle(id: string, redirection?: Redirection): boolean;
    restrict(restrictions: readonly Restriction[]): void;
    events(): TripEvent[];
    summary(earlierLoadS?: number): Summary;
    digest(): string;
    trips(): Iterable<TripResult>;
    trip(trip: number): TripResult;
    vehicleId(trip: number): string;
    linksAhead(trip: number): string[];
    vehicles(): Frame;
    vehiclesOn(link: string): VehicleOnLink[];
    travelTotals(): TravelTotals;
    linkTotals(): LinkTotals;
    movementTotals(): MovementTotals;
    pendingDelaysS(): Float64Array;
    detectorCounts(): DetectorCount[];
    removals(): readonly Removal[];
    notices(): Notice[];
}
interface SimulationOptions {
    seed?: number;
    check?: boolean;
    resume?: Checkpoint;
    progress?: Progress;
}
declare class SingleSignalEnv {
    readonly agent: Agent;
    constructor(scenario: Scenario, { agent, ...options }?: Omit<EnvOptions, "agents"> & {
        agent?: string;
    });
    reset(seed?: number): {
        observation: number[];
        info: EnvInfo;
    };
    step(action: number): EnvStep<number[], number>;
}
interface Site {
    compiled: CompiledNetwork;
    signals: readonly Signal[];
    wiring: Wiring;
    display: Display;
    sensors: Sensors;
    seed?: number;
}
interface SiteFile {
    sites: DetectorSite[];
    recognised: Recognised;
    notices: Notice[];
}
type SiteOptions = Pick<CountOptions, "detectorColumns" | "projection" | "encoding" | "separator" | "sheet">;
type SlipControl = (typeof SLIP_CONTROLS)[number];
interface SpeedContour {
    route: string;
    lengthM: number;
    intervals: {
        startS: number;
        durationS: number;
        speedsKmh: (number | null)[];
    }[];
}
interface SpeedSign {
    link: string;
    watches: string;
    settings?: Settings;
}
type SpeedUnit = "kmh" | "mph" | "ms";
interface Stage {
    state: string;
    durationS: number;
    minS?: number;
    maxS?: number;
}
type Start = (typeof STARTS)[number];
interface StartOptions extends Pick<SimulationOptions, "seed" | "check" | "resume" | "progress"> {
    threads?: number;
}
interface StatisticsOptions extends ModelChoice, Partial<Durations> {
    cells?: number;
    densities?: number;
    start?: Start;
}
interface Stretch {
    fromCell: number;
    toCell: number;
}
interface StudiedApproach extends Service {
    name: string;
    street: string | null;
}
interface StudiedCase {
    name: string;
    fromS: number;
    toS: number;
    warmUpS: number;
    vehicles: Record<"demanded" | "arrived" | "driving" | "waiting" | "unroutable" | "removed", number>;
    junctions: StudiedJunction[];
    notices: Notice[];
}
interface StudiedJunction extends Service {
    id: string;
    name: string;
    control: Control;
    predicted: boolean;
    peakFromS: number;
    peakHourFactor: number | null;
    heavyShare: number | null;
    approaches: StudiedApproach[];
    movements: StudiedMovement[];
    signal?: string;
    phases?: StudiedPhase[];
}
interface StudiedMovement extends Service {
    name: string;
    fromLink: string;
    toLink: string;
    control: TurnControl;
    lanes: number[];
    capacityPerH: number | null;
    volumeToCapacity: number | null;
    formulaDelayS: number | null;
    queueMeanM: number;
    queue95M: number;
    storageM: number | null;
    overflowShare: number | null;
    blockedShare: number | null;
}
interface StudiedPhase {
    number: number;
    meanGreenS: number;
    shortestGreenS: number;
    longestGreenS: number;
    greensPerH: number;
    gapOutShare: number;
    maxOutShare: number;
    forceOffShare: number;
}
interface Study {
    seeds: number;
    firstSeed: number;
    cases: StudiedCase[];
}
interface StudyOptions {
    seeds?: number;
    firstSeed?: number;
    progress?: Progress;
}
interface StudyPeriod {
    fromS: number;
    toS: number;
}
interface StudyRun {
    turns: TurnSums;
    discharge: DischargeSums;
    queues: QueueMeasures;
    cycles: Float64Array;
    greens: GreenSums[];
    unplaced: number;
}
type StudyUnits = (typeof STUDY_UNITS)[number];
interface Styled {
    name?: string;
    colour?: string;
}
interface Summary extends TrafficSummary {
    emergencyStops: number | null;
    network: NetworkSummary;
    performance: {
        vehicleUpdates: number;
        loadS: number;
        stepS: number;
        threads: number;
    };
    digest: string;
}
interface Sums {
    distanceMm: number;
    timeMs: number;
    arrived: number;
    fuelMg: number;
    dieselMg?: number;
}
interface Surroundings {
    outward: boolean;
    speed: number;
    vmax: number;
    roadVmax: number;
    brakeLight: boolean;
    gap: number;
    leaderSpeed: number;
    frontGap: number;
    frontSpeed: number;
    frontOwnGap: number;
    backGap: number;
    backSpeed: number;
    draw: number;
}
type Sweep = <E extends Experiment>(experiment: E, inputs: readonly ExperimentInput<E>[]) => Promise<ExperimentResult<E>[]>;
interface SweepPoint extends Policy {
    values: (string | number)[];
}
declare const TASEP_PHASES: readonly [
    "low density",
    "high density",
    "maximal current",
    "coexistence"
];
declare const TRIP_STATES: readonly [
    "waiting",
    "driving",
    "arrived",
    "unroutable",
    "removed"
];
declare const TURNS: readonly [
    "straight",
    "left",
    "right",
    "u-turn"
];
interface Tally {
    observed: number;
    simulated: number;
    added: number;
    removed: number;
}
interface ThreadOptions {
    threads?: number;
    workerFile?: URL;
}
interface Timetable {
    types: VehicleType[];
    departures: Departure[];
}
interface Timing {
    fromS: number;
    offsetS: number;
    greensS: number[];
}
interface Trace {
    fromS: number;
    toS: number;
    lengthM: number;
    lights: TracedLight[];
    paths: [
        timeS: number,
        atM: number
    ][][];
}
interface Trace$1 {
    fromS: number;
    toS: number;
    lengthM: number;
    lights: TracedLight$1[];
    paths: [
        timeS: number,
        atM: number
    ][][];
}
interface TraceRequest {
    links: string[];
    fromS: number;
}
interface TraceRequest$1 {
    links: string[];
    fromS: number;
}
interface TracedLight {
    junction: string;
    atM: number;
    freeTimeS: number;
    greensS: [
        fromS: number,
        toS: number
    ][];
}
interface TracedLight$1 {
    junction: string;
    atM: number;
    freeTimeS: number;
    greensS: [
        fromS: number,
        toS: number
    ][];
}
interface Traffic {
    readonly cells: number;
    readonly lanes: number;
    readonly isRing: boolean;
    readonly vmax: number;
    readonly scale: Scale;
    readonly steps: number;
    step(): void;
    forEachVehicle(visit: (vehicle: VehicleSight) => void): void;
}
interface TrafficSummary {
    vehicles: {
        demanded: number;
    } & Record<TripResult["state"], number>;
    trips: Record<"meanDurationS" | "meanTimeLossS" | "meanDepartDelayS" | "meanRouteM", number | null>;
    meanDelayS: number | null;
    meanBacklogWaitS: number | null;
}
interface Travel {
    vehicleKm: number;
    vehicleHours: number;
    speedKmh: number | null;
    fuelL: number;
    co2Kg: number;
    arrived: number;
}
interface TravelTotals {
    vehicleM: number;
    vehicleS: number;
    arrived: number;
    waiting: number;
}
interface Trip {
    id: string;
    departS: number;
    type: string;
    journey: Journey;
}
interface TripEvent {
    kind: "departed" | "arrived" | "unroutable" | "removed";
    vehicle: string;
    trip: number;
}
interface TripResult {
    vehicle: string;
    type: string;
    from: string;
    state: (typeof TRIP_STATES)[number];
    plannedS: number;
    departS: number | null;
    arriveS: number | null;
    durationS: number;
    departDelayS: number;
    timeLossS: number;
    routeM: number;
    stops: number;
}
type Turn = (typeof TURNS)[number];
type TurnControl = "signal" | "stop" | "give-way" | "free";
interface TurnSums {
    demanded: Float64Array;
    served: Float64Array;
    servedOnGreen: Float64Array;
    came: Float64Array;
    delayS: Float64Array;
}
interface TurnVolume {
    from: string;
    to: string;
    perHour: number;
    name?: string;
    heavyShare?: number;
    peakHourFactor?: number;
    profile?: number[];
    predicted?: boolean;
}
interface TurningVolumes {
    beginS: number;
    endS: number;
    volumes: TurnVolume[];
}
interface TwoWayFlow extends Reading {
    oncoming: Reading;
    passes: number;
    putBack: number;
    performance: RingFlow["performance"];
}
interface TwoWayOptions {
    settings?: Settings;
    laneSettings?: Settings;
    cells: number;
    vehicles: number;
    oncoming: number;
    start?: Start;
    noPassing?: {
        fromCell: number;
        toCell: number;
    };
    seed?: number;
}
declare class TwoWayRing implements Traffic {
    readonly lanes = 2;
    readonly isRing = true;
    readonly cells: number;
    readonly vmax: number;
    readonly scale: Scale;
    steps: number;
    readonly totals: {
        distanceCells: number[];
        passes: number;
        putBack: number;
    };
    constructor(options: TwoWayOptions);
    step(): void;
    forEachVehicle(visit: (vehicle: VehicleSight) => void): void;
}
interface TypicalWeekday extends CountSet {
    days: string[];
    notices: Notice[];
}
interface Undo {
    links: Record<string, Link>;
    junctions: Record<string, Junction>;
    detectors: Record<string, Detector$1>;
    signals: Signal[];
    restrictions: Restriction[];
    scalings: Demand["scalings"];
    network?: Network;
    planned?: Record<string, Signal>;
    trips?: Trip[];
}
declare const VEHICLE_CLASSES: readonly [
    "car",
    "van",
    "lorry",
    "bus",
    "emergency"
];
interface Validation {
    pass: boolean;
    standard: Criterion["standard"];
    date?: string;
    fromS: number;
    toS: number;
    seeds: number[];
    fitted: FlowScore;
    heldOut: FlowScore;
    criteria: Record<"fitted" | "heldOut", Criterion[]>;
    detectors: DetectorResult[];
    screenlines: NamedPair[];
    journeyTimesS: NamedPair[];
    contradictions: Contradiction[];
    run: TrafficSummary;
    notices: Notice[];
}
interface ValidationOptions extends Period {
    holdOut?: HoldOut;
    seed?: number;
    seeds?: number;
    standard?: Criterion["standard"];
    screenlines?: readonly Screenline[];
    journeyTimes?: readonly JourneyTime[];
    runner?: Runner$1;
    progress?: Progress;
}
interface VariableLimit extends Period$1, Pick<Signal, "settings"> {
    kind: "variable-limit";
    road: RoadName;
    watches: string | Coordinate;
}
interface Variant {
    name: string;
    settings: Settings;
}
interface Varied {
    name: string;
    values: readonly (string | number)[];
}
interface Vehicle {
    id: number;
    kind: Kind;
    cell: number;
    speed: number;
    memory: number;
    gap: number;
    limit: number;
    entry: number;
    changedAtStep: number;
    changedBy: number;
}
type VehicleClass = (typeof VEHICLE_CLASSES)[number];
interface VehicleKind {
    share: number;
    settings?: Settings;
    lengthCells?: number;
    lanes?: number;
}
interface VehicleOnLink {
    vehicle: string;
    lane: number;
    positionM: number;
    speedMs: number;
    hasStopsLeft: boolean;
}
interface VehicleRun {
    count: number;
    seed: number;
    step: number;
    id: Int32Array;
    speed: Int32Array;
    gap: Int32Array;
    limit: Int32Array;
    slowdown: Int32Array;
    memory: Int32Array;
    leader: Int32Array;
    leaderSpeed: Int32Array;
    leaderGap: Int32Array;
    leaderMemory: Int32Array;
    nextSpeed: Int32Array;
}
interface VehicleSight {
    id: number;
    lane: number;
    cell: number;
    lengthCells: number;
    speed: number;
}
interface VehicleType {
    id: string;
    vehicleClass: VehicleClass;
    lengthM: number;
    standstillGapM: number;
    maxSpeedMs: number;
    speedFactor: number;
    speedDeviation: number;
    speedFactorRange?: [
        number,
        number
    ];
    accelerationMs2?: number;
    brakingMs2?: number;
    emergencyBrakingMs2?: number;
    timeGapS?: number;
    imperfection?: number;
}
type Wanted = keyof Extras;
type Wanted$1 = keyof Extras$1;
declare const enum Way {
    East = 0,
    North = 1
}
interface Wiring {
    firstGroup: Int32Array;
    groupOf: Int32Array;
}
interface Zone {
    id: string;
    links: string[];
    ownLinks?: string[];
    isArea: boolean;
}
declare function addController<State, P extends Parameters$1>(name: string, controller: Controller<State, P>): void;
declare function addLaneRule(rule: LaneRule): void;
declare function addRuleSet(ruleSet: RuleSet): void;
declare function applyChanges(scenario: Scenario, changes: readonly Change[]): Scenario;
declare function approximateFlows({ method, settings, densities }: ApproximationOptions): number[];
declare function assignRoutes(scenario: Scenario, options?: AssignOptions): Assignment;
declare function calibrate(given: Scenario, measurements: Measurements, options: CalibrationOptions): Promise<{
    scenario: Scenario;
    result: Calibration;
}>;
declare function carMeanFieldFlow(k: number, vmax: number, p: number): number;
declare function compare(runner: Runner$1, policies: readonly Policy[], options?: CompareOptions): Promise<Comparison>;
declare function corridor(size?: number): Scenario;
declare function createGrid(options: GridOptions): Grid;
declare function defineController<State = undefined, P extends Parameters$1 = Record<string, never>>(controller: Controller<State, P>): Controller<State, P>;
declare function defineLaneRule<P extends Parameters$1>(rule: LaneRule<P>): LaneRule<P>;
declare function defineRuleSet<P extends Parameters$1>(ruleSet: RuleSet<P>): RuleSet<P>;
declare function diagramExhibit(options: DiagramOptions, sweep: Sweep): Promise<Exhibit>;
declare function draw(key: number, vehicle: number): number;
declare function drawKey(seed: number, step: number, purpose: Purpose): number;
declare function exactFlow(model: string, settings?: Settings): FlowCurve | undefined;
declare const experiments: {
    ring: typeof measureRing;
    lanes: typeof measureLanes;
    twoWay: typeof measureTwoWay;
    histograms: typeof measureHistograms;
    order: typeof measureOrder;
    openRoad: typeof measureOpenRoad;
    openTasep: typeof measureOpenTasep;
    grid: typeof measureGrid;
    theory: typeof approximateFlows;
};
declare function exportScenario(scenario: Scenario, format: ExportFormat, options: ExportOptions): Record<string, string>;
declare function findPeakHour(scenario: Scenario, set: CountSet, within?: CountedPeriod): CountedPeriod;
declare function fitFiles(fits: LinkFits): Record<string, string>;
declare function fitLinks(measurements: Measurements, options?: LinkFitOptions): Promise<LinkFits>;
declare function generateScenario(kind: Bundled, size?: number): Scenario;
declare function grid(size?: number): Scenario;
declare function histogramExhibit(options: StatisticsOptions, sweep: Sweep): Promise<Exhibit>;
declare const inProcessRunner: Runner$1;
declare function listControllers(): ControllerInfo[];
declare function listLaneRules(): LaneRule[];
declare function listRuleSets(): RuleSet[];
declare function measureGrid(options: GridOptions & Durations, grid?: Grid): Reading;
declare function measureHistograms(options: RingOptions & Durations): Histograms;
declare function measureLanes(options: LaneRingOptions & Durations): LaneFlow;
declare function measureOpenRoad(options: OpenRoadOptions & Durations): OpenRoadFlow;
declare function measureOpenTasep(options: OpenTasepOptions & Durations): OpenTasepFlow;
declare function measureOrder(options: OrderOptions): OrderParameters;
declare function measureRing(options: RingOptions & Durations & {
    detector?: DetectorChoice;
}): RingFlow;
declare function measureTwoWay(options: TwoWayOptions & Durations): TwoWayFlow;
declare function motorway(size?: number): Scenario;
declare function openScenario(input: string, options?: LoadOptions): Scenario;
declare function openTasepTheory(alpha: number, beta: number, settings?: Settings): OpenTasepTheory;
declare function paradisiacalFlow(k: number, vmax: number, p: number): number;
declare const plan: z.ZodObject<{
    id: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
        z.ZodString,
        z.ZodNumber
    ]>, z.ZodTransform<string, string | number>>>;
    at: z.ZodOptional<z.ZodArray<z.ZodPipe<z.ZodUnion<readonly [
        z.ZodString,
        z.ZodNumber
    ]>, z.ZodTransform<string, string | number>>>>;
    guessed: z.ZodOptional<z.ZodBoolean>;
    controller: z.ZodOptional<z.ZodString>;
    settings: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodUnion<readonly [
        z.ZodNumber,
        z.ZodString,
        z.ZodBoolean
    ]>>>;
    corridor: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
        z.ZodString,
        z.ZodNumber
    ]>, z.ZodTransform<string, string | number>>>;
    watches: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
        z.ZodString,
        z.ZodNumber
    ]>, z.ZodTransform<string, string | number>>>;
    offset: z.ZodOptional<z.ZodUnion<readonly [
        z.ZodNumber,
        z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>
    ]>>;
    amber: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
        z.ZodString,
        z.ZodNumber
    ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>>;
    allRed: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
        z.ZodString,
        z.ZodNumber
    ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
    phases: z.ZodOptional<z.ZodArray<z.ZodObject<{
        min: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
        max: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
        green: z.ZodArray<z.ZodPreprocess<z.ZodObject<{
            from: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<string, string | number>>>;
            to: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<string, string | number>>>;
            heading: z.ZodOptional<z.ZodEnum<{
                north: "north";
                east: "east";
                south: "south";
                west: "west";
            }>>;
            turn: z.ZodOptional<z.ZodEnum<{
                straight: "straight";
                left: "left";
                right: "right";
                "u-turn": "u-turn";
            }>>;
        }, z.core.$strict>, string | number | object>>;
        duration: z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>;
    }, z.core.$strict>>>;
    stages: z.ZodOptional<z.ZodArray<z.ZodObject<{
        min: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
        max: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
        state: z.ZodString;
        duration: z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>;
    }, z.core.$strict>>>;
    rings: z.ZodOptional<z.ZodObject<{
        forceOff: z.ZodOptional<z.ZodEnum<{
            fixed: "fixed";
            floating: "floating";
        }>>;
        phases: z.ZodOptional<z.ZodArray<z.ZodObject<{
            phase: z.ZodInt;
            protected: z.ZodDefault<z.ZodArray<z.ZodUnion<readonly [
                z.ZodObject<{
                    group: z.ZodInt;
                }, z.core.$strict>,
                z.ZodPreprocess<z.ZodObject<{
                    from: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
                        z.ZodString,
                        z.ZodNumber
                    ]>, z.ZodTransform<string, string | number>>>;
                    to: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
                        z.ZodString,
                        z.ZodNumber
                    ]>, z.ZodTransform<string, string | number>>>;
                    heading: z.ZodOptional<z.ZodEnum<{
                        north: "north";
                        east: "east";
                        south: "south";
                        west: "west";
                    }>>;
                    turn: z.ZodOptional<z.ZodEnum<{
                        straight: "straight";
                        left: "left";
                        right: "right";
                        "u-turn": "u-turn";
                    }>>;
                }, z.core.$strict>, string | number | object>
            ]>>>;
            permitted: z.ZodDefault<z.ZodArray<z.ZodUnion<readonly [
                z.ZodObject<{
                    group: z.ZodInt;
                }, z.core.$strict>,
                z.ZodPreprocess<z.ZodObject<{
                    from: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
                        z.ZodString,
                        z.ZodNumber
                    ]>, z.ZodTransform<string, string | number>>>;
                    to: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
                        z.ZodString,
                        z.ZodNumber
                    ]>, z.ZodTransform<string, string | number>>>;
                    heading: z.ZodOptional<z.ZodEnum<{
                        north: "north";
                        east: "east";
                        south: "south";
                        west: "west";
                    }>>;
                    turn: z.ZodOptional<z.ZodEnum<{
                        straight: "straight";
                        left: "left";
                        right: "right";
                        "u-turn": "u-turn";
                    }>>;
                }, z.core.$strict>, string | number | object>
            ]>>>;
            min: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>>;
            max: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>>;
            split: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>>;
            amber: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
            allRed: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
            passage: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
            reduce: z.ZodOptional<z.ZodObject<{
                after: z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                    z.ZodString,
                    z.ZodNumber
                ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>;
                over: z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                    z.ZodString,
                    z.ZodNumber
                ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>;
                to: z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                    z.ZodString,
                    z.ZodNumber
                ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>;
            }, z.core.$strict>>;
            recall: z.ZodOptional<z.ZodEnum<{
                min: "min";
                max: "max";
                walk: "walk";
                "rest-in-walk": "rest-in-walk";
            }>>;
            dualEntry: z.ZodOptional<z.ZodBoolean>;
            forceOff: z.ZodOptional<z.ZodEnum<{
                fixed: "fixed";
                floating: "floating";
            }>>;
            locks: z.ZodOptional<z.ZodBoolean>;
            walk: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
            dontWalk: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
            walkCallsPerHour: z.ZodOptional<z.ZodNumber>;
            loops: z.ZodOptional<z.ZodArray<z.ZodObject<{
                for: z.ZodOptional<z.ZodArray<z.ZodUnion<readonly [
                    z.ZodObject<{
                        group: z.ZodInt;
                    }, z.core.$strict>,
                    z.ZodPreprocess<z.ZodObject<{
                        from: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
                            z.ZodString,
                            z.ZodNumber
                        ]>, z.ZodTransform<string, string | number>>>;
                        to: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
                            z.ZodString,
                            z.ZodNumber
                        ]>, z.ZodTransform<string, string | number>>>;
                        heading: z.ZodOptional<z.ZodEnum<{
                            north: "north";
                            east: "east";
                            south: "south";
                            west: "west";
                        }>>;
                        turn: z.ZodOptional<z.ZodEnum<{
                            straight: "straight";
                            left: "left";
                            right: "right";
                            "u-turn": "u-turn";
                        }>>;
                    }, z.core.$strict>, string | number | object>
                ]>>>;
                setbackM: z.ZodDefault<z.ZodNumber>;
                lengthM: z.ZodNumber;
                only: z.ZodOptional<z.ZodEnum<{
                    calls: "calls";
                    extends: "extends";
                }>>;
            }, z.core.$strict>>>;
        }, z.core.$strict>>>;
        splits: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>>>;
        patterns: z.ZodOptional<z.ZodArray<z.ZodObject<{
            splits: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>>>;
            order: z.ZodOptional<z.ZodArray<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<string, string | number>>>>;
            cycle: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>>;
            offset: z.ZodOptional<z.ZodUnion<readonly [
                z.ZodNumber,
                z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                    z.ZodString,
                    z.ZodNumber
                ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>
            ]>>;
            offsetMarks: z.ZodOptional<z.ZodEnum<{
                amber: "amber";
                "first-green": "first-green";
                "last-green": "last-green";
                red: "red";
                "dont-walk": "dont-walk";
            }>>;
            coordinated: z.ZodOptional<z.ZodArray<z.ZodInt>>;
            yieldsLate: z.ZodOptional<z.ZodBoolean>;
            from: z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
        }, z.core.$strict>>>;
        order: z.ZodOptional<z.ZodArray<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<string, string | number>>>>;
        cycle: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>>;
        offset: z.ZodOptional<z.ZodUnion<readonly [
            z.ZodNumber,
            z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>
        ]>>;
        offsetMarks: z.ZodOptional<z.ZodEnum<{
            amber: "amber";
            "first-green": "first-green";
            "last-green": "last-green";
            red: "red";
            "dont-walk": "dont-walk";
        }>>;
        coordinated: z.ZodOptional<z.ZodArray<z.ZodInt>>;
        yieldsLate: z.ZodOptional<z.ZodBoolean>;
    }, z.core.$strict>>;
    turnOnRed: z.ZodOptional<z.ZodUnion<readonly [
        z.ZodBoolean,
        z.ZodArray<z.ZodUnion<readonly [
            z.ZodObject<{
                group: z.ZodInt;
            }, z.core.$strict>,
            z.ZodPreprocess<z.ZodObject<{
                from: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
                    z.ZodString,
                    z.ZodNumber
                ]>, z.ZodTransform<string, string | number>>>;
                to: z.ZodOptional<z.ZodPipe<z.ZodUnion<readonly [
                    z.ZodString,
                    z.ZodNumber
                ]>, z.ZodTransform<string, string | number>>>;
                heading: z.ZodOptional<z.ZodEnum<{
                    north: "north";
                    east: "east";
                    south: "south";
                    west: "west";
                }>>;
                turn: z.ZodOptional<z.ZodEnum<{
                    straight: "straight";
                    left: "left";
                    right: "right";
                    "u-turn": "u-turn";
                }>>;
            }, z.core.$strict>, string | number | object>
        ]>>
    ]>>;
    greens: z.ZodOptional<z.ZodArray<z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
        z.ZodString,
        z.ZodNumber
    ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>>>;
    timings: z.ZodOptional<z.ZodArray<z.ZodObject<{
        from: z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>;
        greens: z.ZodArray<z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>>;
        offset: z.ZodDefault<z.ZodUnion<readonly [
            z.ZodNumber,
            z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>
        ]>>;
    }, z.core.$strict>>>;
    schedule: z.ZodOptional<z.ZodObject<{
        every: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
            z.ZodString,
            z.ZodNumber
        ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>, z.ZodNumber>>;
        switches: z.ZodArray<z.ZodObject<{
            from: z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                z.ZodString,
                z.ZodNumber
            ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>;
            controller: z.ZodOptional<z.ZodString>;
            settings: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodUnion<readonly [
                z.ZodNumber,
                z.ZodString,
                z.ZodBoolean
            ]>>>;
            offset: z.ZodDefault<z.ZodUnion<readonly [
                z.ZodNumber,
                z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                    z.ZodString,
                    z.ZodNumber
                ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>
            ]>>;
            stages: z.ZodArray<z.ZodObject<{
                min: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                    z.ZodString,
                    z.ZodNumber
                ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
                max: z.ZodOptional<z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                    z.ZodString,
                    z.ZodNumber
                ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>>;
                state: z.ZodString;
                duration: z.ZodPipe<z.ZodPipe<z.ZodUnion<readonly [
                    z.ZodString,
                    z.ZodNumber
                ]>, z.ZodTransform<number, string | number>>, z.ZodNumber>;
            }, z.core.$strict>>;
        }, z.core.$strict>>;
    }, z.core.$strict>>;
}, z.core.$strict>;
declare function probability(byDefault: number, meaning: string): NumberParameter;
declare function queueRunner(address: string, options?: QueueOptions): Promise<PoolRunner>;
declare function readCheckpoint(bytes: Uint8Array, file?: string): Checkpoint;
declare function readCounts(bytes: Uint8Array, file: string, options?: CountOptions): Promise<CountFile>;
declare function readDetectorSites(bytes: Uint8Array, file: string, options?: SiteOptions): Promise<SiteFile>;
declare function renderFigure({ title, caption, charts, columns }: Figure): string;
declare function retime(runner: Runner$1, scenario: Scenario, options?: RetimeOptions): Promise<Retiming>;
declare function saveScenario(scenario: Scenario, folder: string, options?: {
    force?: boolean;
}): void;
declare function screenCounts(set: CountSet, sites?: readonly DetectorSite[]): ScreenedCounts;
declare function siteMeanFieldFlow(k: number, vmax: number, p: number): number;
declare function startSimulation(scenario: Scenario, { threads, ...options }?: StartOptions): Simulation;
declare function study(runner: Runner$1, cases: readonly Policy[], options?: StudyOptions): Promise<Study>;
declare function studyFiles(cases: readonly Policy[], study: Study, { units }?: {
    units?: StudyUnits;
}): Promise<Record<string, string | Uint8Array>>;
declare const sweepHere: Sweep;
declare function sweepPoints(scenario: Scenario, varied: readonly Varied[]): SweepPoint[];
declare function threadRunner(options?: ThreadOptions): Promise<PoolRunner>;
declare function threshold(probability: number): number;
declare function tidyCountsCsv({ date, counts }: CountSet): string;
declare function timeSpaceExhibit(traffic: Traffic, durations: Durations, title: string, description: string): Exhibit;
declare function town(size?: number): Scenario;
declare function typicalWeekday({ date, counts }: CountSet): TypicalWeekday;
declare function validate(scenario: Scenario, measurements: Measurements, options: ValidationOptions): Promise<Validation>;
declare function validationFiles(scenario: Scenario, result: Validation | Calibration): Record<string, string>;
declare function wholeNumber(byDefault: number, min: number, max: number, meaning: string): NumberParameter;
declare function withController(scenario: Scenario, name?: string, options?: ControllerOptions): Scenario;
declare function withTrips(scenario: Scenario, count: number): Scenario;
declare function withTurningCounts(scenario: Scenario, set: CountSet, { from, to }: CountedPeriod): Scenario;
declare function withTurningVolumes(scenario: Scenario, turning: TurningVolumes): Scenario;

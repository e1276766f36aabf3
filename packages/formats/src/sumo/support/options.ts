// What becomes of each option of SUMO 1.15.
import type { Terms } from './terms.ts';

export const OPTIONS: Record<string, Terms> = {
  'input and time': {
    honoured: 'net-file route-files additional-files junction-taz begin end',
    harmless: 'weight-attribute load-state.* route-steps configuration-file save-*',
    named: 'weight-files load-state step-length=1',
  },
  demand: {
    honoured: 'scale scale-suffix max-depart-delay',
    harmless: 'ignore-route-errors',
    named: `max-num-vehicles=-1 random-depart-offset=0 extrapolate-departpos=false sloppy-insert=false
      eager-insert=false emergency-insert=false use-stop-ended=false parking.maneuver=false`,
  },
  driving: {
    honoured: 'default.speeddev default.emergencydecel',
    harmless: `collision.* ignore-accidents max-num-teleports time-to-teleport.* waiting-time-memory
      startup-wait-threshold emergencydecel.warning-threshold meso-*`,
    named: `default.carfollowmodel=Krauss default.action-step-length=0|1 step-method.ballistic=false
      lateral-resolution=-1|0 lanechange.duration=0 lanechange.overtake-right=false no-internal-links=false
      ignore-junction-blocker=-1 time-to-impatience=180 time-to-teleport=300|-1|0 time-to-teleport.highways=0|-1
      time-to-teleport.disconnected=-1 time-to-teleport.remove=false mesosim=false`,
  },
  signals: {
    honoured: 'tls.all-off',
    harmless: 'tls.actuated.show-detectors tls.delay_based.detector-range',
    named: 'tls.actuated.jam-threshold=-1 tls.actuated.detector-length=0 tls.yellow.min-decel=3',
  },
  routing: {
    honoured: 'device.rerouting.probability device.rerouting.period',
    harmless: `routing-algorithm astar.* device.rerouting.deterministic device.rerouting.pre-period
      device.rerouting.threads device.rerouting.synchronize device.rerouting.railsignal
      device.rerouting.bike-speeds device.rerouting.output`,
    named: `weights.random-factor=1 weights.minor-penalty=1.5 weights.tls-penalty=0 weights.priority-factor=0
      weights.separate-turns=0 replay-rerouting=false device.rerouting.explicit device.rerouting.with-taz=false
      device.rerouting.adaptation-weight=0 device.rerouting.adaptation-steps=180
      device.rerouting.adaptation-interval=1 device.rerouting.init-with-loaded-weights=false`,
  },
  devices: {
    harmless: `device.emissions.* device.btreceiver.* device.btsender.* device.battery.* device.example.*
      device.ssm.* device.fcd.* device.elechybrid.* device.tripinfo.* device.vehroute.* device.toc.*
      device.driverstate.* device.bluelight.* device.taxi.* device.glosa.* device.friction.* emissions.*
      phemlight-* overhead-wire.*`,
    named: ['toc', 'driverstate', 'bluelight', 'taxi', 'glosa', 'friction']
      .map((device) => `device.${device}.probability=-1|0 device.${device}.explicit`)
      .join(' '),
  },
  'people and rail': {
    harmless: 'pedestrian.* persontrip.* person-device.* ride.* railway.* railsignal-moving-block',
  },
  'output and reports': {
    harmless: `*-output *-output.* netstate-dump netstate-dump.* output-prefix write-license precision
      precision.geo human-readable-time verbose print-options help version xml-validation xml-validation.*
      no-warnings aggregate-warnings log message-log error-log duration-log.* no-step-log step-log.period`,
  },
  'the program': {
    harmless: `seed random threads thread-rngs num-clients gui-* quit-on-end game game.mode start delay
      breakpoints edgedata-files demo disable-textures registry-viewport window-* tracker-interval osg-view`,
    named: 'remote-port=0',
  },
};

/** Each option's full name, then its others. Those that its family in the table covers anyway are left out. */
const SPELLINGS = `configuration-file c configuration, save-configuration C, net-file n net, route-files r routes,
  additional-files a additional, weight-files w weights, weight-attribute measure x, human-readable-time H,
  netstate-dump ndump netstate, netstate-dump.empty-edges dump-empty-edges netstate.empty-edges,
  netstate-dump.precision dump-precision netstate.precision, summary-output summary, tripinfo-output tripinfo,
  personroute-output personroutes, begin b, end e, route-steps s, default.carfollowmodel carfollow.model,
  device.rerouting.explicit device.rerouting.knownveh, device.rerouting.with-taz with-taz,
  device.rerouting.threads routing-threads, verbose v, help ?, version V, xml-validation X,
  no-warnings W suppress-warnings, log l log-file, duration-log.disable no-duration-log, duration-log.statistics t,
  meso-ignore-lanes-by-vclass meso.ignore-lanes.by-vclass, random abs-rand, seed srand, gui-settings-file g,
  quit-on-end Q, game G, start S, delay d, breakpoints B, edgedata-files data-files, demo D, disable-textures T`;

const FULL_NAMES = new Map(
  SPELLINGS.split(',').flatMap((group) => {
    const [full, ...others] = group.trim().split(/\s+/);
    return others.map((other) => [other, full]);
  }),
);

export function fullOptionName(name: string): string {
  return (
    FULL_NAMES.get(name) ??
    name
      .replace('device.routing.', 'device.rerouting.')
      .replace(/^vehroutes/, 'vehroute-output')
      .replace(/\.knownveh$/, '.explicit')
  );
}

import { Notices } from '@cellway/base';
import { filesInMemory } from '../../files.ts';
import { readSumo } from '../read-sumo.ts';

/**
 * A T with a footway beside the main road. Requests: 0 the footway straight on, 1 and 2 west to east,
 * 3 east to west, 4 east turning left to the south, 5 south turning right.
 */
export const NET = `<net version="1.9">
  <location netOffset="-500000,-5000000" projParameter="+proj=utm +zone=32 +datum=WGS84"/>
  <edge id=":J_0" function="internal">
    <lane id=":J_0_0" allow="pedestrian" speed="2" length="16" shape="-8,-8 8,-8"/>
    <lane id=":J_0_1" allow="bus taxi" speed="10" length="16" shape="-8,-4.8 8,-4.8"/>
    <lane id=":J_0_2" speed="14" length="16" shape="-8,-1.6 8,-1.6"/>
  </edge>
  <edge id=":J_3" function="internal"><lane id=":J_3_0" speed="14" length="16" shape="8,1.6 -8,1.6"/></edge>
  <edge id=":J_4" function="internal"><lane id=":J_4_0" speed="8" length="9.6" shape="8,1.6 -1.6,1.6"/></edge>
  <edge id=":J_6" function="internal"><lane id=":J_6_0" speed="7" length="11.6" shape="-1.6,1.6 -1.6,-10"/></edge>
  <edge id=":J_5" function="internal"><lane id=":J_5_0" speed="6" length="14.8" shape="1.6,-10 1.6,-1.6 8,-1.6"/></edge>
  <edge id="west" from="W" to="J" name="Rue d&apos;Ouest &amp; Co" type="highway.primary">
    <lane id="west_0" allow="pedestrian" speed="2" length="100" shape="-100,-8 -8,-8"/>
    <lane id="west_1" allow="bus taxi" speed="10" length="100" shape="-100,-4.8 -8,-4.8"/>
    <lane id="west_2" disallow="pedestrian truck" speed="14" length="100" shape="-100,-1.6,5 -8,-1.6,5"/>
  </edge>
  <edge id="-west" from="J" to="W"><lane id="-west_0" speed="14" length="100" shape="-8,1.6 -100,1.6"/></edge>
  <edge id="east" from="J" to="E" type="highway.primary_link">
    <lane id="east_0" allow="pedestrian" speed="2" length="92" shape="8,-8 100,-8"/>
    <lane id="east_1" allow="bus taxi" speed="10" length="92" shape="8,-4.8 100,-4.8"/>
    <lane id="east_2" speed="14" length="92" shape="8,-1.6 100,-1.6"/>
  </edge>
  <edge id="-east" from="E" to="J"><lane id="-east_0" speed="14" length="92" shape="100,1.6 8,1.6"/></edge>
  <edge id="south" from="S" to="J"><lane id="south_0" speed="8" length="90" shape="1.6,-100 1.6,-10"/></edge>
  <edge id="-south" from="J" to="S"><lane id="-south_0" speed="8" length="90" shape="-1.6,-10 -1.6,-100"/></edge>
  <edge id="track" from="W" to="S"><lane id="track_0" allow="tram" speed="20" length="140" shape="-100,0 0,-100"/></edge>
  <junction id="W" type="dead_end" x="-100" y="0" incLanes="-west_0"/>
  <junction id="E" type="dead_end" x="100" y="0" incLanes="east_0 east_1 east_2"/>
  <junction id="S" type="dead_end" x="0" y="-100" incLanes="-south_0 track_0"/>
  <junction id="J" type="priority_stop" x="0" y="0" incLanes="west_0 west_1 west_2 -east_0 south_0">
    <request index="0" response="000000" foes="110000" cont="0"/>
    <request index="1" response="000000" foes="110000" cont="0"/>
    <request index="2" response="000000" foes="110000" cont="0"/>
    <request index="3" response="000000" foes="000000" cont="0"/>
    <request index="4" response="000111" foes="000111" cont="1"/>
    <request index="5" response="000111" foes="000111" cont="0"/>
  </junction>
  <junction id=":J_6_0" type="internal" x="-1.6" y="1.6" incLanes=":J_4_0 west_1 west_2"/>
  <connection from="south" to="east" fromLane="0" toLane="2" via=":J_5_0" dir="r" state="s"/>
  <connection from="-east" to="-west" fromLane="0" toLane="0" via=":J_3_0" dir="s" state="M"/>
  <connection from="-east" to="-south" fromLane="0" toLane="0" via=":J_4_0" dir="l" state="m"/>
  <connection from="west" to="east" fromLane="0" toLane="0" via=":J_0_0" dir="s" state="M"/>
  <connection from="west" to="east" fromLane="1" toLane="1" via=":J_0_1" dir="s" state="M"/>
  <connection from="west" to="east" fromLane="2" toLane="2" via=":J_0_2" dir="s" state="M"/>
  <connection from=":J_4" to="-south" fromLane="0" toLane="0" via=":J_6_0" dir="l" state="m"/>
  <connection from=":J_6" to="-south" fromLane="0" toLane="0" dir="l" state="M"/>
</net>`;

export function program(states: string[], attributes = 'programID="0"') {
  const phases = states.map((state) => `<phase duration="10" state="${state}"/>`);
  return `<tlLogic id="lights" ${attributes}>${phases.join('')}</tlLogic>`;
}

export const TIDY_STATES = ['GGGGgr', 'yyyyyr', 'rrrrrG', 'rrrrry'];

/** The same T under a signal whose groups are the requests. */
export function signalNet(logic = program(TIDY_STATES)) {
  return NET.replace('priority_stop', 'traffic_light')
    .replace('<junction', `${logic}<junction`)
    .replace(
      /via=":J_([0345])_(\d)"/g,
      (via, edge, lane) => `${via} tl="lights" linkIndex="${+edge + +lane}"`,
    );
}

export function sumoFiles({ net = NET, routes = '', additional = '', options = '' } = {}) {
  return {
    'in/a.sumocfg': `<configuration><input><net-file value="a.net.xml"/><route-files value="a.rou.xml"/>
      <additional-files value="a.add.xml"/></input>${options}</configuration>`,
    'in/a.net.xml': net,
    'in/a.rou.xml': `<routes>${routes}</routes>`,
    'in/a.add.xml': `<additional>${additional}</additional>`,
  };
}

export function readFiles(contents: Record<string, string | Uint8Array>, config = 'in/a.sumocfg') {
  const notices = new Notices();
  return { ...readSumo(filesInMemory(contents), config, notices), notices: notices.list() };
}

export const read = (parts?: Parameters<typeof sumoFiles>[0]) => readFiles(sumoFiles(parts));

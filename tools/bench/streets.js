// Streets beside SUMO on the same files, on one core.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cellway, cellwayRun, costRow, data, lacking, row, sumo } from './measure.js';

/** The whole command, up to the first step. */
function reopenS(input, ...flags) {
  const folder = mkdtempSync(join(tmpdir(), 'cellway-bench-'));
  try {
    cellway('import', input, '--out', folder);
    const open = () => cellway('run', folder, ...flags, '--duration', 0).wallS;
    return [open(), open(), open()].sort((a, b) => a - b)[1];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function run() {
  if (lacking()) {
    console.error(`streets: skipped, since ${lacking()}`);
    return [];
  }
  const [city, district, map] = [
    'city/milan.sumocfg',
    'sumo/bologna/bologna.sumocfg',
    'osm/milan.osm.pbf',
  ].map(data);
  // Debian's SUMO fails one of its own assertions soon after 600 s of this city.
  const [micro, queues] = [sumo(city, '--end', 600), sumo(city, '--mesosim')];
  const own = cellwayRun(3, city, '--threads', 1);
  const fromMap = cellwayRun(3, map, '--trips', 30_000, '--threads', 1);
  return [
    row('Milan, updates a second', own.perS, micro.perS, 250),
    row("Milan, against SUMO's queue model", own.perS, queues.perS, 10),
    costRow("Milan, seconds for the command, against the queue model's", own.wallS, queues.wallS, 2),
    costRow('Milan, MB', own.peakMb, micro.peakMb, 1),
    row('Milan from the map, updates a second', fromMap.perS, micro.perS, 100),
    costRow(
      "Milan from the map, seconds for an hour, against SUMO's for 10 minutes",
      fromMap.wallS,
      micro.wallS,
      2,
    ),
    costRow('Milan once imported, seconds to open, against 1', reopenS(map, '--trips', 0), 1, 1),
    costRow('the same, with 30,000 trips drawn and routed', reopenS(map, '--trips', 30_000), 1, 1),
    costRow("the same from SUMO's files, with its routes", reopenS(city), 1, 1),
    row('Bologna, updates a second', cellwayRun(3, district, '--threads', 1).perS, sumo(district).perS, 60),
  ];
}

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { linkLine } from '../drawing.ts';
import { glide } from '../map/glide.ts';
import { fromPlane, toPlane } from '../plane.ts';
import { Pose } from '../snapshot.ts';
import { LinkMeter } from './link-meter.ts';
import { Session } from './session.ts';

async function started(input) {
  const session = new Session();
  await session.open({ input }, () => {});
  const [stage] = session.restart([], false, () => {});
  return { session, drawing: session.drawing(stage) };
}

describe('what the page is told', () => {
  it('has vehicles that glide forward from where they were, no farther than they can drive', async () => {
    const { session } = await started('town');
    let [before] = session.advance(200, Infinity);
    let moves = 0;
    for (let step = 0; step < 30; step++) {
      const [now] = session.advance(1, Infinity);
      now.trips.forEach((trip, entry) => {
        const [at, was] = [entry * Pose.Size, before.trips.indexOf(trip) * Pose.Size];
        if (was < 0) return;
        const { x, y, heading } = glide(now.poses, at, 0, {});
        expect([x, y]).toEqual([before.poses[was + Pose.X], before.poses[was + Pose.Y]]);
        const [east, north] = [now.poses[at + Pose.X] - x, now.poses[at + Pose.Y] - y];
        expect(Math.hypot(east, north)).toBeLessThan(60);
        expect(east * Math.cos(heading) + north * Math.sin(heading)).toBeGreaterThan(-1);
        moves += Number(Math.hypot(east, north) > 1);
      });
      before = now;
    }
    expect(moves).toBeGreaterThan(1000);
  });

  it('has every link in a tile, and only finite vertices', async () => {
    const { session, drawing } = await started('town');
    const meshes = drawing.tileBoxes.flatMap((_, tile) => Object.values(session.tile(0, tile)));
    for (const { vertices } of [drawing.overview, ...meshes])
      expect(vertices.every(Number.isFinite)).toBe(true);
    const isInside = ([x, y]) =>
      drawing.tileBoxes.some(([west, south, east, north]) => x > west && x < east && y > south && y < north);
    expect(drawing.linkIds.filter((_, link) => !linkLine(drawing, link).every(isInside))).toEqual([]);
  });

  it("measures a link as Edie's definitions have it", () => {
    // Two lanes of 300 m carry 900 veh/h at 10 m/s, where 15 m/s is free: each vehicle takes 30 s and loses 10.
    const links = [{ lengthM: 300, lanes: [{}, {}], speedLimitMs: 15 }];
    const meter = new LinkMeter({ compiled: { links }, physics: { cellM: 1.5 } });
    for (let timeS = 0; timeS <= 300; timeS += 15)
      meter.read(timeS, {
        vehicleM: Float64Array.of((timeS / 4) * 300),
        vehicleS: Float64Array.of((timeS / 4) * 30),
      });
    expect(meter.figures(0)).toEqual({
      speedKmh: 36,
      speedShare: 2 / 3,
      flowPerH: 900,
      densityPerLaneKm: 12.5,
      delayS: 10,
    });
    expect(meter.diagram(0).flowPerH).toEqual([900, 900, 900, 900, 900]);
  });
});

describe('the plane', () => {
  it('is true to scale at its origin: a minute of latitude is about a nautical mile', () => {
    expect(toPlane([24, 60], [24, 60 + 1 / 60])[1] / 1852).toBeCloseTo(1, 2);
    expect(toPlane([24, 60], [24 + 2 / 60, 60])[0] / 1852).toBeCloseTo(1, 2);
  });

  it('gives back any point', () => {
    const within = (most) => fc.integer({ min: -most, max: most });
    const returns = (lon, lat, x, y) => {
      const [east, north] = toPlane([lon, lat], fromPlane([lon, lat], [x, y]));
      expect(Math.hypot(east - x, north - y)).toBeLessThan(0.001);
    };
    fc.assert(fc.property(within(180), within(80), within(50_000), within(50_000), returns), { seed: 1 });
  });
});

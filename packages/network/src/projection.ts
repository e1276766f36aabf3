import { InputError } from '@cellway/base';
import proj4 from 'proj4';
import type { Point } from './geometry.ts';

export type LonLat = [lon: number, lat: number];

/** Where the network's metres lie on Earth: a flat map around an origin, or a PROJ definition plus a shift. */
export type Projection = { origin: LonLat } | { proj: string; offsetM: Point };

export interface Projector {
  toLonLat(point: Point): LonLat;
  toMetres(place: LonLat): Point;
}

const EQUATOR_RADIUS_M = 6_378_137;
const ECCENTRICITY_SQUARED = 0.00669438;

/** The same meridian, named so that it lies within half a turn of another. */
export function longitudeNear(lon: number, other: number): number {
  return Math.abs(lon - other) <= 180 ? lon : lon - 360 * Math.round((lon - other) / 360);
}

/** True to scale at the origin; at mid latitudes 0.5% off at 30 km to the north or south. */
function localProjector([lon0, lat0]: LonLat): Projector {
  const radians = Math.PI / 180;
  const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(lat0 * radians) ** 2;
  const normalM = (radians * EQUATOR_RADIUS_M) / Math.sqrt(flattening);
  // Whole metres per degree, so that the last bit of a sine cannot change a result.
  const eastM = Math.max(1, Math.round(normalM * Math.cos(lat0 * radians)));
  const northM = Math.round((normalM * (1 - ECCENTRICITY_SQUARED)) / flattening);
  return {
    toLonLat: (point) => [lon0 + point[0] / eastM, lat0 + point[1] / northM],
    toMetres: (place) => [(longitudeNear(place[0], lon0) - lon0) * eastM, (place[1] - lat0) * northM],
  };
}

function converterFor(proj: string): proj4.Converter {
  try {
    return proj4(proj);
  } catch {
    throw new InputError(
      `the projection "${proj}" is not known; give it as a PROJ string, such as +proj=utm +zone=32`,
    );
  }
}

/** A network with no place on Earth is drawn around longitude 0, latitude 0. */
export function createProjector(projection: Projection = { origin: [0, 0] }): Projector {
  if ('origin' in projection) return localProjector(projection.origin);
  const converter = converterFor(projection.proj);
  const [shiftX, shiftY] = projection.offsetM;
  return {
    toLonLat: ([x, y]) => converter.inverse([x - shiftX, y - shiftY]) as LonLat,
    toMetres([lon, lat]) {
      const [x, y] = converter.forward([lon, lat]);
      return [x + shiftX, y + shiftY];
    },
  };
}

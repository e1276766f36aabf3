// The map projections that agencies give detectors in, by their EPSG codes.
import { InputError } from '@cellway/base';
import proj4 from 'proj4';

export interface Projection {
  isUtm: boolean;
  toLonLat(x: number, y: number): [number, number];
}

/** Families of UTM zones: the code of zone 0, the zones that exist, and the rest of the definition. */
const UTM_FAMILIES: [number, number, number, string][] = [
  [32600, 1, 60, '+datum=WGS84'],
  [32700, 1, 60, '+south +datum=WGS84'],
  [25800, 28, 38, '+ellps=GRS80'], // ETRS89
  [26900, 1, 23, '+ellps=GRS80'], // NAD83
  [28300, 48, 58, '+south +ellps=GRS80'], // GDA94
  [7800, 46, 59, '+south +ellps=GRS80'], // GDA2020
  [23000, 28, 38, '+ellps=intl +towgs84=-87,-98,-121'], // ED50
];

const NATIONAL_GRIDS: Record<number, string> = {
  2056: '+proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333 +k_0=1 +x_0=2600000 +y_0=1200000 +ellps=bessel +towgs84=674.374,15.056,405.346',
  2154: '+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 +ellps=GRS80',
  2193: '+proj=tmerc +lat_0=0 +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000 +ellps=GRS80',
  3067: '+proj=utm +zone=35 +ellps=GRS80',
  3857: 'EPSG:3857',
  4326: 'EPSG:4326',
  27700:
    '+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489',
  28992:
    '+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000 +ellps=bessel +towgs84=565.417,50.3319,465.552,-0.398957,0.343988,-1.8774,4.0725',
};

function definitionOf(name: string): string {
  const utm = /^utm ?(\d\d?) ?([ns])$/i.exec(name);
  const code = utm
    ? (/n/i.test(utm[2]) ? 32600 : 32700) + Number(utm[1])
    : Number(name.replace(/^epsg:? ?/i, ''));
  const family = UTM_FAMILIES.find(([base, first, last]) => code >= base + first && code <= base + last);
  return family ? `+proj=utm +zone=${code - family[0]} ${family[3]}` : (NATIONAL_GRIDS[code] ?? name);
}

/** @param name `EPSG:25830`, `UTM30N`, a PROJ string or WKT. */
export function namedProjection(name: string): Projection {
  const definition = definitionOf(name.trim());
  try {
    const converter = proj4(definition, 'EPSG:4326');
    return {
      isUtm: definition.includes('+proj=utm'),
      toLonLat: (x, y) => converter.forward<[number, number]>([x, y]),
    };
  } catch {
    throw new InputError(
      `the projection "${name}" is unknown; give its PROJ string, such as "+proj=utm +zone=30"`,
    );
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { filesInMemory, type OsmOptions } from '@cellway/formats';
import { InputError, type Progress } from '@cellway/base';
import { loadScenario, type Scenario } from '@cellway/scenario';
import { Cache } from './cache.ts';
import { type Place, readPlace, searchUrl } from './nominatim.ts';
import { checkReply, QUERY_TIMEOUT_S, roadsQuery } from './overpass.ts';
import { ask, type Service } from './service.ts';

export interface DownloadOptions extends OsmOptions {
  start?: string;
  nominatim: string;
  overpass: string;
  cache: string;
  /** Passes over what the cache holds. */
  refresh?: boolean;
  userAgent: string;
  tell: (text: string) => void;
  progress?: Progress;
  /** Nominatim allows a request a second, and Overpass frees a slot in some tens of seconds. */
  pausesS?: { nominatim: number; overpass: number };
}

const PAUSES_S = { nominatim: 1, overpass: 30 };

async function findPlace(name: string, cache: Cache, options: DownloadOptions): Promise<Place> {
  const { nominatim: url, userAgent, tell, refresh, pausesS = PAUSES_S } = options;
  const service: Service = {
    name: 'Nominatim',
    url,
    flag: '--nominatim',
    userAgent,
    tell,
    pauseS: pausesS.nominatim,
    timeoutS: 30,
  };
  const search = searchUrl(service, name);
  const kept = refresh ? undefined : cache.read(search.href);
  if (kept) return readPlace(kept, name);
  // The limit also holds for a script that imports one town after another.
  const lastRequest = `last request to ${search.host}`;
  await sleep(Math.max(1000 * service.pauseS - Math.max(cache.ageMs(lastRequest), 0), 0));
  try {
    return await ask(service, { url: search }, (body) => {
      const place = readPlace(body, name);
      cache.write(search.href, body);
      return place;
    });
  } finally {
    cache.write(lastRequest, new Uint8Array());
  }
}

/** Finds a town by name, and makes a scenario of its roads. Only a map that could be imported is kept in the cache. */
export async function downloadPlace(name: string, options: DownloadOptions): Promise<Scenario> {
  if (name.trim() === '')
    throw new InputError('--place is empty; name a town, such as --place "Town, Country"');
  const {
    overpass: url,
    userAgent,
    tell,
    refresh,
    bbox,
    drivingSide,
    progress,
    pausesS = PAUSES_S,
  } = options;
  const cache = new Cache(options.cache, tell);
  const place = await findPlace(name.trim(), cache, options);
  tell(`Found ${place.name}${place.others.map((other) => `\n  and not taken: ${other}`).join('')}`);
  const service: Service = {
    name: 'Overpass',
    url,
    flag: '--overpass',
    userAgent,
    tell,
    pauseS: pausesS.overpass,
    timeoutS: 5 * QUERY_TIMEOUT_S,
  };
  const form = new URLSearchParams({ data: roadsQuery(place, options) });
  const key = `${url} ${form}`;
  const kept = refresh ? undefined : cache.read(key);
  tell(kept ? 'Its roads were downloaded before; --refresh fetches them again.' : 'Downloading its roads…');
  const map = kept ?? (await ask(service, { url: new URL(url), form }, (body) => checkReply(service, body)));
  const file = `the map of ${place.name}`;
  const scenario = loadScenario(filesInMemory({ [file]: map }), file, {
    bbox,
    drivingSide,
    service: options.service,
    start: options.start,
    progress,
  });
  if (!kept) cache.write(key, map);
  return { ...scenario, name: place.name.split(',')[0] };
}

import type { Files } from '@cellway/formats';
import { InputError } from '@cellway/base';
import * as z from 'zod';
import { checked, readSource } from '../file/documents.ts';
import { readNetwork } from '../file/read-network.ts';
import { includedDemand } from '../file/schema.ts';
import { DEMAND_FILE, NETWORK_FILE } from '../file/write-scenario.ts';
import { cacheBytes } from './cache.ts';
import { writeDemandColumns } from './demand-columns.ts';
import { writeNetworkColumns } from './network-columns.ts';

/**
 * The cache for one of `writeScenario`'s files, if its kind has one. It is made by reading the file, which rounds
 * what the scenario held, so that both ways of opening agree to the bit.
 */
export function writeCache(name: string, bytes: Uint8Array): Uint8Array | undefined {
  const files: Files = { has: () => true, chunks: () => [bytes] };
  try {
    if (name === NETWORK_FILE) return cacheBytes(readNetwork(files, name), writeNetworkColumns);
    if (name !== DEMAND_FILE) return undefined;
    return cacheBytes(checked(readSource(files, name), z.compile(includedDemand)), writeDemandColumns);
  } catch (error) {
    // Opening the scenario will report it.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

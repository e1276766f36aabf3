import { InputError } from '@cellway/base';
import type { Redis } from 'ioredis';

const CONNECT_TIMEOUT_MS = 3000;
const RETRY_MS = 300;
const FIRST_RETRIES = 2;

/** The address without its password, for messages. */
export function shownAddress(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && ['redis:', 'rediss:'].includes(url.protocol) && url.hostname && /^\/?\d*$/.test(url.pathname))
    return `${url.protocol}//${url.host}${url.pathname}`;
  throw new InputError(
    'the queue is not a Redis address; write it as redis://HOST:PORT or rediss://HOST:PORT',
  );
}

/** Fails at once where no server answers. A connection that is lost later is tried again until it is back. */
export async function connect(address: string): Promise<Redis> {
  const shown = shownAddress(address);
  const { Redis } = await import('ioredis');
  let wasReady = false;
  const redis = new Redis(address, {
    connectTimeout: CONNECT_TIMEOUT_MS,
    maxRetriesPerRequest: null,
    retryStrategy: (tries) => (wasReady || tries <= FIRST_RETRIES ? RETRY_MS : null),
  });
  let reason = 'no answer';
  redis.on('error', (error: NodeJS.ErrnoException) => (reason = error.code ?? error.message));
  await new Promise((settle) => {
    redis.once('ready', () => settle((wasReady = true))).once('end', settle);
    setTimeout(settle, CONNECT_TIMEOUT_MS).unref();
  });
  if (wasReady) return redis;
  redis.disconnect();
  throw new InputError(
    `${shown}: Redis cannot be reached (${reason}); start redis-server there, or check the address and the password`,
  );
}

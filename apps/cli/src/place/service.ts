// Asks a public web service politely: by name, one request at a time, and again only after a pause.
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@cellway/base';

export interface Service {
  name: string;
  url: string;
  /** The flag that names another server. */
  flag: string;
  userAgent: string;
  /** Before the first retry; each further one waits twice as long. */
  pauseS: number;
  timeoutS: number;
  tell: (text: string) => void;
}

/** A failure that may pass, such as a busy server. */
export class PassingFault extends Error {
  constructor(
    message: string,
    readonly waitS = 0,
  ) {
    super(message);
  }
}

const ATTEMPTS = 4;
const LONGEST_WAIT_S = 300;
/** The longest text that Node can hold is a little more. */
const MOST_BYTES = 500e6;
const BUSY_STATUSES = [408, 429, 500, 502, 503, 504];

export function serviceError(
  { name, url, flag }: Service,
  fault: string,
  remedy = 'try again later',
): InputError {
  return new InputError(
    `${name} at ${new URL(url).host}: ${fault}; ${remedy}, or name another server with ${flag}`,
  );
}

/** `Retry-After` holds seconds or a date. */
function askedWaitS({ headers }: Response): number {
  const text = headers.get('retry-after') ?? '0';
  return (/^\d+$/.test(text) ? Number(text) : (Date.parse(text) - Date.now()) / 1000) || 0;
}

async function bodyOf(service: Service, response: Response): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of response.body ?? []) {
    if ((size += piece.length) > MOST_BYTES)
      throw serviceError(service, `the reply is over ${MOST_BYTES / 1e6} MB`, 'import an .osm.pbf extract');
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

async function request(service: Service, url: URL, form?: URLSearchParams): Promise<Buffer> {
  try {
    const response = await fetch(url, {
      method: form ? 'POST' : 'GET',
      body: form,
      headers: { 'user-agent': service.userAgent },
      signal: AbortSignal.timeout(1000 * service.timeoutS),
    });
    if (response.ok) return await bodyOf(service, response);
    await response.body?.cancel();
    const fault = `it answered with status ${response.status}`;
    if (BUSY_STATUSES.includes(response.status)) throw new PassingFault(fault, askedWaitS(response));
    throw serviceError(service, fault, "check the address and the service's usage policy");
  } catch (error) {
    if (error instanceof InputError || error instanceof PassingFault) throw error;
    const { name, cause } = error as Error & { cause?: { code?: string } };
    if (name === 'TimeoutError')
      throw serviceError(service, `it gave no whole reply in ${service.timeoutS} s`);
    if (['ENOTFOUND', 'EAI_AGAIN', 'ECONNREFUSED'].includes(cause?.code ?? ''))
      throw serviceError(service, `it cannot be reached (${cause?.code})`, 'check your connection');
    throw new PassingFault('the connection broke off');
  }
}

/** `read` sees every reply with a good status, as errors come with one too; it may throw a `PassingFault`. */
export async function ask<T>(
  service: Service,
  { url, form }: { url: URL; form?: URLSearchParams },
  read: (body: Buffer) => T,
): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return read(await request(service, url, form));
    } catch (error) {
      if (!(error instanceof PassingFault)) throw error;
      const waitS = Math.max(error.waitS, service.pauseS * 2 ** (attempt - 1));
      if (attempt === ATTEMPTS || waitS > LONGEST_WAIT_S) throw serviceError(service, error.message);
      service.tell(`${service.name}: ${error.message}; trying again in ${Math.ceil(waitS)} s`);
      await sleep(1000 * waitS);
    }
  }
}

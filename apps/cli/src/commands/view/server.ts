// Serves a fixed set of files from memory, so no request can name anything else on the disk.
import { createServer, type Server } from 'node:http';
import { extname } from 'node:path';
import { InputError } from '@cellway/base';

/** Contents by path, such as `/index.html`. */
export type Site = ReadonlyMap<string, string | Uint8Array>;

const LOOPBACK = '127.0.0.1';
/** A page elsewhere can point its own name at loopback, but cannot send one of these as its Host. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.json': 'application/json',
};

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': [
    "default-src 'self'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "img-src 'self' data: blob:",
    "connect-src 'self' https://tile.openstreetmap.org",
    "frame-ancestors 'none'",
  ].join('; '),
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

function explain(error: NodeJS.ErrnoException, port: number): Error {
  const reason = { EADDRINUSE: 'is in use', EACCES: 'is not open to this user' }[error.code ?? ''];
  return reason
    ? new InputError(`port ${port} ${reason}; choose another with --port`, { cause: error })
    : error;
}

/** Listens on loopback. Port 0 takes any free one. */
export function serve(site: Site, port: number): Promise<Server> {
  const server = createServer(({ method, url = '/', headers }, response) => {
    const reply = (status: number, body: string | Uint8Array, type = 'text/plain'): void => {
      response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);
    };
    if (!OWN_HOST.test(headers.host ?? ''))
      return reply(403, `Open this page at ${LOOPBACK} or localhost.\n`);
    if (method !== 'GET' && method !== 'HEAD') return reply(405, 'This server only sends files.\n');
    const path = url.split('?')[0].replace(/^\/$/, '/index.html');
    const body = site.get(path);
    return body === undefined
      ? reply(404, 'There is no such page.\n')
      : reply(200, body, TYPES[extname(path)]);
  });
  return new Promise((resolve, reject) => {
    server.once('error', (error) => reject(explain(error, port)));
    server.listen(port, LOOPBACK, () => resolve(server));
  });
}

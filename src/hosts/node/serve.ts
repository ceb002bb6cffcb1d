import { createReadStream, existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { msg } from '../../i18n/message.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import { WORKER_POLICY } from '../browser/security-policy.js';

export const LOOPBACK = '127.0.0.1';

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json',
  '.map': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.wasm': 'application/wasm',
  '.zip': 'application/zip',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.webp': 'image/webp',
  '.ico': 'image/x-icon',
  '.woff2': 'font/woff2',
};

/** Serves the built app in `root` to this machine alone. Port 0 takes a free one. */
export async function serveApp(root: string, port: number): Promise<Server> {
  if (!existsSync(join(root, 'index.html')))
    throw new ChardError(msg('app-not-built', 'The app is not built. Run "npm run build" first.'));
  const server = createServer((request, response) => {
    answer(root, request, response).catch(() => response.destroy());
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', (cause: NodeJS.ErrnoException) => {
      const reason = cause.code === 'EADDRINUSE' ? msg('port-in-use', 'it is in use') : reasonOf(cause);
      reject(
        new ChardError(
          msg('port-unusable', 'Port {port} cannot be served: {reason}. Choose another with --port.', { port, reason }),
          { cause },
        ),
      );
    });
    server.listen(port, LOOPBACK, resolve);
  });
  return server;
}

async function answer(root: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const refuse = (status: number, text: string): void =>
    void response.writeHead(status, { 'Content-Type': MEDIA_TYPES['.txt'], Allow: 'GET, HEAD' }).end(`${text}\n`);
  if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'Method not allowed');

  const file = fileFor(root, request.url ?? '/');
  const found = file ? await stat(file).catch(() => undefined) : undefined;
  if (!file || !found?.isFile()) return refuse(404, 'Not found');
  response.writeHead(200, {
    'Content-Type': MEDIA_TYPES[extname(file)] ?? 'application/octet-stream',
    'Content-Length': found.size,
    'Cache-Control': 'no-cache',
    'X-Content-Type-Options': 'nosniff',
    'X-Frame-Options': 'DENY',
    // The page carries its own policy. A worker takes one from its script's headers alone.
    ...(/\.m?js$/.test(file) && { 'Content-Security-Policy': WORKER_POLICY }),
  });
  if (request.method === 'HEAD') response.end();
  else await pipeline(createReadStream(file), response);
}

function fileFor(root: string, url: string): string | undefined {
  try {
    const path = decodeURIComponent(url.replace(/[?#].*/, ''));
    const file = join(root, path.endsWith('/') ? `${path}index.html` : path);
    return file.startsWith(join(root, sep)) ? file : undefined;
  } catch {
    return undefined;
  }
}

import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { WORKER_POLICY } from '../../src/hosts/browser/security-policy.js';

const APP = join(import.meta.dirname, '../../dist/app');
const SUB_PATH = '/some/sub-path/';
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
};

export interface AppServer {
  url: string;
  /** Changes what is served for a file of the build, as a new release would. */
  patches: Map<string, (text: string) => string>;
  stop(): Promise<void>;
}

/** A plain static host for the built app, on a free loopback port and under a sub-path. */
export async function serveApp(): Promise<AppServer> {
  const patches: AppServer['patches'] = new Map();
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? '', 'http://localhost');
    const name = pathname.slice(SUB_PATH.length) || 'index.html';
    const bytes = pathname.startsWith(SUB_PATH) && (await readFile(join(APP, name)).catch(() => undefined));
    if (!bytes) return void response.writeHead(404).end();
    response.setHeader('Content-Type', TYPES[extname(name)] ?? 'application/octet-stream');
    response.setHeader('Cache-Control', 'no-store');
    if (extname(name) === '.js') response.setHeader('Content-Security-Policy', WORKER_POLICY);
    response.end(patches.get(name)?.(bytes.toString()) ?? bytes);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`,
    patches,
    stop: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

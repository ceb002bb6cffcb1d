import { createReadStream, existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import type { BrowserContext, Page } from '@playwright/test';
import { launch, offerFolder } from '../../e2e/support/browser.js';
import type { FolderFigures, HostFigures } from './figures.js';
import { EAGER_READINGS, NOTE_MEMORIES, workerMemory } from './worker-memory.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};
const FOLDERS: Record<string, string> = { app: 'dist/app', bench: '.cache/bench/page', data: '.cache/bench-data' };

export interface Browser {
  context: BrowserContext;
  page: Page;
  /** Of the app, the benchmark's page and the generated libraries: one origin, so that they share IndexedDB. */
  url(folder: 'app' | 'bench' | 'data', file?: string): string;
}

/** A new profile, and a loopback server whose pages are isolated, which gives them a fine clock. */
export async function inChromium<Result>(scratch: string, work: (browser: Browser) => Promise<Result>) {
  const server = createServer((request, response) => {
    const [, folder = '', ...names] = new URL(request.url ?? '', 'http://localhost').pathname.split('/');
    const path = folder in FOLDERS && join(FOLDERS[folder]!, names.join('/') || 'index.html');
    if (!path || !existsSync(path)) return void response.writeHead(404).end();
    response.writeHead(200, {
      'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream',
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Embedder-Policy': 'require-corp',
    });
    if (/\/worker-[^/]*\.js$/.test(path)) response.write(NOTE_MEMORIES);
    createReadStream(path).pipe(response);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const context = await launch(join(scratch, 'profile'), origin, { flags: [EAGER_READINGS] });
  try {
    context.setDefaultTimeout(180_000);
    return await work({
      context,
      page: context.pages()[0]!,
      url: (folder, file = '') => `${origin}/${folder}/${file}`,
    });
  } finally {
    await context.close();
    server.close();
    server.closeAllConnections();
  }
}

export async function measureWorker({ page, url }: Browser, library: string, inFull: boolean): Promise<HostFigures> {
  await page.goto(url('bench'));
  await page.evaluate((source) => window.bench.storeLibrary('core', source), url('data', library));
  await page.reload();
  const python = url('app', `${readdirSync('dist/app').find((name) => name.startsWith('python'))}/`);
  const measured = await page.evaluate((folder) => window.bench.measureCore('core', folder), python);
  const memory = await workerMemory(page);
  if (!inFull) return { ...measured, memory };
  await page.evaluate(() => window.bench.workOn());
  const laterMemory = await workerMemory(page);
  const inline = await page.evaluate(() => window.bench.measureInline());
  return { ...measured, memory, laterMemory, inline };
}

export async function measureFolder({ page, url }: Browser, folder: string): Promise<FolderFigures> {
  await page.goto(url('bench'));
  await offerFolder(page, folder);
  return page.evaluate(async () => window.bench.measureFolder(await showDirectoryPicker()));
}

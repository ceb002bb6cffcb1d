// Drives the built app as a user would, and reads the clock inside its page.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { offerFolder } from '../../e2e/support/browser.js';
import type { Browser } from './chromium.js';
import { percentile } from './stopwatch.js';
import { workerMemory } from './worker-memory.js';

declare global {
  interface Window {
    longTasks: number[];
    firstRows: Promise<number>;
    /** The time at which the text of these elements has changed, and a frame that shows it has been drawn. */
    painted(selector: string): Promise<number>;
    keystroke: Promise<number>;
  }
}

const TRACK_CELLS = '[role=grid] [role=gridcell]';
const PREVIEW_ROWS = '.move-to';

/** What stands in the box, and the keys that are then timed. Each key changes what matches. */
const SEARCHES = [
  ...['sto', 'mor', 'lan', 'win', 'sil', 'ear', 'rai', 'ho', 'da', 'ре', 'ti'].map((keys) => ['', keys]),
  ['artist:', 'emb'],
  ['title::^', 'Ni'],
  ['mood:', 'da'],
  ['love year:1990..199', '9'],
  ['ember -', 'lo'],
] as const;

function instrument(cells: string): void {
  window.longTasks = [];
  new PerformanceObserver((list) =>
    window.longTasks.push(...list.getEntries().map(({ duration }) => duration)),
  ).observe({
    type: 'longtask',
  });
  window.painted = (selector) =>
    new Promise((resolve, reject) => {
      const text = () => Array.from(document.querySelectorAll(selector), (element) => element.textContent).join();
      const before = text();
      const observer = new MutationObserver(() => {
        if ([before, ''].includes(text())) return;
        observer.disconnect();
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now());
        requestAnimationFrame(() => port2.postMessage(0));
      });
      observer.observe(document, { subtree: true, childList: true, characterData: true });
      setTimeout(() => reject(new Error(`${selector} did not change`)), 60_000);
    });
  window.firstRows = window.painted(cells);
  window.firstRows.catch(() => undefined);
}

async function timeKey(page: Page, key: string, selector: string): Promise<number> {
  await page.evaluate((watched) => {
    let start = 0;
    const began = ({ timeStamp }: Event) => (start ||= timeStamp);
    for (const type of ['keydown', 'beforeinput']) addEventListener(type, began, { capture: true, once: true });
    window.keystroke = window.painted(watched).then((end) => end - start);
  }, selector);
  await page.keyboard.type(key);
  const time = await page.evaluate(() => window.keystroke);
  await page.waitForTimeout(120); // A quick typist's pause.
  return time;
}

async function typeSearches(page: Page): Promise<number[]> {
  const times: number[] = [];
  for (const [start, keys] of [...SEARCHES, ...SEARCHES]) {
    await page.getByRole('searchbox').fill(start);
    await page.waitForTimeout(300);
    for (const key of keys) times.push(await timeKey(page, key, `${TRACK_CELLS}, main header`));
  }
  return times;
}

async function typeTemplate(page: Page): Promise<number[]> {
  await page.getByRole('searchbox').fill('singleton:false comp:false');
  await page.getByRole('navigation').getByRole('link', { name: 'Organize' }).click();
  await page.locator(PREVIEW_ROWS).first().waitFor();
  await page.locator('.cm-content', { hasText: /^\$albumartist/ }).click();
  await page.keyboard.press('End');
  await page.locator('[aria-label=Preview][aria-busy=false]').waitFor();
  await page.waitForTimeout(3000);
  const times: number[] = [];
  for (const key of '-from-the-collection-of-the-benchmark') times.push(await timeKey(page, key, PREVIEW_ROWS));
  return times;
}

async function openFolder(page: Page, folder: string): Promise<void> {
  await offerFolder(page, folder);
  await page.getByRole('button', { name: 'Open folder' }).click();
}

const scanEnded = (page: Page) => page.locator('.toast', { hasText: /^Scan finished/ });
const takeLongTasks = (page: Page) => page.evaluate(() => window.longTasks.splice(0));

export async function measureApp({ context, page, url }: Browser, library: string, scratch: string) {
  const scripts = new Set<string>();
  page.on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
  await context.addInitScript(instrument, TRACK_CELLS);
  await page.goto(url('app'));
  await page.getByRole('button', { name: 'Open folder' }).waitFor();
  const files = [...scripts].map((script) => join('dist/app', script.slice(url('app').length)));
  const scriptSize = files.reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0);

  mkdirSync(join(scratch, 'Music'));
  await openFolder(page, join(scratch, 'Music'));
  await scanEnded(page).waitFor();
  await page.goto(url('bench'));
  await page.evaluate((source) => window.bench.storeAppLibrary(source), url('data', library));

  const reopenings: number[] = [];
  for (let round = 0; round < 3; round++) {
    await page.goto('about:blank');
    await page.goto(url('app'));
    reopenings.push(await page.evaluate(() => window.firstRows));
  }
  await page.waitForTimeout(1000);
  await takeLongTasks(page);
  const searches = await typeSearches(page);
  const longTasks = await takeLongTasks(page);
  const templates = await typeTemplate(page);
  return {
    scriptSize,
    reopen: percentile(reopenings, 0.5),
    searches,
    longTasks,
    templates,
    memory: await workerMemory(page),
  };
}

/** The page's long tasks from the first rows of a scan to its end, with searches being typed all the while. */
export async function longTasksInScan({ context, page, url }: Browser, folder: string): Promise<number[]> {
  await context.addInitScript(instrument, TRACK_CELLS);
  await page.goto(url('app'));
  await openFolder(page, folder);
  await page.evaluate(() => window.firstRows);
  await takeLongTasks(page);
  while (!(await scanEnded(page).isVisible())) {
    await page.getByRole('searchbox').fill('');
    await page.keyboard.type('love', { delay: 120 });
  }
  return takeLongTasks(page);
}

import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { audioBytes } from '../test/support/audio.js';
import { expect, test, type App } from './support/app.js';

async function openOneTrack(app: App): Promise<void> {
  app.music.write('a.mp3', await audioBytes('mp3', { title: 'First' }));
  await app.openFolder();
}

const title = (page: Page) => page.locator('[role=gridcell][data-field=title]');

async function retitle(page: Page, text: string): Promise<void> {
  await title(page).dblclick();
  await page.getByRole('textbox', { name: 'Title' }).fill(text);
  await page.keyboard.press('Enter');
}

const acknowledged = (page: Page) => expect(page.getByText('Edited title of 1 track')).toBeVisible();

async function openSecondTab({ context, server }: App): Promise<Page> {
  const tab = await context.newPage();
  await tab.goto(server.url);
  await expect(tab.getByRole('heading', { name: '“Music” is open in another tab' })).toBeVisible();
  return tab;
}

test('an acknowledged edit survives a killed browser', async ({ app }) => {
  await openOneTrack(app);
  await retitle(app.page, 'Kept');
  await acknowledged(app.page);
  await app.kill();
  // With no access to the file, the title can only come from the stored library.
  await expect(title(await app.restart({ folderAccess: false }))).toHaveText('Kept');
});

test('a second tab waits, takes over, and can be taken over from', async ({ app }) => {
  await openOneTrack(app);
  const second = await openSecondTab(app);
  await retitle(app.page, 'From the first');
  await acknowledged(app.page);

  await second.getByRole('button', { name: 'Use it here' }).click();
  await expect(title(second)).toHaveText('From the first');
  await expect(app.page.getByRole('grid')).toBeHidden();
  await app.expectAccessible();
  await retitle(second, 'From the second');
  await acknowledged(second);

  await app.button('Use it here').click();
  await expect(title(app.page)).toHaveText('From the second');
});

test('a tab that does not answer loses the library all the same', async ({ app }) => {
  await openOneTrack(app);
  const second = await openSecondTab(app);
  await second.workers()[0]!.evaluate(() => (BroadcastChannel.prototype.postMessage = () => undefined));
  await second.getByRole('button', { name: 'Use it here' }).click();
  await expect(title(second)).toHaveText('First');
  await expect(app.button('Use it here')).toBeVisible();
});

test('over its quota, the library opens, a failed save is shown, and the last good state stays', async ({ app }) => {
  await openOneTrack(app);
  const before = readFileSync(app.music.path('a.mp3'));
  const page = await app.restart({ quota: 1 });
  await expect(title(page)).toHaveText('First');
  await retitle(page, 'No room');
  await expect(page.locator('.banners').getByRole('alert')).toContainText('no room left');
  expect(readFileSync(app.music.path('a.mp3')).equals(before)).toBe(true);
  await app.kill();

  await expect(title(await app.restart())).toHaveText('First');
  await retitle(app.page, 'Room again');
  await acknowledged(app.page);
});

test('a library from a newer version is refused, and stays as it was', async ({ app }) => {
  await openOneTrack(app);
  const { page } = app;
  /** Adds to the format that each entry of the change log names. */
  const shiftFormat = (step: number) =>
    page.evaluate(async (step) => {
      const { name } = (await indexedDB.databases()).find((other) => other.name!.startsWith('chard-library'))!;
      const opening = indexedDB.open(name!);
      await new Promise((resolve) => (opening.onsuccess = resolve));
      const transaction = opening.result.transaction('values', 'readwrite');
      const walk = transaction.objectStore('values').openCursor(IDBKeyRange.bound('log/', 'log0'));
      walk.onsuccess = () => {
        if (!walk.result) return;
        const entry = JSON.parse(new TextDecoder().decode(walk.result.value));
        walk.result.update(new TextEncoder().encode(JSON.stringify({ ...entry, format: entry.format + step })));
        walk.result.continue();
      };
      await new Promise((resolve) => (transaction.oncomplete = resolve));
    }, step);

  await shiftFormat(1);
  await page.reload();
  await expect(page.getByRole('alert')).toContainText('newer');
  await shiftFormat(-1);
  await app.button('Try again').click();
  await expect(title(page)).toHaveText('First');
});

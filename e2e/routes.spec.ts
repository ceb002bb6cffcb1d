import { readFileSync } from 'node:fs';
import { expect, test } from './support/app.js';
import { writeMessyFolder } from './support/messy-folder.js';

const ROUTES = readFileSync(new URL('../test/surface/routes.txt', import.meta.url), 'utf8')
  .trim()
  .split('\n');

test('every address that was ever released opens its screen', async ({ app }) => {
  await writeMessyFolder(app.music);
  await app.openFolder();
  const main = app.page.getByRole('main');
  const open = (route: string) => app.page.evaluate((hash) => void (location.hash = hash), route);
  for (const route of ROUTES) {
    await open('#/nowhere');
    await expect(main).toContainText('There is no such page');
    await open(`${route}?id=1`);
    await expect(main, route).not.toContainText('There is no such page');
    await expect(main.getByRole('heading', { level: 1 }), route).toBeVisible();
  }
  await open('#/tracks?q=year:1990..1999');
  await expect(app.summary).toHaveText('4 of 8 tracks');
});

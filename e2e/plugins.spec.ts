import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { readTags } from '../src/tags/index.js';
import { audioBytes } from '../test/support/audio.js';
import { expect, test, type App } from './support/app.js';

const example = (name: string) => fileURLToPath(new URL(`../examples/plugins/${name}`, import.meta.url));
const moduleOf = (name: string, setup: string) => ({
  name: `${name}.js`,
  mimeType: 'text/javascript',
  buffer: Buffer.from(`
    export const manifest = { name: '${name}', version: '1', authors: [], description: '<b>Mine</b>', category: 'other' };
    export const setup = ${setup};`),
});

async function install({ page }: App, file: string | ReturnType<typeof moduleOf>, answer = 'Run it'): Promise<void> {
  const choosing = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Install a plugin' }).click();
  await (await choosing).setFiles(file);
  await expect(page.getByRole('dialog')).toContainText('export const manifest');
  await page.getByRole('button', { name: answer }).click();
}

async function runInConsole({ page }: App, line: string): Promise<void> {
  const drawer = page.getByRole('region', { name: 'Console' });
  if (!(await drawer.isVisible())) await page.keyboard.press('Control+k');
  await drawer.locator('input').fill(line);
  await page.keyboard.press('Enter');
}

/** With the service worker in charge, takes the server away and reloads. */
async function reloadOffline({ page, server }: App): Promise<void> {
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await server.stop();
  await page.reload();
}

test('an outside plugin is installed, used offline after a reload, and disabled', async ({ app }) => {
  const { page } = app;
  const toggle = page.getByRole('switch', { name: 'stars' });
  const panel = page.getByRole('complementary', { name: 'Plugin panels' });
  await app.openSample();
  await app.goTo('Plugins');
  await install(app, example('stars.js'));
  await expect(toggle).toBeChecked();
  await app.expectAccessible();

  await reloadOffline(app);
  await app.goTo('Tracks');
  await expect(panel).toContainText('Favourites0');
  await page.getByRole('row').nth(1).click();
  await panel.getByRole('button', { name: 'Give five stars' }).click();
  await expect(panel).toContainText('Favourites1');
  await app.expectAccessible();
  await panel.getByRole('link', { name: 'Show favourites' }).click();
  await expect(page.getByRole('row')).toHaveCount(2);
  await panel.getByRole('button', { name: 'Queue favourites' }).click();
  await page.getByRole('region', { name: 'Player' }).getByRole('button', { name: 'Play', exact: true }).click();
  await expect(panel).not.toContainText('Last playednothing');
  await expect(panel).toContainText('Played to the end1', { timeout: 60_000 });

  await app.goTo('Plugins');
  await toggle.uncheck();
  await expect(page.getByText('› rate')).toBeHidden();
  await app.goTo('Tracks');
  await expect(panel).toBeHidden();

  await app.goTo('Plugins');
  await page.getByRole('button', { name: 'Uninstall' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Uninstall' }).click();
  await expect(toggle).toBeHidden();
});

test('a plugin adds actions, a finding with its fix, and a screen', async ({ app }) => {
  const { page } = app;
  for (const [n, title] of ['low  tide', 'night ferry', 'Salt'].entries()) {
    app.music.write(`a/${n}.flac`, await audioBytes('flac', { title, artist: 'Kite', album: 'String', track: n + 5 }));
  }
  const titleOnDisk = async () => (await readTags(new Blob([readFileSync(app.music.path('a/0.flac'))]))).title;
  const undo = async (said: string) => {
    await page.locator('.toast', { hasText: said }).getByRole('button', { name: 'Undo' }).click();
    await expect.poll(titleOnDisk).toBe('low  tide');
  };
  await app.openFolder();
  await app.goTo('Plugins');
  await install(app, example('tidy.js'));
  await expect(page.getByText('Installed tidy')).toBeVisible();
  const failing = "{ name: 'x', kind: 'item', title: '<b>Odd</b>', description: '', find() { throw Error('oops'); } }";
  await install(app, moduleOf('faulty', `({ add }) => add.finding(${failing})`));
  await expect(page.getByText('Installed faulty')).toBeVisible();

  await app.goTo('Tracks');
  await app.column('title').first().click();
  await app.button('Capitalise').click();
  await expect(app.column('title').first()).toHaveText('Low Tide');
  await undo('Went through 1 title');

  await app.goTo('Albums');
  await page.getByRole('link', { name: /String/ }).hover();
  await app.button('Actions for String').click();
  await app.button('Number the tracks').click();
  await page.getByRole('link', { name: /String/ }).click();
  await expect(app.column('track')).toHaveText(['01', '02', '03']);
  await expect(app.button('Number the tracks')).toBeVisible();

  await app.goTo('Overview');
  const finding = (name: string) =>
    page.getByRole('region', { name: 'Health' }).getByRole('listitem').filter({ hasText: name });
  await expect(finding('<b>Odd</b>')).toContainText('Could not be checked. faulty: oops');
  await finding('Stray spaces').getByRole('button', { name: 'Review' }).click();
  await expect(page.getByRole('dialog')).toContainText('a/0.flac');
  await app.button('Remove the spaces…').click();
  await expect(page.getByRole('list', { name: 'Planned changes' })).toContainText('Write tags');
  expect(await titleOnDisk()).toBe('low  tide');
  await app.button('Apply').click();
  await expect(finding('Stray spaces')).toContainText('None');
  expect(await titleOnDisk()).toBe('low tide');
  await undo('Remove stray spaces');

  await app.goTo('Title case');
  await page.reload();
  await expect(app.column('title')).toHaveText(['low tide', 'night ferry']);
  const containing = page.getByLabel('Title contains');
  await containing.pressSequentially('nig');
  await expect(app.column('title')).toHaveText(['night ferry']);
  await page.keyboard.type('ht f');
  await expect(containing).toHaveValue('night f');
  await app.column('title').click();
  await app.expectAccessible();
  await page.getByRole('group', { name: 'Selected tracks' }).getByRole('button', { name: 'Queue' }).click();
  await expect(page.getByRole('region', { name: 'Player' })).toContainText('night ferry');
  await app.button('Change the selected').click();
  await expect(page.getByText('No tracks.')).toBeVisible();
  await page.getByLabel('Only titles that would change').uncheck();
  await containing.fill('Night');
  await expect(app.column('title')).toHaveText(['Night Ferry']);
});

test('a declined plugin is not installed, and a broken one is reported by name', async ({ app }) => {
  const { page } = app;
  await app.openSample();
  await app.goTo('Plugins');
  await install(app, example('decade.js'), 'Not now');
  await expect(page.getByText('decade.js was not installed')).toBeVisible();
  await expect(page.getByRole('switch', { name: 'decade' })).toBeHidden();

  await install(app, moduleOf('broken', "() => { throw new Error('oops'); }"));
  const card = page.getByRole('listitem').filter({ has: page.getByRole('switch', { name: 'broken' }) });
  await expect(card).toContainText('The plugin broken was not loaded: oops');
  await expect(card).toContainText('<b>Mine</b>');
});

test('a built-in is switched on and set up, and its options last', async ({ app }) => {
  const { page } = app;
  const toggle = page.getByRole('switch', { name: 'the', exact: true });
  const options = page.getByRole('listitem').filter({ has: toggle }).getByRole('button', { name: 'Options' });
  await app.openSample();
  await app.goTo('Plugins');
  await toggle.check();
  await options.click();
  await page.getByLabel('format').fill('{0} ({1})');
  await app.expectAccessible();
  await page.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.reload();
  await expect(toggle).toBeChecked();
  await runInConsole(app, "ls -f '%the{The Ghost}' id:1");
  await expect(page.getByRole('region', { name: 'Console' })).toContainText('Ghost (The)');
});

test('inline Python runs once the user agrees, offline too, and an endless loop is stopped', async ({ app }) => {
  const { page } = app;
  const config = app.folder('Downloads');
  config.write(
    'config.yaml',
    'plugins: inline\nitem_fields:\n  shout: "\'é\'.upper() * (id + 2)"\n  spin: "while True: pass"\n',
  );
  await app.openSample();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await app.drop(config.path('config.yaml'));
  await expect(page.getByRole('dialog')).toContainText('while True: pass');
  await page.getByRole('button', { name: 'Run it' }).click();
  await app.goTo('Plugins');
  await expect(page.getByText('$shout')).toBeVisible({ timeout: 60_000 });

  await reloadOffline(app);
  await expect(page.getByText('$shout')).toBeVisible({ timeout: 60_000 });
  const output = page.getByRole('region', { name: 'Console' });
  await runInConsole(app, "ls -f '$spin' id:1");
  await expect(output).toContainText('ran too long and was stopped', { timeout: 30_000 });
  await runInConsole(app, "ls -f '$shout' id:1");
  await expect(output).toContainText('ÉÉÉ');
});

import { fileURLToPath } from 'node:url';
import { gather } from '../scripts/messages/gather.js';
import { accented, pseudoCatalogue } from '../scripts/messages/pseudo.js';
import { expect, test, type App } from './support/app.js';

const TRACKS = '{count, plural, one {# track} other {# tracks}}';

/** Opens the sample, and installs a plugin called `words` that brings the catalogue. */
async function openWith(app: App, locale: string, translations: Record<string, string>): Promise<void> {
  const source = `
    export const manifest = { name: 'words', version: '1', authors: [], description: 'Words', category: 'other' };
    export const setup = ({ add }) => add.catalogue('${locale}', ${JSON.stringify(translations)});`;
  await app.openSample();
  await app.goTo('Plugins');
  const choosing = app.page.waitForEvent('filechooser');
  await app.page.getByRole('button', { name: 'Install a plugin' }).click();
  await (await choosing).setFiles({ name: 'words.js', mimeType: 'text/javascript', buffer: Buffer.from(source) });
  await app.button('Run it').click();
}

test.describe('in Polish', () => {
  test.use({ locale: 'pl-PL' });

  test("a plugin's catalogue translates the app, and commands stay English", async ({ app }) => {
    const { page } = app;
    const { phrases } = gather(fileURLToPath(new URL('..', import.meta.url)));

    await expect(page.locator('html')).toHaveAttribute('lang', 'en');
    await openWith(app, 'pl', {
      ...pseudoCatalogue(phrases),
      [TRACKS]: '{count, plural, one {# utwór} few {# utwory} many {# utworów} other {# utworu}}',
    });
    await expect(page.locator('html')).toHaveAttribute('lang', 'pl');
    await app.button(accented('All')).click();
    await expect(page.getByText(accented('Moves articles to the end:'))).toBeVisible();

    await app.goTo(accented('Tracks'));
    await expect(app.summary).toHaveText('48 utworów');
    await app.search('year:soon');
    await expect(app.summary).toHaveText(`"soon" ${accented('is not a number.')}`);
    await app.search('yaer:1');
    await expect(
      page.getByText(`${accented('No track has a field named')} yaer. ${accented('Did you mean')} year?`),
    ).toBeVisible();

    await page.keyboard.press('Control+k');
    const line = page.getByRole('textbox', { name: accented('Command') });
    const output = page.getByRole('log');
    await line.fill('ls year:soon');
    await line.press('Enter');
    await expect(output).toContainText('"soon" is not a number.');
    await line.fill('modify -y -M id:1 title=Xyz');
    await line.press('Enter');
    await expect(output).toContainText('Xyz');
    await expect(output).toContainText('Modifying 1 items.');

    // The label comes back from the journal, with its phrase.
    await app.search('title:Xyz');
    await expect(app.column('title')).toHaveText(['Xyz']);
    await app.goTo(accented('History'));
    await expect(page.getByText(`${accented('Edit')} title ${accented('of 1 track')}`)).toBeVisible();

    await app.goTo(accented('Plugins'));
    await page.getByRole('switch', { name: 'words' }).uncheck();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Plugins');
    await expect(page.locator('html')).toHaveAttribute('lang', 'en');
  });
});

test.describe('in Austrian German', () => {
  test.use({ locale: 'de-AT' });

  test('a catalogue of a few phrases leaves the rest, and the page, in English', async ({ app }) => {
    await openWith(app, 'de', { Help: 'Hilfe' });
    await expect(app.button('Hilfe')).toBeVisible();
    await app.goTo('Tracks');
    await expect(app.summary).toHaveText(/^\d+ tracks$/);
    await expect(app.page.locator('html')).toHaveAttribute('lang', 'en');
  });
});

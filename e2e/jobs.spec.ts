import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { audioBytes } from '../test/support/audio.js';
import { computeContract, exerciseCompute } from '../test/support/compute-contract.js';
import { expect, test, type App } from './support/app.js';

const TITLES = ['One', 'Two', 'Three', 'Four', 'Five'];

/** Opens a small album, with a plugin whose command `work` has this body. */
async function openWithCommand(app: App, body: string): Promise<void> {
  const { page } = app;
  for (const [n, title] of TITLES.entries()) {
    app.music.write(`${n}.mp3`, await audioBytes('mp3', { artist: 'Ana', album: 'Day', title, track: n + 1 }));
  }
  await app.openFolder();
  await app.goTo('Plugins');
  const choosing = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Install a plugin' }).click();
  const source = `
    export const manifest = { name: 'worker', version: '1', authors: [], description: 'Works.', category: 'other' };
    export const setup = (context) => context.add.command({ name: 'work', help: '', async run(call) { ${body} } });`;
  await (await choosing).setFiles({ name: 'worker.js', mimeType: 'text/javascript', buffer: Buffer.from(source) });
  await app.button('Run it').click();
  await expect(page.getByRole('switch', { name: 'worker' })).toBeChecked();
  await app.goTo('Tracks');
}

async function enter({ page }: App, line: string) {
  const drawer = page.getByRole('region', { name: 'Console' });
  if (!(await drawer.isVisible())) await page.keyboard.press('Control+k');
  await drawer.getByRole('textbox').fill(line);
  await drawer.getByRole('textbox').press('Enter');
  return drawer.locator('.console-run').last();
}

/** Holds each request until the test lets it through, so that the job goes on only when the test says so. */
async function openGate() {
  const waiting: ServerResponse[] = [];
  const server = createServer((_, response) => void waiting.push(response));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const reached = () => expect.poll(() => waiting.length).toBe(1);
  return {
    host: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    reached,
    async pass() {
      await reached();
      waiting.shift()!.writeHead(200, { 'Access-Control-Allow-Origin': '*' }).end('60');
    },
    close: () => server.close().closeAllConnections(),
  };
}

test('searching and editing go on beside long jobs, which pause, cancel and undo', async ({ app }) => {
  const gate = await openGate();
  try {
    await openWithCommand(
      app,
      `const { library, changes } = context;
       void context.job('Breaking', () => Promise.reject(new Error('no luck')));
       void context.job('Spinning', (job) => job.compute(() => { for (;;); }));
       await context.job('Counting beats', async ({ onProgress, compute, apply, signal }) => {
         const tracks = library.items('track+');
         for (const [done, { id, path }] of tracks.entries()) {
           onProgress({ done, total: tracks.length, current: path });
           const reply = await context.request('http://${gate.host}/', { signal, timeout: 600 });
           const bpm = await compute((half) => half * 2, await reply.json());
           await apply(changes.planEdit([library.editing('item', id, { bpm })], { write: false, move: false }));
         }
       });`,
    );
    const { page } = app;
    const bar = page.getByRole('region', { name: 'Work in progress' });
    const [spinning, counting] = ['Spinning', 'Counting beats'].map((name) => bar.getByRole('group', { name }));
    const press = (job: typeof counting, name: string) => job!.getByRole('button', { name }).click();
    const titles = app.column('title');

    await enter(app, 'work');
    await expect(page.getByRole('dialog')).toContainText(`“worker” is about to ask ${gate.host}`);
    await app.button('Allow').click();
    await page.keyboard.press('Control+k');
    await expect(page.locator('.toast', { hasText: 'Breaking: no luck' })).toBeVisible();
    await gate.pass();
    await expect(counting!).toContainText('1 of 5');
    await app.search('bpm:120');
    await expect(titles).toHaveText(['One']);

    await titles.first().dblclick();
    await page.getByRole('textbox', { name: 'Title' }).fill('Edited');
    await page.keyboard.press('Enter');
    await expect(titles).toHaveText(['Edited']);
    await app.expectAccessible();

    await press(counting, 'Pause');
    await expect(counting!).toContainText('Paused');
    await gate.pass();
    await app.search('');
    await expect(titles).toHaveCount(5);
    await app.search('bpm:120');
    await expect(titles).toHaveText(['Edited']);
    await expect(counting!).toContainText('1 of 5');
    await press(counting, 'Resume');
    await expect(titles).toHaveText(['Edited', 'Two']);

    await gate.reached();
    await press(counting, 'Cancel');
    await expect(counting!).toBeHidden();
    await press(spinning, 'Cancel');
    await expect(bar).toBeHidden();
    await expect(titles).toHaveText(['Edited', 'Two']);

    await app.goTo('History');
    const batch = page.getByRole('listitem').filter({ hasText: 'Counting beats' });
    await batch.getByRole('button', { name: 'Undo' }).click();
    await expect(batch).toContainText('Undone');
    await expect((await enter(app, 'ls -f $title=$bpm track:1..2')).locator('pre')).toHaveText('Edited=0\nTwo=0\n');
  } finally {
    gate.close();
  }
});

test('the pool keeps its contract, offline', async ({ app }) => {
  await openWithCommand(app, `call.console.print(JSON.stringify(await (${exerciseCompute})(context.compute, true)));`);
  await app.page.waitForFunction(() => navigator.serviceWorker.controller);
  await app.server.stop();
  await app.page.reload();
  await expect(app.column('title')).toHaveCount(5);
  const printed = (await enter(app, 'work')).locator('pre');
  await expect(printed).toContainText('results');
  expect(JSON.parse(await printed.innerText())).toEqual(computeContract(true));
});

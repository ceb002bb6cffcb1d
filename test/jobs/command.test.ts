import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { manifestOf } from '../plugins/support.js';
import { Home } from '../support/chard-program.js';
import { codeBlocks } from '../support/doc-examples.js';

async function homeWith(name: string, source: string): Promise<Home> {
  const home = new Home();
  home.configure(`directory: ${home.path('music')}\npluginpath: [${home.path('plugins')}]\nplugins: ${name}`);
  home.write(`plugins/${name}.mjs`, source);
  await home.addAlbum('music', 'Day', ['Dawn', 'Noon']);
  expect(home.chard('scan').status).toBe(0);
  return home;
}

it("the manual's job computes on the package's threads, and one undo takes it back", async () => {
  const home = await homeWith('checksum', codeBlocks('docs/long-work.md', 'js')[0]!);
  const digests = [1, 2].map((n) =>
    createHash('sha256')
      .update(readFileSync(home.path(`music/${n}.mp3`)))
      .digest('hex'),
  );
  expect(home.chard('checksum')).toMatchObject({ status: 0, out: 'Done.\n', error: '' });
  expect(home.chard('ls', '-f', '$checksum').lines).toEqual(digests);
  expect(home.chard('undo').status).toBe(0);
  expect(home.chard('ls', 'checksum::.').lines).toEqual([]);
});

it.each([
  ['SIGINT', 130],
  ['SIGKILL', null],
] as const)('a job outlives its command, and keeps its pieces after %s', async (signal, status) => {
  const home = await homeWith(
    'endless',
    `${manifestOf('endless')}
     export const setup = ({ add, job, library, changes }) => add.command({ name: 'endless', help: '', run({ console }) {
       void job('Going on', async ({ apply, compute }) => {
         for (const { id } of library.items()) {
           const bpm = await compute((n) => n * 2, 60);
           await apply(changes.planEdit([library.editing('item', id, { bpm })], { write: false, move: false }));
         }
         console.print('committed');
         await compute(() => { for (;;); });
       });
     } });`,
  );
  const { child, ended } = await home.start('committed', 'endless');
  child.kill(signal);
  expect(await ended).toBe(status);
  expect(home.chard('ls', 'bpm:120').lines).toHaveLength(2);
  expect(home.chard('undo').status).toBe(0);
  expect(home.chard('ls', 'bpm:120').lines).toEqual([]);
});

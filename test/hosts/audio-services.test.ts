import { expect, onTestFinished, test } from 'vitest';
import { foregroundAudio } from '../../src/hosts/browser/foreground-audio.js';
import additionsService from '../../src/hosts/browser/services/additions.js';
import soundService from '../../src/hosts/browser/services/sound.js';
import type { Workspace } from '../../src/hosts/browser/types.js';
import type { Compute } from '../../src/platform/compute.js';
import { readTags } from '../../src/tags/index.js';
import { configure } from '../plugins/support.js';
import { command } from '../support/command.js';
import { testSession } from '../support/session.js';
import { sine, wavBytes } from '../support/sound.js';

async function workspaceOf(kind = 'picked'): Promise<Workspace> {
  const tone = (level: number): Uint8Array => wavBytes({ wave: sine(1000, level), seconds: 1 });
  const session = await testSession({ files: { '1.wav': tone(-12), '2.wav': tone(-20) } });
  await command(session, 'scan');
  const closing = new AbortController();
  onTestFinished(() => closing.abort());
  const job: Workspace['job'] = (label, work) => session.jobs.run(label, work);
  return { session, job, folder: { kind }, closed: closing.signal, changed() {} } as unknown as Workspace;
}

test('audio actions are in their own list, once, whether their plugin is on or off', async () => {
  const workspace = await workspaceOf();
  const service = additionsService(workspace);
  const whileOff = await service.listAudio();
  expect(new Set(whileOff.map(({ plugin }) => plugin))).toEqual(
    new Set(['replaygain', 'chroma', 'autobpm', 'keyfinder', 'badfiles']),
  );
  await configure(workspace.session, 'plugins: replaygain');
  expect(await service.listAudio()).toEqual(whileOff);
  expect(service.list().actions).toEqual([]);
});

test('an action of a plugin that is off follows its section of the config, as that is now', async () => {
  const workspace = await workspaceOf();
  const { library } = workspace.session;
  const service = additionsService(workspace);
  await service.listAudio();
  await configure(workspace.session, 'replaygain: {targetlevel: 95}');
  const [track] = library.items('path+');
  await service.runAction('replaygain.measure', 'item', [track!.id], async () => true);
  expect(track!.stored('rg_track_gain')).toBeCloseTo(0, 1);
});

test('in a folder that can only be read, gains are kept in the library', async () => {
  const workspace = await workspaceOf('listed');
  const { library, host } = workspace.session;
  const [track] = library.items('path+');
  const outcome = await additionsService(workspace).runAction(
    'replaygain.measure',
    'item',
    [track!.id],
    async () => false,
  );
  expect(outcome.problems).toEqual([]);
  expect(track!.stored('rg_track_gain')).toBeCloseTo(-6, 1);
  expect((await readTags(await host.files.open('1.wav'))).rg_track_gain).toBeUndefined();
});

test('a look at a track cancels the one before it', async () => {
  const workspace = await workspaceOf();
  const service = soundService(workspace);
  const looks = await Promise.allSettled(
    [...workspace.session.library.ids('item', 'path+')].map((id) => service.look(id)),
  );
  expect(looks).toMatchObject([
    { reason: { name: 'AbortError' } },
    { value: { loudness: expect.closeTo(-20, 1) as number } },
  ]);
});

test('the thread that the user waits for ends with its work, and gives its memory back', async () => {
  const workspace = await workspaceOf();
  let ended = 0;
  const compute: Compute = {
    threads: 1,
    start: (listener) => ({ post: () => listener.message({ result: 1 }), setIdle() {}, end: () => void ended++ }),
  };
  const session = { ...workspace.session, host: { ...workspace.session.host, compute } };
  await foregroundAudio({ ...workspace, session })(async ({ jobs }) => {
    for (const n of [1, 2]) await jobs.compute((input: number) => input, n);
    expect(ended).toBe(0);
  });
  expect(ended).toBe(1);
});

import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { StalePlanError } from '../../src/changes/errors.js';
import additionsService from '../../src/hosts/browser/services/additions.js';
import overviewService from '../../src/hosts/browser/services/overview.js';
import type { Workspace } from '../../src/hosts/browser/types.js';
import { msg } from '../../src/i18n/message.js';
import { scanFolder } from '../../src/operations/refresh/scan.js';
import type { Action, PluginContext } from '../../src/plugins/api/index.js';
import type { Session } from '../../src/session/types.js';
import { readTags } from '../../src/tags/index.js';
import { audioBytes } from '../support/audio.js';
import { example, sessionWith, shown, warningsOf } from './support.js';

const yes = async () => true;

function servicesOf(session: Session) {
  const workspace = {
    session,
    folder: { kind: 'sample' },
    closed: new AbortController().signal,
    job: (label, work) => session.jobs.run(label, work),
    changed() {},
    publish() {},
  } as Partial<Workspace> as Workspace;
  return { additions: additionsService(workspace), overview: overviewService(workspace) };
}

describe('the tidy example', () => {
  async function open() {
    const song = (title: string, track: number) => audioBytes('flac', { title, track, album: 'A', artist: 'B' });
    const files = { 'a/1.flac': await song('low  tide', 4), 'a/2.flac': await song('Salt', 9) };
    const session = await sessionWith([new File([example('tidy.js') as BlobPart], 'tidy.js')], { files });
    await scanFolder(session);
    const titleOnDisk = async () => (await readTags(await session.host.files.open('a/1.flac'))).title;
    return { session, titleOnDisk, ...servicesOf(session) };
  }

  it('is quoted truly by the manual', () => {
    const flat = (code: string) => code.replace(/^ +/gm, '');
    const page = readFileSync('docs/plugins-in-the-app.md', 'utf8');
    const quotes = [...page.matchAll(/^```js\n([^]*?)^```/gm)].map(([, code]) => flat(code!));
    expect(quotes.length).toBeGreaterThan(2);
    const sources = flat(String(example('tidy.js')) + String(example('stars.js')));
    for (const quote of quotes) expect(sources).toContain(quote);
  });

  it('acts on tracks, and one undo takes it back', async () => {
    const { session, additions, titleOnDisk } = await open();
    const outcome = await additions.runAction('tidy.capitalise', 'item', [1, 2], yes);
    expect(outcome).toMatchObject({ problems: [], result: { message: 'Went through 2 titles' } });
    expect(await titleOnDisk()).toBe('Low  Tide');
    await session.changes.undo(outcome.batch?.id);
    expect(await titleOnDisk()).toBe('low  tide');
  });

  it('acts on the albums of the selected tracks', async () => {
    const { session, additions } = await open();
    await additions.runAction('tidy.number', 'item', [2], yes);
    expect(shown(session, '$track')).toEqual(['01', '02']);
  });

  it('changes nothing when it may not write', async () => {
    const { session, additions } = await open();
    const outcome = await additions.runAction('tidy.capitalise', 'item', [1], async () => false);
    expect(outcome.failure?.message).toContain('not allowed');
    expect(shown(session, '$title')).toEqual(['low  tide', 'Salt']);
  });

  it('shows its fix before it applies it', async () => {
    const { session, overview, titleOnDisk } = await open();
    const check = () => overview.check('tidy.spaces', () => {});
    expect(await check()).toMatchObject({ status: 'found', count: 1 });
    expect(overview.cases('tidy.spaces', 9)).toMatchObject([{ rows: [{ id: 1, path: 'a/1.flac' }] }]);
    await overview.planFix('tidy.spaces');
    expect(overview.previewFix('tidy.spaces', 9)).toMatchObject({
      changesFiles: true,
      entries: [{ action: 'edit', rows: [{ after: { title: 'low tide' } }] }, { action: 'tags' }],
    });
    expect(await titleOnDisk()).toBe('low  tide');
    const { batch } = await overview.applyFix('tidy.spaces');
    expect([await titleOnDisk(), (await check())?.status]).toEqual(['low tide', 'clear']);
    await session.changes.undo(batch?.id);
    expect((await check())?.count).toBe(1);
  });

  it('refuses a fix whose tracks changed after it was shown', async () => {
    const { session, overview } = await open();
    await overview.check('tidy.spaces', () => {});
    await overview.planFix('tidy.spaces');
    session.library.apply([session.library.editing('item', 1, { title: 'Mine' })!]);
    await expect(overview.applyFix('tidy.spaces')).rejects.toBeInstanceOf(StalePlanError);
    expect(shown(session, '$title')[0]).toBe('Mine');
  });

  it('draws its screen from the inputs, and acts on its button', async () => {
    const { session, additions } = await open();
    const view = { inputs: { style: 'lower' }, selection: [] };
    expect((await additions.renderScreen('tidy.case', view)).at(-1)).toMatchObject({ type: 'tracks', ids: [2] });
    await additions.pressInScreen('tidy.case', { action: 'change', label: 'Change' }, view, yes);
    expect(shown(session, '$title')).toEqual(['low  tide', 'salt']);
  });
});

describe('an action', () => {
  async function withAction(run: (context: PluginContext) => Action['run']) {
    const session = await sessionWith(
      { mine: (context) => context.add.action({ name: 'edit', kind: 'item', label: 'Mark', run: run(context) }) },
      { tracks: [{}, {}, {}] },
    );
    return { session, ...servicesOf(session) };
  }
  const marking = ({ changes, library }: PluginContext, id: number) =>
    changes.planEdit([library.editing('item', id, { mark: 'x' })]);

  it('keeps its pieces in one batch when it is cancelled, and needs no permission for rows', async () => {
    const { session, additions } = await withAction((context) => async (ids, job) => {
      for (const id of ids) {
        if (id === 3) session.jobs.cancel(session.jobs.list()[0]!.id);
        await job.apply(await marking(context, id));
      }
    });
    const mayWrite = vi.fn(yes);
    const outcome = await additions.runAction('mine.edit', 'item', [1, 2, 3], mayWrite);
    expect(outcome).toMatchObject({ cancelled: true, done: 2, problems: [], batch: { label: 'Mark' } });
    expect(mayWrite).not.toHaveBeenCalled();
    await session.changes.undo();
    expect([...session.library.ids('item', 'mark:x')]).toEqual([]);
  });

  it('runs once at a time on the same tracks', async () => {
    let release!: () => void;
    const held = new Promise<void>((resolve) => (release = resolve));
    const { additions } = await withAction(() => () => held);
    const run = (id: number) => additions.runAction('mine.edit', 'item', [id], yes);
    const both = Promise.all([run(1), run(2)]);
    await expect(run(1)).rejects.toMatchObject({ code: 'already-running' });
    release();
    expect([...(await both), await run(1)].map(({ problems }) => problems)).toEqual([[], [], []]);
  });

  it("fails under its plugin's name, and what it did can be undone", async () => {
    const { additions } = await withAction((context) => async (_, job) => {
      await job.apply(await marking(context, 1));
      throw new Error('oops');
    });
    const outcome = await additions.runAction('mine.edit', 'item', [1], yes);
    expect(outcome).toMatchObject({ done: 1, batch: { applied: 1 }, failure: { message: 'mine: oops' } });
  });
});

it.each([
  ['action', undefined, 'add.action() must be given an object'],
  ['action', { name: 'a.b', kind: 'item', label: 'A', run() {} }, 'name must be up to 64'],
  ['action', { name: 'a', kind: 'track', label: 'A', run() {} }, 'kind must be "item" or "album"'],
  ['action', { name: 'a', kind: 'item', label: ' ', run() {} }, 'label must not be empty'],
  ['finding', { name: 'a', kind: 'item', title: 'A', description: '', find() {}, fix: { label: 'F' } }, 'fix.plan'],
  ['screen', { name: 'a', title: 'A' }, 'render is missing'],
] as const)('a bad %s fails the setup: %j', async (point, definition, reason) => {
  const session = await sessionWith({ mine: ({ add }) => add[point](definition as never) });
  expect(warningsOf(session).join()).toContain(reason);
});

describe('a screen', () => {
  async function draw(...blocks: object[]) {
    const session = await sessionWith({
      mine: ({ add }) => add.screen({ name: 'a', title: 'A', render: () => blocks as never }),
    });
    return servicesOf(session).additions.renderScreen('mine.a', { inputs: {}, selection: [] });
  }
  const input = { type: 'input', name: 'q', label: 'Q' };

  it('is plain data, with messages kept for translation', async () => {
    const text = msg('count', '{count, number} left', { count: 2 });
    expect(await draw({ type: 'text', text, onClick() {} }, { type: 'tracks', ids: Uint32Array.of(2, 1, 2) })).toEqual([
      { type: 'text', text },
      { type: 'tracks', ids: [2, 1] },
    ]);
  });

  it.each([
    [[input, input], 'two inputs named "q"'],
    [[{ type: 'tracks' }], 'neither a query nor ids'],
    [[{ type: 'tracks', ids: ['1'] }], 'at 0.ids.0'],
    [
      [
        { type: 'tracks', query: '' },
        { type: 'tracks', query: '' },
      ],
      'more than one track list',
    ],
    [[{ type: 'text', text: { message: 'x', phrase: '{unfilled}' } }], 'at 0.text'],
  ])('refuses %j', async (blocks, reason) => {
    await expect(draw(...blocks)).rejects.toThrow(reason);
  });
});

// The fixture is what Chard stored: a scan, a change to records, a compaction, then two produced files, one of which
// failed, still in the log. It must never be made again or edited. Every later release has to open it as it is.
import { createHash } from 'node:crypto';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { createNodeFileSystem } from '../../src/hosts/node/file-system.js';
import { openFileStore } from '../../src/hosts/node/store.js';
import { testSession } from '../support/session.js';

it('opens format 2, with its produced file, its records and its messages', async () => {
  const root = mkdtempSync(join(tmpdir(), 'chard-format-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  cpSync(new URL('../fixtures/format-2', import.meta.url), root, { recursive: true });
  const wait = { seconds: 1, signal: new AbortController().signal };
  const store = await openFileStore(join(root, 'library.db'), wait, () => {});
  onTestFinished(() => store.close());
  const { library, changes } = await testSession({ host: { store, files: createNodeFileSystem(join(root, 'music')) } });
  const look = () => [readFileSync(join(root, 'music/notes.txt'), 'utf8'), library.records('playlists').get('calm')];

  expect(changes.history()).toMatchObject([
    { label: 'Make notes', state: 'partial' },
    { label: 'Save 1 playlist', title: { code: 'save-playlists', values: { count: 1 } }, state: 'done' },
  ]);
  expect(changes.entries(2)).toMatchObject([
    { action: 'produce', size: 10, sha256: createHash('sha256').update('new notes\n').digest('hex') },
    { reason: { code: 'producer-failed', values: { path: 'broken.txt' } } },
  ]);
  for (const [run, state] of [
    ['undo', ['old notes\n', undefined]],
    ['redo', ['new notes\n', [1]]],
  ] as const) {
    expect([...(await changes[run]()).problems, ...(await changes[run]()).problems]).toEqual([]);
    expect(look()).toEqual(state);
  }
});

import { expect, it } from 'vitest';
import { scanFolder } from '../../src/operations/refresh/scan.js';
import type { PluginContext, ProposalKind } from '../../src/plugins/api/index.js';
import { readTags } from '../../src/tags/index.js';
import { audioBytes } from '../support/audio.js';
import { command } from '../support/command.js';
import { example, sessionWith, warningsOf } from './support.js';

const adding = (find: unknown) => ({
  mine: ({ add }: PluginContext) => add.proposals({ name: 'k', title: 'Mine', description: '', find } as ProposalKind),
});
const tracks = [{ title: 'Dawn', artist: 'Ana', genres: ['Folk'] }];

it('goes on from Chard’s own proposals, in the same batch', async () => {
  const files = { '1.flac': await audioBytes('flac', { title: 'Dawn', artist: ' Ana ft. Bo' }) };
  const session = await sessionWith([new File([example('tidy.js') as BlobPart], 'tidy.js')], { files });
  await scanFolder(session);
  expect((await command(session, 'tidy -p --only tidy.feat')).out).toContain('Guests [tidy.feat]: 1 proposal');
  await command(session, 'tidy -y');
  expect((await readTags(await session.host.files.open('1.flac'))).artist).toBe('Ana feat. Bo');
});

it('is unsure unless it says so, and cannot change what it is handed', async () => {
  const find: ProposalKind['find'] = ({ ids, values }) => {
    const genres = values('genres')[0] as string[];
    genres.push('Pop');
    return [{ id: ids[0]!, field: 'genres', value: genres, reason: 'More' }];
  };
  const session = await sessionWith(adding(find), { tracks });
  expect((await command(session, 'tidy -p --only mine.k')).out).toContain('? genres: "Folk" -> "Folk; Pop"  (More)');
});

it.each([
  [() => Promise.reject(new Error('Broken.')), 'Broken.'],
  [() => 7, 'find() must give a list of proposals'],
  [() => [{ id: 1, field: 'title', value: 'X' }], '0.reason is missing'],
  [() => [{ id: 1, field: 'path', value: 'x.mp3', reason: 'Why' }], 'A path is changed by moving the file'],
  [() => [{ id: 1, field: 'month', value: 44, reason: 'Why' }], 'month must be from 1 to 12'],
])('fails under its plugin’s name: %#', async (find, reason) => {
  const { status, error } = await command(await sessionWith(adding(find), { tracks }), 'tidy -p --only mine.k');
  expect([status, error]).toEqual([1, expect.stringContaining(reason)]);
  expect(error).toContain('mine');
});

it('must have a way to find', async () => {
  expect(warningsOf(await sessionWith(adding(undefined))).join()).toContain(
    'in add.proposals(), find must be a function',
  );
});

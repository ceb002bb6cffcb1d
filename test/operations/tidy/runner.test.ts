import { describe, expect, it, vi } from 'vitest';
import { msg } from '../../../src/i18n/message.js';
import type { FieldValue } from '../../../src/library/fields.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import { findProposals } from '../../../src/operations/tidy/find.js';
import { bringBack, listRejections } from '../../../src/operations/tidy/rejections.js';
import type { Kind } from '../../../src/operations/tidy/types.js';
import type { Review, TidyOptions } from '../../../src/operations/tidy/views.js';
import { fileError } from '../../../src/platform/file-errors.js';
import { readTags } from '../../../src/tags/index.js';
import { audioBytes, bytesOf } from '../../support/audio.js';
import { command } from '../../support/command.js';
import { testSession } from '../../support/session.js';

const kind = (name: string, sure: boolean, change: (text: string) => FieldValue, field = 'title'): Kind => ({
  name,
  title: name,
  description: '',
  find({ tracks, propose }) {
    tracks.text(field).forEach((text, row) => propose(row, field, change(text), msg('test', '{name}', { name }), sure));
  },
});
const adding = (ending: string, sure = true): Kind =>
  kind(ending, sure, (text) => (text.includes(ending) ? text : text + ending));

async function open(...added: Kind[]) {
  const song = (title: string, track: number) => audioBytes('mp3', { title, track, artist: 'Ana', album: 'Day' });
  const session = await testSession({ files: { 'a/1.mp3': await song('Dawn', 1), 'a/2.mp3': await song('Noon', 2) } });
  await scanFolder(session);
  const { files } = session.host;
  return {
    session,
    files,
    library: session.library,
    find: (options?: TidyOptions) => findProposals(session, { added, only: added.map(({ name }) => name), ...options }),
    titleIn: async (path: string) => (await readTags(await files.open(path))).title,
  };
}

const lines = (review: Review) =>
  review.proposals().proposals.map(({ before, after, sure }) => `${before} > ${after}${sure ? '' : '?'}`);

describe('kinds', () => {
  it('go on from sure values, and give one change with all its reasons', async () => {
    const review = await (await open(adding('+'), adding('!'))).find({ query: 'dawn' });
    expect(lines(review)).toEqual(['Dawn > Dawn+!']);
    expect(review.proposals().proposals[0]!.reasons.map(({ message }) => message)).toEqual(['+', '!']);
  });

  it('never go on from an unsure value', async () => {
    const { find } = await open(adding('~', false), adding('!'));
    expect(lines(await find({ query: 'dawn' }))).toEqual(['Dawn > Dawn!']);
  });

  it('keep a sure change apart from the unsure one that follows it', async () => {
    const { find, titleIn } = await open(adding('!'), adding('~', false));
    const review = await find();
    expect(lines(review)).toEqual(['Dawn > Dawn!', 'Dawn! > Dawn!~?', 'Noon > Noon!', 'Noon! > Noon!~?']);
    review.tick({ items: [2] }, true);
    await review.apply();
    expect([await titleIn('a/1.mp3'), await titleIn('a/2.mp3')]).toEqual(['Dawn!', 'Noon!~']);
  });

  it('leave nothing where one takes back another', async () => {
    const { find } = await open(
      adding('!'),
      kind('back', true, (text) => text.replace('!', '')),
    );
    expect(lines(await find())).toEqual([]);
  });

  it('fail alone, and lose what they had proposed', async () => {
    const failing: Kind = {
      ...adding('+'),
      find: async (search) => (await adding('+').find(search), Promise.reject(new Error('No.'))),
    };
    const review = await (await open(failing, adding('!'))).find();
    expect(review.kinds()).toMatchObject([{ proposals: 0, failure: { message: 'No.' } }, { proposals: 2 }]);
    expect(lines(review)[0]).toBe('Dawn > Dawn!');
  });

  it('cannot propose what a field cannot hold, or be sure of a removal', async () => {
    const offer = { key: 'k', items: [1], subject: '', before: 'a', after: 'b', reason: msg('test', 'Why'), data: 0 };
    const removing: Kind = {
      ...adding('gone'),
      find: (search) => search.offer({ ...offer, sure: true, removes: true }),
    };
    const { find } = await open(
      kind('month', true, () => 44, 'month'),
      removing,
    );
    expect(lines(await find())).toEqual(['a > b?']);
  });

  it('can remark on what they cannot mend, for the tracks that were asked about', async () => {
    const reason = msg('test', 'Small');
    const remarking: Kind = {
      ...adding('r'),
      find: ({ remark }) => [1, 2].forEach((id) => remark({ items: [id], reason })),
    };
    const review = await (await open(remarking)).find({ query: 'noon' });
    expect([review.remarks(), lines(review)]).toEqual([[{ kind: 'r', items: [2], label: 'Day', reason }], []]);
  });

  it('stop when cancelled', async () => {
    await expect((await open(adding('!'))).find({ signal: AbortSignal.abort() })).rejects.toThrow(/abort/i);
  });
});

describe('applying', () => {
  it('is one batch, which writes tags, regroups albums, moves nothing, and is undone byte for byte', async () => {
    const { session, library, files, find } = await open(
      adding('!'),
      kind('album', true, () => 'Night', 'album'),
    );
    const before = await bytesOf(await files.open('a/1.mp3'));
    const history = session.changes.history().length;
    expect(await (await find()).apply()).toMatchObject({ applied: 4, tracks: 2, skipped: [] });
    expect(await readTags(await files.open('a/1.mp3'))).toMatchObject({ title: 'Dawn!', album: 'Night' });
    expect(library.albums().map((album) => album.get('album'))).toEqual(['Night']);
    expect([session.changes.history().length, lines(await find())]).toEqual([history + 1, []]);
    await session.changes.undo();
    expect(await bytesOf(await files.open('a/1.mp3'))).toEqual(before);
  });

  it('is one batch however many pieces it takes', async () => {
    const tracks = Array.from({ length: 1100 }, (_, n) => ({ title: 'Dawn', album: `Day ${n >> 5}` }));
    const session = await testSession({ tracks });
    const review = await findProposals(session, { added: [adding('!')], only: ['!'] });
    expect(await review.apply({}, { write: false })).toMatchObject({ applied: 1100, skipped: [] });
    expect([session.changes.history().length, session.library.ids('item', 'title:!').length]).toEqual([1, 1100]);
    await session.changes.undo();
    expect(session.library.ids('item', 'title:!')).toHaveLength(0);
  });

  it('takes edited values, checks them, and carries them over', async () => {
    const { find, library } = await open(kind('year', false, () => 1999, 'year'));
    const first = await find();
    const { id } = first.proposals().proposals[0]!;
    expect(() => first.edit(id, 'soon')).toThrow('whole number');
    expect(() => first.edit(id, '99999')).toThrow('9999');
    expect(first.edit(id, '2001')).toMatchObject({ after: '2001', ticked: true, edited: true });
    const second = await find();
    second.carryOver(first);
    await second.apply();
    expect(library.column('item', 'year', [1, 2])).toEqual([2001, 0]);
  });

  it('leaves a newer edit alone', async () => {
    const { session, find, titleIn } = await open(adding('!'));
    const review = await find();
    await command(session, 'modify -y -M dawn title=Mine');
    expect(await review.apply()).toMatchObject({ applied: 1, skipped: [{ code: 'field-changed', path: 'a/1.mp3' }] });
    expect([await titleIn('a/1.mp3'), await titleIn('a/2.mp3')]).toEqual(['Mine', 'Noon!']);
  });

  it('leaves out a file that has changed or gone, and its track', async () => {
    const { files, library, find, titleIn } = await open(adding('!'));
    const review = await find();
    await files.remove('a/1.mp3');
    await files.remove('a/2.mp3');
    await files.write('a/1.mp3', new Blob([(await audioBytes('mp3', { title: 'Theirs' })).slice()]), null);
    const { applied, skipped } = await review.apply();
    expect([applied, skipped.map(({ code }) => code).sort()]).toEqual([0, ['changed', 'missing']]);
    expect([await titleIn('a/1.mp3'), ...library.column('item', 'title', [1, 2])]).toEqual(['Theirs', 'Dawn', 'Noon']);
  });

  it('reports a file that cannot be written, and does the rest', async () => {
    const { files, find, titleIn } = await open(adding('!'));
    const write = files.write.bind(files);
    vi.spyOn(files, 'write').mockImplementation((path, ...rest) =>
      path === 'a/1.mp3' ? Promise.reject(fileError('denied', path)) : write(path, ...rest),
    );
    expect(await (await find()).apply()).toMatchObject({ applied: 1, outcome: { problems: [{ path: 'a/1.mp3' }] } });
    expect(await titleIn('a/2.mp3')).toBe('Noon!');
  });

  it('can leave the files alone', async () => {
    const { library, find, titleIn } = await open(adding('!'));
    await (await find()).apply({ ticked: true }, { write: false });
    expect([library.item(1)!.get('title'), await titleIn('a/1.mp3')]).toEqual(['Dawn!', 'Dawn']);
  });
});

describe('a rejected proposal', () => {
  it('stays away, whole or in part, through moves and scans, until it is brought back', async () => {
    const { session, library, files, find } = await open(adding('+'), adding('!'));
    const review = await find();
    const ids = await review.reject({ items: [1] });
    expect(lines(review)).toEqual(['Noon > Noon+!']);
    await files.move('a/1.mp3', 'a/one.mp3');
    await scanFolder(session);
    expect(lines(await find())).toEqual(['Noon > Noon+!']);
    expect(listRejections(library)).toMatchObject([{ path: 'a/one.mp3', before: 'Dawn', after: 'Dawn+!' }]);
    await bringBack(library, ids);
    expect(lines(await find())).toHaveLength(2);
  });

  it('takes along the unsure one that went on from it', async () => {
    const review = await (await open(adding('!'), adding('~', false))).find({ query: 'dawn' });
    await review.reject({ sure: true });
    expect(lines(review)).toEqual([]);
  });
});

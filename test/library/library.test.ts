import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createLibrary } from '../../src/hosts/memory/create-library.js';
import { testLibrary } from '../support/library.js';

const low = { album: 'Trust', albumartist: 'Low', artist: 'Low', year: 2002, genres: ['Slowcore', 'Rock'] };

async function withAlbum(config = 'directory: /music') {
  const library = await createLibrary({ config });
  const items = ['Canada', 'Tonight'].map((title, n) =>
    library.addItem({ ...low, title, track: n + 1, path: `/music/${n}.mp3` }),
  );
  return { library, first: items[0]!, album: library.addAlbum(items) };
}

describe('fields', () => {
  it('gives each value its type', async () => {
    const { library, first } = await withAlbum('plugins: types\ntypes: {rating: int, owned: bool}');
    library.update(first, {
      year: '1999',
      comp: 'yes',
      length: '3:05',
      rating: '4',
      owned: 'no',
      mood: 7,
      initial_key: 'Db minor',
    });
    const fields = ['year', 'comp', 'length', 'rating', 'owned', 'mood', 'initial_key', 'nothing'];
    expect(fields.map((field) => first.get(field))).toEqual([1999, true, 185, 4, false, '7', 'C#m', undefined]);
  });

  it('refuses a value of the wrong kind, naming the field, and changes nothing', async () => {
    const { library, first } = await withAlbum();
    expect(() => library.update(first, { title: 'New', year: 'soon' })).toThrow(
      'year must be a whole number, not "soon"',
    );
    expect(first.get('title')).toBe('Canada');
  });

  it('reads and writes a list by its older name', async () => {
    const { library, first } = await withAlbum();
    expect(first.get('genre')).toBe('Slowcore; Rock');
    library.update(first, { genre: 'Folk; Drone' });
    expect(first.get('genres')).toEqual(['Folk', 'Drone']);
  });

  it('keeps a path relative, and shows it whole', async () => {
    const { first } = await withAlbum();
    expect([first.path, first.get('path')]).toEqual(['0.mp3', '/music/0.mp3']);
  });

  it('keeps text as text, whatever SQL it looks like', async () => {
    const { library, first } = await withAlbum();
    const text = `'); DROP TABLE items; --"`;
    library.update(first, { title: text, [text]: text });
    expect([first.get('title'), first.get(text), library.items().length]).toEqual([text, text, 2]);
  });

  it('gives one row the values that its column has, through any edits', async () => {
    const library = await testLibrary([low, low, { title: 'Alone' }], 'directory: /music');
    const fields = ['title', 'genres', 'genre', 'mood', 'year', 'comp', 'path', 'rg_track_gain', 'artpath', 'filesize'];
    const values = fc.record(
      {
        album: fc.string({ unit: 'grapheme' }),
        genres: fc.array(fc.constantFrom('Rock', 'Pop', 'R&B')),
        mood: fc.option(fc.string()),
        year: fc.nat(3000),
        comp: fc.boolean(),
      },
      { requiredKeys: [] },
    );
    const rows = [
      ['item', 1],
      ['item', 3],
      ['album', 1],
    ] as const;
    fc.assert(
      fc.property(fc.constantFrom(...rows), values, ([kind, id], values) => {
        library.apply([library.editing(kind, id, values)].filter((change) => change !== undefined));
        for (const [kind, id] of rows) {
          const model = library[kind](id)!;
          expect(fields.map((field) => model.get(field))).toEqual(
            fields.map((field) => library.column(kind, field, [id])[0]),
          );
          expect(fields.map((field) => model.stored(field))).toEqual(
            fields.map((field) => library.column(kind, field, [id], { stored: true })[0]),
          );
        }
      }),
      { seed: 1, numRuns: 100 },
    );
  });
});

describe('albums', () => {
  it('passes its edits on to its tracks', async () => {
    const { library, album } = await withAlbum();
    library.update(album, { genres: ['Folk'], mood: 'calm' });
    expect(album.items().map((item) => [item.stored('genres'), item.stored('mood')])).toEqual(
      Array(2).fill([['Folk'], 'calm']),
    );
  });

  it('goes with its last track', async () => {
    const { library, album } = await withAlbum();
    const counts = album.items().map((item) => (library.remove(item), library.albums().length));
    expect(counts).toEqual([1, 0]);
  });

  it('takes its tracks with it, and their ids are not used again', async () => {
    const { library, album } = await withAlbum();
    library.remove(album);
    const reopened = await createLibrary({ database: library.export() });
    expect([reopened.items().length, reopened.addItem({}).id]).toEqual([0, 3]);
  });
});

describe('transactions', () => {
  const fail = () => {
    throw new Error('stop');
  };

  it('takes back inner levels when the outer one fails', async () => {
    const { library, first } = await withAlbum();
    const work = () => {
      library.transaction(() => library.update(first, { title: 'Changed', mood: 'odd' }));
      expect(library.items('title:Changed')).toHaveLength(1);
      fail();
    };
    expect(() => library.transaction(work)).toThrow('stop');
    expect([first.get('title'), first.get('mood'), library.items('title:Changed').length]).toEqual([
      'Canada',
      undefined,
      0,
    ]);
  });

  it('keeps the outer level when an inner failure is caught', async () => {
    const { library, first } = await withAlbum();
    library.transaction(() => {
      library.update(first, { title: 'Kept' });
      expect(() => library.transaction(() => (library.remove(first), fail()))).toThrow('stop');
    });
    expect(library.items('Kept').map(({ id }) => id)).toEqual([first.id]);
  });

  it('takes records back together with rows', async () => {
    const library = await testLibrary();
    const notes = library.records<number>('notes');
    notes.set('kept', 1);
    const work = () => (notes.set('kept', 2), notes.set('new', 3), notes.delete('kept'), fail());
    expect(() => library.transaction(work)).toThrow('stop');
    expect(notes.entries()).toEqual([['kept', 1]]);
  });

  it('tells listeners once, at the outermost level, and never of a rehearsal', async () => {
    const library = await testLibrary([low]);
    const heard: number[] = [];
    library.onChange((changes) => heard.push(changes.length));
    const retitle = (title: string) => [library.editing('item', 1, { title })!];
    library.transaction(() => ['A', 'B'].forEach((title) => library.apply(retitle(title))));
    expect(library.rehearse(retitle('C'), () => library.item(1)!.format('$title'))).toBe('C');
    expect([heard, library.item(1)!.format('$title')]).toEqual([[2], 'B']);
  });
});

it('says so when it is used after being closed', async () => {
  const { library, first } = await withAlbum();
  await library.close();
  expect(() => library.items()).toThrow('closed');
  expect(() => first.get('title')).toThrow('closed');
});

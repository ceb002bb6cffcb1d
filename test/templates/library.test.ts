import { describe, expect, test } from 'vitest';
import { NO_EXTENSIONS, type Extensions, type TemplateFunction } from '../../src/library/extensions.js';
import type { Values } from '../../src/library/fields.js';
import { testLibrary } from '../support/library.js';
import { testSession } from '../support/session.js';

const TIDE = { albumartist: 'Air Low', album: 'Tide' };
const withFunctions = (functions: Record<string, TemplateFunction>): Extensions => ({
  ...NO_EXTENSIONS,
  templateFunctions: new Map(Object.entries(functions)),
});

test.for<[Values, string, string]>([
  [{ rg_track_gain: 0.25, rg_album_gain: -0.75 }, '$rg_track_gain $rg_album_gain $rg_track_peak', '0.2 -0.8 0.0'],
  [{ samplerate: 44_100, length: 3725.9, bpm: 90 }, '$samplerate $length $bpm', '44kHz 62:05 90'],
  [{ composers: ['A', 'B'] }, '$composer|$album_id|$singleton|$initial_key', 'A; B||True|'],
  [{ artist: 'Tin' }, '$albumartist', 'Tin'],
  [TIDE, '$artist $albumtotal', 'Air Low 0'],
])('%j shows %j as %j', async ([values, template, expected]) => {
  expect((await testLibrary([values])).item(1)!.format(template)).toBe(expected);
});

test("in a path the album's values win, and hold no separator", async () => {
  const library = await testLibrary([{ ...TIDE, title: 'C:/a/b', mood: 'own' }], 'path_sep_replace: $&');
  library.apply([library.editing('album', 1, { album: 'Ebb', mood: 'shared' })!]);
  const template = '$album $mood $title';
  expect(library.templates.format('item', 1, template)).toBe('Tide own C:/a/b');
  expect(library.templates.format('item', 1, template, { forPath: true })).toBe('Ebb shared C_$&a$&b');
});

describe('%aunique', () => {
  async function albums(template: string, ...rows: Values[]) {
    const library = await testLibrary();
    for (const values of rows) library.apply([library.adding('album', { ...TIDE, ...values })]);
    const all = library.templates.formatMany(
      'album',
      rows.map((_, n) => n + 1),
      template,
    );
    expect(rows.map((_, n) => library.album(n + 1)!.format(template))).toEqual(all);
    return all;
  }

  test('uses the first field that tells all the rivals apart', async () => {
    const rows = [{ year: 1990, label: 'A/B' }, { year: 1990 }, { year: 1991, label: 'C' }, { album: 'Ebb' }];
    expect(await albums('%aunique{}', ...rows)).toEqual([' [A_B]', '', ' [C]', '']);
  });

  test('falls back on ids, and takes its settings from its arguments', async () => {
    expect(await albums('%aunique{}', {}, {})).toEqual([' [1]', ' [2]']);
    const rows = [{ shelf: 'attic' }, { album: 'Ebb', shelf: 'hall' }];
    expect(await albums('%aunique{albumartist,shelf,}', ...rows)).toEqual([' attic', ' hall']);
  });

  test('follows an edit', async () => {
    const library = await testLibrary([
      { ...TIDE, year: 1990 },
      { ...TIDE, album: 'Ebb', year: 1991 },
    ]);
    expect(library.item(1)!.format('%aunique{}')).toBe('');
    library.apply(library.editingAlbum(2, { album: 'Tide' }));
    expect(library.item(1)!.format('%aunique{}')).toBe(' [1990]');
  });
});

test('%sunique looks at singletons alone', async () => {
  const song = { artist: 'Tin', title: 'Wick' };
  const { templates } = await testLibrary([
    { ...song, year: 1990 },
    { ...song, year: 1991 },
    { ...song, ...TIDE, year: 1990 },
  ]);
  expect(templates.formatMany('item', [1, 2, 3], '%sunique{}')).toEqual([' [1990]', ' [1991]', '']);
});

describe("plugins' functions", () => {
  const tracks = ['ab', 'ac', 'bad'].map((title) => ({ ...TIDE, title }));

  test('a pure one is called once for each distinct input', async () => {
    const seen: string[] = [];
    const note = { pure: true, call: ([text]: readonly string[]) => String(seen.push(text!)) };
    const { templates } = await testLibrary(tracks, '', withFunctions({ note }));
    expect(templates.formatMany('item', [1, 2, 3], '%note{$album}%note{%left{$title,1}}')).toEqual(['12', '12', '13']);
    expect(seen).toEqual(['Tide', 'a', 'b']);
  });

  test('one may format in turn, and its failure spoils only its row', async () => {
    const shout: TemplateFunction = {
      call(_, model) {
        if (model!.get('title') === 'bad') throw new Error('no');
        return model!.format('%upper{$title}');
      },
    };
    const { templates } = await testLibrary(tracks, '', withFunctions({ shout }));
    const [first, second, third] = templates.tryFormatMany('item', [1, 2, 3], '%asciify{%shout{}}!');
    expect([first, second, (third as Error).message]).toEqual(['AB!', 'AC!', 'no']);
  });

  test('%match and %solo follow the library', async () => {
    const rows = [
      { ...TIDE, year: 1990 },
      { ...TIDE, album: 'Ebb' },
      { albumartist: 'Tin', album: 'Wick' },
      { title: 'x' },
    ];
    const { library } = await testSession({ config: 'plugins: conditions', tracks: rows });
    const show = () => library.templates.formatMany('item', [1, 2, 3, 4], '%match{year:1990 $, wick,y,n}%solo{}');
    expect(show()).toEqual(['yFalse', 'nFalse', 'yTrue', 'nTrue']);
    library.apply(library.editingAlbum(2, { albumartist: 'Tin', year: 1990 }));
    expect(show()).toEqual(['yTrue', 'yFalse', 'yFalse', 'nTrue']);
    expect(library.item(1)!.format('%solo{nosuch}')).toContain('albums have no field nosuch');
  });
});

test.for([
  ['$title %upper{a', 'error', '%upper{', 'no closing brace'],
  ['é ${title', 'error', '${', 'no closing brace'],
  ['%upper{a,b}', 'error', '%upper{a,b}', 'takes 1 argument, not 2'],
  ['%if{a}', 'error', '%if{a}', 'at least 2'],
  ['🎵 $titel', 'warning', '$titel', 'Did you mean title?'],
  ['$track_$title', 'warning', '$track_', 'Write ${track}_'],
  ['%uper{$title}', 'warning', '%uper', 'Did you mean upper?'],
  ['a}$title', 'warning', '}', 'closes nothing'],
])('%j has one mistake', async ([template, severity, marked, message]) => {
  const found = (await testLibrary()).templates.check('item', template!);
  expect(found.map((one) => [one.severity, template!.slice(one.from, one.to), one.message])).toEqual([
    [severity, marked, expect.stringContaining(message!)],
  ]);
});

test('the fields that a template uses', async () => {
  const { templates } = await testLibrary();
  const used = templates.fieldsUsed('$a %ifdef{b,${c},d} %aunique{e f,g,()} $$h $a');
  expect(used.sort()).toEqual(['a', 'b', 'c', 'e', 'f', 'g']);
});

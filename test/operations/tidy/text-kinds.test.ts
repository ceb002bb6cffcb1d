import { describe, expect, it } from 'vitest';
import { englishOf } from '../../../src/i18n/message.js';
import type { Values } from '../../../src/library/fields.js';
import { previewMoves } from '../../../src/operations/organize/moves.js';
import { findProposals } from '../../../src/operations/tidy/find.js';
import type { TidyOptions } from '../../../src/operations/tidy/views.js';
import { testSession } from '../../support/session.js';
import { misread } from '../../text/misread.js';

let made = 0;

/** An album in a folder of its own. */
function album(values: Values, titles: readonly string[] = ['Salt', 'Cedar Road', 'Low Tide']): Values[] {
  const folder = `f${++made}`;
  return titles.map((title, n) => ({ path: `${folder}/${n}.mp3`, album: `Album ${made}`, title, ...values }));
}

const albums = (count: number, values: Values): Values[] => Array.from({ length: count }, () => album(values)).flat();

/** Each distinct proposal, with `?` if it is unsure. */
async function proposed(tracks: Values[], options: TidyOptions): Promise<string[]> {
  const review = await findProposals(await testSession({ tracks }), options);
  expect(review.kinds().filter(({ failure }) => failure)).toEqual([]);
  const { proposals } = review.proposals({}, { limit: 1000 });
  const lines = proposals.map(
    ({ before, after, sure }) => `${englishOf(before)} > ${englishOf(after)}${sure ? '' : '?'}`,
  );
  return [...new Set(lines)].sort();
}

describe('encoding', () => {
  const only = ['encoding'];
  const russian = (text: string): string => misread(text, 'windows-1251');
  const after = (lines: string[]): string[] => lines.map((line) => line.split(' > ')[1]!).sort();

  it('mends lists, and the further tags of a garbled track', async () => {
    const values = { artist: russian('Трамвай'), genres: [russian('Рок'), 'Pop'], lyrics: russian('Идёт снег') };
    expect(after(await proposed(album(values), { only }))).toEqual(['Идёт снег', 'Рок; Pop', 'Трамвай']);
  });

  it("is sure of a doubtful word that is in a file's name", async () => {
    const title = misread('Večer', 'windows-1250');
    expect(after(await proposed([{ title, path: 'a.mp3' }], { only }))).not.toContain('Večer');
    expect(after(await proposed([{ title, path: 'Večer.mp3' }], { only }))).toEqual(['Večer']);
  });

  it('leaves western albums alone in a library that is mostly garbled', async () => {
    const tracks = [...albums(3, { artist: russian('Трамвай') }), ...album({ artist: 'Þóra' }, ['É', 'À côté', 'Ça'])];
    expect(after(await proposed(tracks, { only }))).toEqual(['Трамвай']);
  });

  it('reads the chosen tracks in the chosen code page', async () => {
    const tracks = [{ title: 'ß' }, { title: 'Été' }, { title: 'Юг' }];
    expect(await proposed(tracks, { codePage: 'cp1251', among: [1, 3] })).toEqual(['ß > Я']);
    await expect(proposed(tracks, { codePage: '9' })).rejects.toThrow('no code page "9"');
  });

  it('holds a garbled track back from a move, until the proposal is rejected', async () => {
    const session = await testSession({
      tracks: album({ artist: 'Mötley Möwe' }, [russian('Последний снег'), 'Salt']),
    });
    const context = { library: session.library, files: session.host.files };
    const outcomes = (holdGarbled?: boolean) =>
      previewMoves(context, [1, 2], { holdGarbled }).moves.map((move) => move.reasonMessage?.code ?? move.status);
    expect(outcomes()).toEqual(['garbled', 'moves']);
    expect(outcomes(false)).toEqual(['moves', 'moves']);
    await (await findProposals(session, { only })).reject({});
    expect(outcomes()).toEqual(['moves', 'moves']);
  });
});

it('takes junk out of each field that names a track', async () => {
  const tracks = [
    { title: 'Salt (Official Video)', artist: 'Ann Lee - Topic', album: 'Low  Tide', genres: ['Rock ', 'Rock'] },
    { title: 'Amazon.com', artist: 'will.i.am', albumartist: 'AnnLeeVEVO', comments: 'Visit https://ann.bandcamp.com' },
    { title: 'Cedar', genres: ['www.site.example'], comments: 'Downloaded from site.com' },
  ];
  expect(await proposed(tracks, { only: ['junk'] })).toEqual([
    'Ann Lee - Topic > Ann Lee',
    'AnnLeeVEVO > AnnLee?',
    'Downloaded from site.com > ?',
    'Low  Tide > Low Tide',
    'Rock ; Rock > Rock',
    'Salt (Official Video) > Salt',
    'www.site.example > ',
  ]);
});

describe('spelling', () => {
  const only = ['spelling'];

  it.each<[Record<string, number>, string[]]>([
    [{ 'The Owls': 3, 'Owls, The': 1, 'THE OWLS': 1 }, ['Owls, The > The Owls', 'THE OWLS > The Owls']],
    [{ 'Zoë Fox': 2, 'Zoe Fox': 1 }, ['Zoe Fox > Zoë Fox']],
    [{ 'Zoë Fox': 1, 'Zoe Fox': 3 }, ['Zoe Fox > Zoë Fox?']],
    [{ 'Zoë Fox': 1, 'Zoe\u0308 Fox': 3 }, ['Zoe\u0308 Fox > Zoë Fox']],
    [{ 'ANN LEE': 4, 'Ann Lee': 1 }, ['Ann Lee > ANN LEE?']],
    [{ 'k.d. long': 3, 'K.D. Long': 1 }, ['K.D. Long > k.d. long']],
    [{ 'k.d. long': 1, 'K.D. Long': 1 }, ['K.D. Long > k.d. long?']],
    [{ 'The Lantern': 5, Lantern: 1 }, ['Lantern > The Lantern?']],
    [{ 'Ann Lee': 5, 'Ann Leigh': 1, 'Unknown Artist': 3, 'unknown artist': 1 }, []],
  ])('of artists with the albums %j', async (counts, lines) => {
    const tracks = Object.entries(counts).flatMap(([artist, count]) => albums(count, { artist }));
    expect(await proposed(tracks, { only })).toEqual(lines);
  });

  it('counts album artists with artists, and keeps apart those whom MusicBrainz does', async () => {
    const tracks = [
      ...albums(2, { artist: 'Guest', albumartist: 'Fox & Owl' }),
      ...album({ artist: 'Fox and Owl' }),
      ...albums(3, { artist: 'Maná', mb_artistid: 'a' }),
      ...album({ artist: 'Mana', mb_artistid: 'b' }),
    ];
    expect(await proposed(tracks, { only })).toEqual(['Fox and Owl > Fox & Owl']);
  });

  it("joins an album's spellings, but not two artists' albums", async () => {
    const own = album({ artist: 'Ann', album: 'Low Tide' }, ['A', 'B', 'C', 'D']);
    const tracks = [...own.slice(1), { ...own[0], album: 'Low tide' }, ...album({ artist: 'Bo', album: 'LOW TIDE' })];
    expect(await proposed(tracks, { only })).toEqual(['Low tide > Low Tide']);
  });

  it('respells one genre of several', async () => {
    const tracks = [...albums(2, { genres: ['Hip-Hop'] }), ...album({ genres: ['Jazz', 'hip hop'] })];
    expect(await proposed(tracks, { only })).toEqual(['Jazz; hip hop > Jazz; Hip-Hop']);
  });

  it("does not let files' names outvote a tag", async () => {
    const untagged = [1, 2, 3, 4].flatMap((n) =>
      ['Salt', 'Cedar'].map((title, track) => ({ path: `Zoë Fox/Tide ${n}/0${track + 1} ${title}.mp3` })),
    );
    const lines = await proposed([...untagged, ...album({ artist: 'Zoe Fox' })], {});
    expect(lines).not.toContain('Zoe Fox > Zoë Fox');
  });
});

describe('case', () => {
  const only = ['case'];

  it('is never sure, and follows the language of the album', async () => {
    const tracks = [
      ...album({ artist: 'the owls' }, ['part ii (the end)', 'salt']),
      ...album({ artist: 'k.d. long' }, ['LA FIN DE LA NUIT', 'SEL GRIS']),
    ];
    expect(await proposed(tracks, { only })).toEqual([
      'LA FIN DE LA NUIT > La fin de la nuit?',
      'SEL GRIS > Sel gris?',
      'part ii (the end) > Part II (The End)?',
      'salt > Salt?',
      'the owls > The Owls?',
    ]);
  });

  it('leaves a well-kept library alone', async () => {
    const tracks = [
      ...album({ artist: 'dead0wl' }, [
        'Turn On the Light',
        'SALT.',
        'Low Tide (live version)',
        'iOwl',
        'A Song with You',
      ]),
      ...album({ artist: 'MGTM' }, [
        'La fin de la nuit',
        'Последний снег',
        'Ein Lied für dich',
        '夜の drive',
        'Tu es mon love',
      ]),
      ...album({ artist: 'ann lee', mb_trackid: 'a' }, ['low tide', 'the end']),
    ];
    expect(await proposed(tracks, { only })).toEqual([]);
  });

  it("mends a stray style, but not the library's own", async () => {
    const titles = (form: string): string[] => Array.from({ length: 12 }, (_, n) => `${form} ${n}`);
    const stray = album({}, ['The end of the road']);
    expect(await proposed([...album({}, titles('Out Of The Blue')), ...stray], { only })).toEqual([
      'The end of the road > The End of the Road?',
    ]);
    expect(await proposed([...album({}, titles('Out of the blue')), ...stray], { only })).toEqual([]);
  });
});

import { describe, expect, it } from 'vitest';
import type { Values } from '../../../src/library/fields.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import { findProposals } from '../../../src/operations/tidy/find.js';
import type { TidyOptions } from '../../../src/operations/tidy/views.js';
import { audioBytes } from '../../support/audio.js';
import { testSession } from '../../support/session.js';

const OURS = { only: ['placeholders', 'gaps', 'names'] };

async function open(tracks: Record<string, Values>) {
  const made = Object.entries(tracks).map(
    async ([path, tags]) => [`${path}.mp3`, await audioBytes('mp3', tags)] as const,
  );
  const session = await testSession({ files: Object.fromEntries(await Promise.all(made)) });
  await scanFolder(session);
  const lines = async (options: TidyOptions = OURS) =>
    (await findProposals(session, options))
      .proposals()
      .proposals.map(({ field, after, sure }) => `${field}=${after}${sure ? '' : '?'}`)
      .sort();
  return { session, lines, apply: async () => (await findProposals(session, OURS)).apply() };
}
const proposed = async (tracks: Record<string, Values>) => (await open(tracks)).lines();

const DAY = { artist: 'AC/ID', album: 'Day', year: 1999 };
/** An album that lacks its second track. */
const around = (folder: string) => ({
  [`${folder}/01 Dawn`]: { ...DAY, title: 'Dawn', track: 1 },
  [`${folder}/03 Dusk`]: { ...DAY, title: 'Dusk', track: 3 },
});

describe('names', () => {
  it('makes an album of untagged files, in one run', async () => {
    const { session, lines, apply } = await open({
      'Ann/Day (1999)/CD1/01 Dawn': {},
      'Ann/Day (1999)/CD2/01 Noon': {},
    });
    await apply();
    const format = '$artist/$album/$year/$disc/$track/$title';
    expect(session.library.items().map((item) => item.format(format))).toEqual([
      'Ann/Day/1999/01/01/Dawn',
      'Ann/Day/1999/02/01/Noon',
    ]);
    expect([await lines(), session.library.count('album')]).toEqual([[], 1]);
  });

  it('takes no placeholder back from a file that is called after it', async () => {
    expect(await proposed({ 'Ann/Day/01 N_A': { ...DAY, title: 'N/A', track: 1 } })).toEqual([]);
  });

  it('points out a folder whose titles are nowhere', async () => {
    const { session } = await open({ 'rip/01 Track 1': { title: 'Track 1' }, 'rip/02': {}, 'Ann/Day/01 Dawn': {} });
    const remarks = (await findProposals(session, OURS)).remarks();
    expect(remarks.map(({ label, items }) => [label, items.length])).toEqual([['rip/01 Track 1.mp3', 2]]);
  });

  it('replaces no tag', async () => {
    expect(await proposed({ 'Ann/Night/07 Other': { ...DAY, title: 'Dawn', track: 1 } })).toEqual([]);
  });

  it('reads by a pattern, for the tracks that were asked about', async () => {
    const { lines } = await open({ 'Folk/Dawn by Ann': { title: 'Old' }, 'Rock/Noon by Bo': {} });
    expect(await lines({ pattern: '$genre/$title by $artist', query: 'title:Old' })).toEqual([
      'artist=Ann',
      'genres=Folk',
      'title=Dawn',
    ]);
    await expect(lines({ pattern: '$titel' })).rejects.toThrow('Did you mean title?');
    await expect(lines({ pattern: '$bitrate' })).rejects.toThrow('cannot be edited');
  });
});

describe('placeholders', () => {
  it('takes the album’s spelling before the path’s', async () => {
    const noon = { ...DAY, title: 'Track 02', artist: 'Unknown Artist', track: 2 };
    expect(await proposed({ ...around('ACID/Day'), 'ACID/Day/02 Noon': noon })).toEqual(['artist=AC/ID', 'title=Noon']);
  });

  it('stay where nothing is better', async () => {
    const tags = { title: 'Track 1', artist: 'Unknown Artist', album: 'Unknown Album' };
    expect(await proposed({ 'rips/3fa9c2/Track 1': tags })).toEqual(['track=1']);
  });

  it.each([
    ['02 Noon', '02 Noon', ['title=Noon']],
    ['2. Noon', '2. Noon', ['title=Noon?']],
    ['99 Lanterns', '99 Lanterns', []],
    ['Noon - Again', 'Noon - Again', []],
    ['02 Noon', 'Untitled', ['title=Noon?']],
    ['02 Untitled', 'Untitled', []],
  ])('of the file %s with the title %s', async (name, title, expected) => {
    expect(await proposed({ ...around('x'), [`x/${name}`]: { ...DAY, title, track: 2 } })).toEqual(expected);
  });
});

describe('gaps', () => {
  it('bring a stray track into its album', async () => {
    const { session, lines, apply } = await open({
      ...around('rips/3fa9c2'),
      'rips/3fa9c2/02 Noon': { title: 'Noon', artist: 'AC/ID' },
    });
    expect(await lines()).toEqual(['album=Day', 'track=2', 'year=1999']);
    await apply();
    expect(session.library.items().map((item) => item.stored('album_id'))).toEqual([1, 1, 1]);
  });

  it('leave a stranger, and a second copy, out of it', async () => {
    const beside = {
      'Music/02 Noon': { title: 'Noon', artist: 'Bo', track: 2 },
      'Music/Dawn': { title: 'Dawn', artist: 'AC/ID', track: 1 },
    };
    expect(await proposed({ ...around('Music'), ...beside })).toEqual([]);
  });

  it('give the one number that is missing', async () => {
    expect(await proposed({ ...around('x'), 'x/Noon': { ...DAY, title: 'Noon' } })).toEqual(['track=2']);
  });

  it('give way to an artist in the file’s name', async () => {
    const noon = { album: 'Day', year: 1999, title: 'Noon', track: 2 };
    expect(await proposed({ ...around('x'), 'x/02 Bo - Noon': noon })).toEqual(['artist=Bo']);
  });

  it('are unsure of what one track alone has, and silent where tracks differ', async () => {
    const track = (n: number, more: Values) => ({ artist: 'Ann', album: 'Day', title: `Song ${n}`, track: n, ...more });
    const tracks = {
      'x/1': track(1, { year: 1999, genres: ['Folk'] }),
      'x/2': track(2, { year: 2001 }),
      'x/3': track(3, {}),
    };
    expect(await proposed(tracks)).toEqual(['genres=Folk?', 'genres=Folk?']);
  });
});

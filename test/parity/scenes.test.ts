// Each scene is played through the app's services and through the command. Both must leave the same rows and files,
// and each scene says what is right, so that two wrong answers cannot agree.
import { readFileSync, renameSync, rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { writeTags, type TagChanges } from '../../src/tags/index.js';
import { audioBytes, bytesOf, coverImage } from '../support/audio.js';
import { throughApp } from './app.js';
import { throughCommand } from './command.js';
import { stateOf, type FrontEnd } from './front-end.js';

/** Two albums, one of them on two discs and with no album artist, and a loose track. */
async function scanned(front: FrontEnd) {
  const { home } = front;
  await home.addAlbum('music/day', 'Day', ['Dawn', 'Noon', 'Dusk'], { year: 1999, genres: ['Folk'] });
  home.write('music/day/cover.png', coverImage());
  home.write('music/day/1.lrc', '[00:00.00] la');
  for (const disc of [1, 2]) {
    const tags = { artist: 'Bo', albumartist: null, disc };
    await home.addAlbum(`music/night/CD${disc}`, 'Night', [`Moon ${disc}`, `Star ${disc}`], tags, 'flac');
  }
  home.write('music/loose.ogg', await audioBytes('ogg', { artist: 'Cy', title: 'Alone' }));
  await front.scan();
}

async function retag({ home }: FrontEnd, path: string, tags: TagChanges) {
  home.write(path, await bytesOf(await writeTags(new Blob([readFileSync(home.path(path))]), tags)));
}

const show = (front: FrontEnd, template: string) =>
  front.read((items) => items.map((item) => item.format(template).replace(/^.*\/music\//, '')));

/** Each album's own row, with its number of tracks. */
const albums = (front: FrontEnd, template = '$albumartist - $album') =>
  front.read((items, count) => {
    const all = new Map(items.flatMap((item) => item.album() ?? []).map((album) => [album.id, album]));
    expect(count, 'no album is without tracks').toBe(all.size);
    return [...all.values()].map((album) => `${album.format(template)} (${album.items().length})`).sort();
  });

const SCENES: Record<string, (front: FrontEnd) => Promise<void>> = {
  async 'a first scan joins discs and guesses an album artist'(front) {
    expect(await albums(front)).toEqual(['Ana - Day (3)', 'Bo - Night (4)']);
  },

  async 'a scan follows a renamed folder, a retagged album and a deleted file'(front) {
    await front.edit('album:Night', { rating: '5' }, { write: false });
    renameSync(front.home.path('music/night'), front.home.path('music/late'));
    for (const n of [1, 2]) await retag(front, `music/day/${n}.mp3`, { year: 2001 });
    rmSync(front.home.path('music/day/3.mp3'));
    await front.scan();
    expect(await albums(front, '$album $year')).toEqual(['Day 2001 (2)', 'Night 0000 (4)']);
    expect(await show(front, '$path %ifdef{rating}')).toContain('late/CD2/1.flac 5');
  },

  async 'an album follows what all its tracks are given'(front) {
    await front.edit('album:Day', { album: 'Daylight', year: '2005' });
    expect(await albums(front, '$album $year')).toEqual(['Daylight 2005 (3)', 'Night 0000 (4)']);
  },

  async "an album's edit reaches its tracks"(front) {
    await front.edit('Night', { albumartist: 'Bo Band', genres: 'Jazz; Soul' }, { albums: true });
    expect(await show(front, '$albumartist $genres')).toContain('Bo Band Jazz; Soul');
  },

  async 'a track that is given another album leaves for it'(front) {
    await front.edit('title:Dusk', { album: 'Evening' });
    await front.edit('title:Alone', { album: 'Day', albumartist: 'Ana' });
    expect(await albums(front)).toEqual(['Ana - Day (3)', 'Ana - Evening (1)', 'Bo - Night (4)']);
  },

  async 'an edit that makes no sense is refused'(front) {
    const before = await stateOf(front);
    await expect(front.edit('Dawn', { title: 'Morning', month: '44' })).rejects.toThrow(/month.*12/);
    await expect(front.edit('Dawn', { album_id: '77' })).rejects.toThrow(/album_id|77/);
    await expect(front.edit('Dawn', { year: 'soon' })).rejects.toThrow(/year/);
    expect(await stateOf(front)).toEqual(before);
  },

  async 'organizing takes covers and lyrics along'(front) {
    await front.organize();
    expect(Object.keys(front.home.tree('music/Ana/Day')).sort()).toEqual([
      '01 Dawn.lrc',
      '01 Dawn.mp3',
      '02 Noon.mp3',
      '03 Dusk.mp3',
      'cover.png',
    ]);
  },

  async 'a removed track stays out of the next scan, and a trashed album takes its row along'(front) {
    await front.remove('title:Alone');
    await front.remove('album:Night', { trash: true });
    await front.scan();
    expect(await show(front, '$title')).toEqual(['Dawn', 'Noon', 'Dusk']);
    expect(await albums(front)).toEqual(['Ana - Day (3)']);
  },

  async 'an import is the album that a scan would have made'(front) {
    await front.home.addAlbum('new/mix', 'Mix', ['One', 'Two'], { artist: 'Di', albumartist: null, year: 2010 });
    await front.import('new');
    await front.scan();
    expect(await albums(front)).toEqual(['Ana - Day (3)', 'Bo - Night (4)', 'Di - Mix (2)']);
  },

  async 'undo takes back an edit, a move and a removal'(front) {
    const before = await stateOf(front);
    await front.edit('title:Dusk', { album: 'Evening' });
    await front.organize();
    await front.remove('album:Day', { trash: true });
    for (let n = 0; n < 3; n++) await front.undo();
    expect(await stateOf(front)).toEqual(before);
  },

  async 'the findings are the same'(front) {
    const { home } = front;
    home.write('music/copy.ogg', readFileSync(home.path('music/loose.ogg')));
    home.write('music/broken.mp3', 'no audio');
    await retag(front, 'music/day/3.mp3', { track: 5, title: null });
    await front.scan().catch(({ message }) => expect(message).toContain('broken.mp3'));
    await front.organize().catch(({ message }) => expect(message).toMatch(/title/));
    expect(await front.findings()).toEqual({
      'no-title-or-artist': 1,
      'no-year': 6,
      'no-genre': 6,
      'no-cover': 1,
      'incomplete-albums': 1,
      duplicates: 1,
      'misplaced-files': 3,
      'unreadable-files': 1,
    });
  },

  async 'a backup brings back the rows and their history'(front) {
    await front.edit('Dawn', { mood: 'calm' }, { write: false });
    await front.backUp('backup.zip');
    await front.remove('album:Day');
    await front.restore('backup.zip');
    expect(await show(front, '$title %ifdef{mood}')).toContain('Dawn calm');
    await front.undo();
    expect(await show(front, '$title %ifdef{mood}')).toContain('Dawn ');
  },
};

it.each(Object.keys(SCENES))('%s', async (name) => {
  const ends = [];
  for (const open of [throughApp, throughCommand]) {
    const front = await open('');
    await scanned(front);
    await SCENES[name]!(front);
    ends.push(await stateOf(front));
  }
  expect(ends[1]).toEqual(ends[0]);
});

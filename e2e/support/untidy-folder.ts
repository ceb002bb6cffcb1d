import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { TagChanges } from '../../src/tags/index.js';
import { audioBytes, coverImage, type AudioFormat } from '../../test/support/audio.js';
import type { MusicFolder } from './music-folder.js';

const EXTENSIONS: Partial<Record<AudioFormat, string>> = { aac: 'm4a' };

const padded = (number: number): string => String(number).padStart(2, '0');

/** Russian text as a program shows it that takes its Windows-1251 bytes for Latin-1. */
const garbled = (text: string): string =>
  text.replace(/[А-я]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) - 0x410 + 0xc0));

/** Writes one track, and gives its path. */
export async function writeTrack(
  music: MusicFolder,
  stem: string,
  format: AudioFormat,
  tags: TagChanges = {},
): Promise<string> {
  const path = `${stem}.${EXTENSIONS[format] ?? format}`;
  music.write(path, await audioBytes(format, tags));
  return path;
}

async function writeAlbum(
  music: MusicFolder,
  folder: string,
  format: AudioFormat,
  titles: readonly string[],
  tagsOf: (title: string, track: number) => TagChanges,
): Promise<string[]> {
  const paths: string[] = [];
  for (const [index, title] of titles.entries())
    paths.push(await writeTrack(music, `${folder}/${padded(index + 1)} - ${title}`, format, tagsOf(title, index + 1)));
  return paths;
}

/** Four tracks with no tags, in `Nora Vale/Tin Roofs (1998)`. */
export const writeUntagged = (music: MusicFolder): Promise<string[]> =>
  writeAlbum(music, 'Nora Vale/Tin Roofs (1998)', 'flac', ['Slate', 'Stand by Me', 'Gutter Song', 'Attic'], () => ({}));

/** Three tracks whose tags are in the wrong code page. */
const writeGarbled = (music: MusicFolder): Promise<string[]> =>
  writeAlbum(music, 'Abroad/Зимний сад', 'mp3', ['Старый дом', 'Долгая дорога', 'Новый день'], (title, track) => ({
    title: garbled(title),
    artist: garbled('Зимний сад'),
    album: garbled('Песни у окна'),
    track,
  }));

/** One album as FLAC, and again as MP3. */
export async function writeCopies(music: MusicFolder): Promise<{ lossless: string[]; lossy: string[] }> {
  const titles = ['Thaw', 'Meltwater', 'First Green'];
  const tagsOf = (title: string, track: number): TagChanges => ({
    title,
    track,
    artist: 'Fen Light',
    albumartist: 'Fen Light',
    album: 'Spring Tide',
    year: 2019,
  });
  return {
    lossless: await writeAlbum(music, 'Lossless/Fen Light - Spring Tide', 'flac', titles, tagsOf),
    lossy: await writeAlbum(music, 'Old/player backup/Spring Tide', 'mp3', titles, tagsOf),
  };
}

/** A folder as years of downloads and rips leave one: each kind of fault that Tidy mends, with playlists into it. */
export async function writeUntidyFolder(music: MusicFolder): Promise<void> {
  const untagged = await writeUntagged(music);
  music.write('Nora Vale/Tin Roofs (1998)/folder.png', coverImage(1, 600));
  const russian = await writeGarbled(music);
  const { lossy } = await writeCopies(music);

  for (const [index, title] of ['cold_start', 'idle_hands', 'last_orders'].entries())
    await writeTrack(
      music,
      `Downloads/grey_heron-sketches-2006-xyz/${padded(index + 1)}-grey_heron-${title}-xyz`,
      'mp3',
    );
  await writeTrack(music, 'Downloads/Ola Brink - Paper Boats (Official Video) [k9J8h7G6f5D]', 'opus');

  await writeAlbum(music, 'Sam Okoro/Kiln', 'mp3', ['Clay', 'Glaze', 'Ember'], (_, track) => ({
    title: `Track ${padded(track)}`,
    artist: 'Unknown Artist',
    album: 'Kiln',
    track,
  }));

  const pilots = { artist: 'The Harbour Pilots', genres: ['Rock'] };
  const soundings = await writeAlbum(
    music,
    'Rock/pilots - soundings',
    'mp3',
    ['Fathom', 'Lead Line', 'Shoal', 'Ebb', 'Slack Water'],
    (title, track) => ({
      ...pilots,
      album: 'Soundings',
      track,
      title: track === 2 ? ' Lead  Line ' : title,
      ...(track !== 4 && { year: 1993 }),
    }),
  );
  await writeAlbum(music, 'Rock/beacons', 'aac', ['Red Light', 'Green Light'], (title, track) => ({
    ...pilots,
    artist: 'the harbour pilots',
    albumartist: pilots.artist,
    album: 'Beacons',
    year: 1996,
    title,
    track,
  }));
  await writeAlbum(music, 'Rock/LOUD', 'ogg', ['PART II (LIVE AT THE BBC)', 'THE END OF THE PIER'], (title, track) => ({
    artist: 'Rust Belt',
    album: 'Foundry',
    year: 1985,
    title,
    track,
  }));

  const chosen = [untagged[1]!, soundings[1]!, lossy[0]!];
  music.write('Lists/drive.m3u8', `#EXTM3U\n${[...chosen, russian[0]!].map((path) => `../${path}\n`).join('')}`);
  music.write('best.m3u', chosen.map((path) => `${path.replaceAll('/', '\\')}\r\n`).join(''));
  music.write('Rock/pilots - soundings/album.m3u', soundings.map((path) => `${basename(path)}\n`).join(''));
  music.write('Rock/pilots - soundings/rip.log', 'No errors\r\n');
  music.write('Downloads/unfinished.mp3', '');
}

/** A digest of each file's bytes, by its path. */
export const digestsOf = (music: MusicFolder): Record<string, string> =>
  Object.fromEntries(
    music.files().map((path) => [
      path,
      createHash('sha256')
        .update(readFileSync(music.path(path)))
        .digest('hex'),
    ]),
  );

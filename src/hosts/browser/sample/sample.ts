import type { FileSystem } from '../../../platform/file-system.js';
import { extension } from '../../../util/path.js';
import type { Watch } from '../../../util/progress.js';
import { blobOf } from '../../../tags/binary/source.js';
import { writeTags, type Tags } from '../../../tags/index.js';
import { ALBUMS, STRAYS, type SampleAlbum } from './catalogue.js';
import { drawCover } from './cover.js';
import { createInstruments, type TuneFormat } from './tunes.js';

const COVER_SIZE = 600;

interface SampleTrack {
  path: string;
  tags: Tags;
  cover?: Uint8Array;
}

function tracksOf({ folder, name, tags, discs }: SampleAlbum, files: FileSystem): SampleTrack[] {
  return discs.flatMap((titles, discIndex) =>
    titles.flatMap((entry, index) => {
      if (!entry) return [];
      const [title = '', artist = String(tags.artist)] = entry.split(': ').reverse();
      const [track, disc] = [index + 1, discIndex + 1];
      const file = name.replace('#', String(track).padStart(2, '0')).replace('%a', artist).replace('%t', title);
      return {
        path: `${folder.replace('{D}', String(disc))}/${files.legalName(file.replace(/[/?]/g, '_'))}`,
        tags: { ...tags, title, artist, track, tracktotal: titles.length, disc, disctotal: discs.length },
      };
    }),
  );
}

/** Fills an empty folder with a small, playable and somewhat messy collection. It is the same every time. */
export async function createSampleLibrary(files: FileSystem, { onProgress, signal }: Watch = {}): Promise<void> {
  const tracks: SampleTrack[] = Object.entries(STRAYS).map(([path, tags]) => ({ path, tags }));
  for (const [number, album] of ALBUMS.entries()) {
    const image = album.cover ? drawCover(number, COVER_SIZE) : undefined;
    const embedded = album.cover === 'embedded';
    if (image && !embedded) await files.write(`${album.folder}/${album.cover}`, blobOf([image]));
    for (const [name, text] of Object.entries(album.extras ?? {}))
      await files.write(`${album.folder}/${name}`, new Blob([text]));
    tracks.push(...tracksOf(album, files).map((track) => ({ ...track, cover: embedded ? image : undefined })));
  }
  const instruments = createInstruments();
  for (const [done, { path, tags, cover }] of tracks.entries()) {
    signal?.throwIfAborted();
    onProgress?.({ done, total: tracks.length, current: path });
    const audio = instruments[extension(path).slice(1) as TuneFormat](String(tags.title ?? path));
    await files.write(path, await writeTags(blobOf([audio]), tags, { cover }));
  }
}

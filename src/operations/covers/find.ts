import type { Album, Item } from '../../library/types.js';
import type { FileSystem } from '../../platform/file-system.js';
import { dirname, extension, join } from '../../util/path.js';
import { albumFolder } from '../../albums/disc-folders.js';
import { inspect, readCover } from '../../tags/index.js';

/** Where an album's cover may be: its own cover file, its first track's tags, or an image in its folder. */
export interface CoverPlaces {
  own: File | undefined;
  track: File | undefined;
  inFolder: File | undefined;
}

const IMAGE = /\.(jpe?g|png|webp|gif|avif)$/i;
const COVER_WORDS = ['cover', 'front', 'folder', 'albumart', 'album', 'art'];

function likeliestCover(names: string[], artName: string): string | undefined {
  const images = names.filter((name) => IMAGE.test(name) && !name.startsWith('.')).sort();
  const stem = (name: string): string => name.slice(0, -extension(name).length).toLowerCase();
  const words = [artName.toLowerCase(), ...COVER_WORDS];
  const candidates = [
    ...words.map((word) => images.find((name) => stem(name) === word)),
    ...words.map((word) => images.find((name) => stem(name).includes(word) && !stem(name).includes('back'))),
  ];
  return candidates.find(Boolean) ?? (images.length === 1 ? images[0] : undefined);
}

export async function coverPlaces(files: FileSystem, model: Album | Item, artName: string): Promise<CoverPlaces> {
  const open = async (path: string | undefined): Promise<File | undefined> =>
    path ? files.open(path).catch(() => undefined) : undefined;
  const imageIn = async (directory: string): Promise<File | undefined> => {
    const entries = await files.list(directory).catch(() => []);
    const name = likeliestCover(
      entries.filter(({ kind }) => kind === 'file').map(({ name }) => name),
      artName,
    );
    return open(name && join(directory, name));
  };

  const artpath = model.kind === 'album' && model.stored('artpath');
  const own = await open(typeof artpath === 'string' ? artpath : undefined);
  const path = (model.kind === 'album' ? model.items()[0] : model)?.path;
  if (own || path === undefined) return { own, track: undefined, inFolder: undefined };
  const directory = dirname(path);
  const home = albumFolder(directory);
  const inFolder = (await imageIn(directory)) ?? (home === directory ? undefined : await imageIn(home));
  return { own, track: await open(path), inFolder };
}

/** The tags come before the folder, which may hold several albums. */
export async function loadCover({ own, track, inFolder }: CoverPlaces): Promise<Blob | undefined> {
  const picture = track && (await readCover(track).catch(() => undefined));
  return own ?? (picture ? new Blob([picture.data as BlobPart]) : inFolder);
}

/** Reads no picture. */
export async function hasCover({ own, track, inFolder }: CoverPlaces): Promise<boolean> {
  return !!(own ?? inFolder ?? (track && (await inspect(track).catch(() => undefined))?.hasPicture));
}

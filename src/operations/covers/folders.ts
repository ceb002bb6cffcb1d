import { albumFolders } from '../../albums/disc-folders.js';
import type { FileSystem } from '../../platform/file-system.js';
import { extension, join } from '../../util/path.js';
import type { CoverSearch } from './types.js';

export const COVER_NAMES: readonly string[] = ['cover', 'front', 'folder', 'albumart', 'album', 'art'];
const EXTENSIONS: readonly string[] = ['.jpg', '.jpeg', '.png', '.webp', '.gif', '.avif'];

interface Image {
  path: string;
  stem: string;
  words: string[];
}

async function imagesIn(
  files: Pick<FileSystem, 'list'>,
  folder: string,
  extensions: readonly string[],
): Promise<Image[]> {
  const entries = await files.list(folder).catch(() => []);
  return entries
    .filter(
      ({ name, kind }) => kind === 'file' && name[0] !== '.' && extensions.includes(extension(name).toLowerCase()),
    )
    .map(({ name }) => name)
    .sort()
    .map((name) => {
      const stem = name.slice(0, -extension(name).length).toLowerCase();
      return { path: join(folder, name), stem, words: stem.split(/[^\p{L}\p{N}]+/u) };
    });
}

/** The likeliest cover among the images in the folders of an album's tracks, and above those that are discs. */
export async function findInFolders(
  files: Pick<FileSystem, 'list'>,
  trackFolders: readonly string[],
  { names = COVER_NAMES, fallback = 'sole', extensions = EXTENSIONS }: CoverSearch = {},
): Promise<string | undefined> {
  const folders = albumFolders(trackFolders);
  const byFolder = await Promise.all(folders.map((folder) => imagesIn(files, folder, extensions)));
  const images = byFolder.flat();
  const wanted = names.map((name) => name.toLowerCase()).filter(Boolean);
  // `back cover` has a cover's word in it too.
  const fronts = images.filter(({ stem, words }) => wanted.includes(stem) || !words.includes('back'));
  for (const name of wanted) {
    const named = fronts.find(({ stem }) => stem === name) ?? fronts.find(({ words }) => words.includes(name));
    if (named) return named.path;
  }
  if (fallback === 'none') return undefined;

  for (const name of wanted) {
    const runTogether = fronts.find(({ stem }) => stem.includes(name) && !stem.includes('back'));
    if (runTogether) return runTogether.path;
  }
  return (fallback === 'any' ? (fronts[0] ?? images[0]) : byFolder.find(({ length }) => length === 1)?.[0])?.path;
}

import type { CoverRequest } from '../../api/index.js';

export interface FolderOptions {
  /** Words in a cover's file name, best first. */
  cover_names: readonly string[];
  /** Take no image that has none of them. */
  cautious: boolean;
}

const DISC_FOLDER = /\/?(?<![^/])(cd|dis[ck])[\s._-]*\d+[^/]*$/i;

function rankOf(path: string, names: readonly string[]): number {
  const name = path.slice(path.lastIndexOf('/') + 1, path.lastIndexOf('.')).toLowerCase();
  const words = name.split(/[^\p{L}\p{N}]+/u);
  const rank = names.findIndex((wanted) => name === wanted.toLowerCase() || words.includes(wanted.toLowerCase()));
  // `back cover` has a cover's word in it too.
  return rank < 0 ? Infinity : rank + (words.includes('back') ? names.length : 0);
}

/** The likeliest cover among the images beside an album's tracks, or above its disc folders. */
export async function findInFolders(
  { files, folders }: { files: Pick<CoverRequest['files'], 'list'>; folders: readonly string[] },
  { cover_names: names, cautious }: FolderOptions,
): Promise<string | undefined> {
  const images: string[] = [];
  for (const folder of new Set([...folders.map((each) => each.replace(DISC_FOLDER, '')), ...folders])) {
    const entries = await files.list(folder).catch(() => []);
    const found = entries.filter(({ name, kind }) => kind === 'file' && /^[^.].*\.(jpe?g|png|webp)$/i.test(name));
    images.push(...found.map(({ name }) => (folder ? `${folder}/${name}` : name)).sort());
  }
  const [best] = images.sort((a, b) => rankOf(a, names) - rankOf(b, names) || 0);
  return best && !(cautious && rankOf(best, names) === Infinity) ? best : undefined;
}

import { findInFolders, COVER_NAMES } from '../../covers/folders.js';
import { embeddedImage, imageFile, isOutdoneBy, isOversized, isSmall, type SizedImage } from '../../covers/sizes.js';
import { dirname } from '../../../util/path.js';
import type { OperationContext } from '../../context.js';

/** An album, or a singleton. */
export interface Release {
  album?: number;
  items: readonly number[];
  /** The track whose picture stands for those of all. */
  sample: number;
  /** Other music lies in its folders, so an image there need not be its own. */
  sharesFolder: boolean;
}

export type CoverFault =
  | { fault: 'oversized'; embedded: SizedImage; file?: SizedImage }
  | { fault: 'small-embedded' | 'small-file'; embedded: SizedImage; file: SizedImage };

async function coverFile(context: OperationContext, release: Release): Promise<SizedImage | undefined> {
  const { library, config, host } = context;
  const album = release.album === undefined ? undefined : library.album(release.album);
  if (!album) return undefined;
  const artpath = album.stored('artpath');
  const own = typeof artpath === 'string' && artpath ? await imageFile(host.files, artpath) : undefined;
  if (own || release.sharesFolder) return own;
  const folders = [...new Set(album.items().map(({ path }) => dirname(path)))];
  const names = [config.art_filename, ...COVER_NAMES];
  const path = await findInFolders(host.files, folders, { names, fallback: 'none' });
  return path === undefined ? undefined : imageFile(host.files, path);
}

/** What can be mended about a release's cover with the images at hand. `small` is the best of those, if it is too small. */
export async function lookAtCover(
  context: OperationContext,
  release: Release,
): Promise<CoverFault | { fault: 'small'; best: SizedImage } | undefined> {
  const path = context.library.item(release.sample)?.path;
  const embedded = path ? await embeddedImage(context.host.files, path) : undefined;
  const file = await coverFile(context, release);
  if (embedded && isOversized(embedded)) return { fault: 'oversized', embedded, file };
  if (embedded && file && isOutdoneBy(embedded, file)) return { fault: 'small-embedded', embedded, file };
  if (embedded && file && isOutdoneBy(file, embedded)) return { fault: 'small-file', embedded, file };
  const best = (file?.width ?? 0) > (embedded?.width ?? 0) ? file : embedded;
  return best && isSmall(best) ? { fault: 'small', best } : undefined;
}

/** Whether shrinking would leave the album with no copy of its cover at this size. */
export const needsFullSizeCopy = ({ album }: Release, { embedded, file }: CoverFault): boolean =>
  album !== undefined && (file?.width ?? 0) < embedded.width;

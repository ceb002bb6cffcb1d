import type { Plan } from '../../changes/types.js';
import type { Album, Item } from '../../library/types.js';
import type { AlbumCover, CoverFileOptions, CoverSearch, FoundCover } from '../../operations/covers/types.js';
import type { FileSystem } from '../../platform/file-system.js';

export type { AlbumCover, CoverFileOptions, CoverSearch, FoundCover };

/** The rules by which the app and the command find and set covers. */
export interface Covers {
  /** The cover that the app shows: the album's `artpath`, its first track's tags, or an image in its folders. */
  find(model: Album | Item): Promise<FoundCover | undefined>;
  /** The path of the likeliest cover in the folders of an album's tracks, or above those that are discs. With `files.open`, it is a real image. */
  findInFolders(
    files: Pick<FileSystem, 'list'> & Partial<Pick<FileSystem, 'open'>>,
    folders: readonly string[],
    search?: CoverSearch,
  ): Promise<string | undefined>;
  /** The front cover in a file's tags, or else its first picture. Throws when the tags cannot be read. */
  embedded(file: Blob): Promise<{ data: Blob; extension: string } | undefined>;
  /** The image as a JPEG of at most this width, with a quality up to 100. One that is narrow enough stays as it is. */
  shrink(image: Uint8Array, maxWidth: number, quality?: number): Promise<Uint8Array>;
  /** Plans to give albums cover files, or to take them away. Another album's cover is left alone, with a note. */
  planFiles(covers: readonly AlbumCover[], options?: CoverFileOptions): Promise<Plan>;
  /** Plans to set the front cover in the tracks' tags, or with `null` to remove it. `ifEmpty` skips those with a picture. */
  planEmbedding(tracks: ArrayLike<number>, image: Uint8Array | null, options?: { ifEmpty?: boolean }): Promise<Plan>;
}

export interface CoversMembers {
  readonly covers: Covers;
}

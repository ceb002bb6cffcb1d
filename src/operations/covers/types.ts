import type { Message } from '../../i18n/message.js';
import type { Step } from '../../changes/types.js';

/** An image file that is there already, or one to be written. `extension` has its dot. */
export type Cover = { path: string } | { data: Blob; extension: string };

/** How the cover is told from the other images in a folder. */
export interface CoverSearch {
  /** Words in a cover's file name, best first. */
  names?: readonly string[];
  /** What to take when no image has one of those words: nothing, a folder's only image (the default), or any. */
  fallback?: 'none' | 'sole' | 'any';
  /** Of the files that count as images, in lower case and with their dots. */
  extensions?: readonly string[];
}

export interface FoundCover {
  /** The album's `artpath`, a track's tags, or an image in the album's folders. */
  source: 'artpath' | 'tags' | 'folder';
  /** Of the image, or of the track that holds it. */
  path: string;
  data: Blob;
}

export interface AlbumCover {
  album: number;
  /** `null` moves the album's cover file to the trash. */
  cover: Cover | null;
}

export interface CoverFileOptions {
  /** Overwrite an image that has the new one's name, and move the old cover to the trash. */
  replace?: boolean;
  /** The file's name without its extension, in place of `art_filename`. */
  name?: string;
  /** Set the album's `artpath` to the file that is written. On by default. */
  associate?: boolean;
}

/** What the editor asks for. */
export interface CoverEdit {
  /** `null` removes the cover. */
  image: Blob | null;
  inTags: boolean;
  /** The image beside the tracks, for each album that is edited whole. */
  asFile: boolean;
}

export interface CoverPlan {
  /** For the tag write of each track. `undefined` leaves the tags' pictures alone. */
  embedded: Uint8Array | null | undefined;
  steps: Step[];
  effects: Message[];
}

export interface CoverState {
  /** What is shown as the cover now. */
  image: Blob | undefined;
  /** The name of the image file that it comes from, if it does. */
  file: string | undefined;
  extension: string;
  tracks: number;
  /** Of the first `looked` tracks, so many have a picture in their tags. */
  embedded: number;
  looked: number;
  wholeAlbums: number;
}

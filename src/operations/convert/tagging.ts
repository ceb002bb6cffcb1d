// The tags and the cover of a converted file or a copy.
import { withoutGuesses } from '../../albums/marks.js';
import { writeOptionsOf } from '../../changes/actions/write-options.js';
import { unseenTags } from '../../changes/unseen-tags.js';
import { unwrittenEdits, type UnwrittenEdits } from '../../changes/unwritten-edits.js';
import { msg, type Message } from '../../i18n/message.js';
import type { Values } from '../../library/fields.js';
import type { Album, Item } from '../../library/types.js';
import { imageSize, imageType, inspect, readCover, readPictures, readTags, writeTags } from '../../tags/index.js';
import { pendingChanges } from '../../tags/mapping/pending.js';
import { tableFor } from '../../tags/mapping/table.js';
import type { WriteOptions } from '../../tags/types.js';
import { digestOf } from '../../util/digest.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import type { OperationContext } from '../context.js';
import { findCover, ownCover } from '../covers/find.js';
import { shrinkImage } from '../covers/shrink.js';
import type { ConvertSettings } from './settings.js';

/** Tracks come album by album, so a few covers are enough to shrink each one once. */
const COVERS_KEPT = 8;

type Pictures = Pick<WriteOptions, 'cover' | 'pictures'>;
export type Warn = (reason: Message) => void;

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

/** One serves one run. */
export class Tagging {
  private readonly covers = new Map<number, Promise<Uint8Array | undefined>>();
  private shrunk: { digest: string; image: Promise<Uint8Array> } | undefined;
  private readonly unwritten: UnwrittenEdits;
  private readonly options: Pick<WriteOptions, 'id3v23' | 'mappings'>;

  constructor(
    private readonly context: OperationContext,
    private readonly settings: ConvertSettings,
  ) {
    const { library, plugins } = context;
    const usual = writeOptionsOf({ library, tagMappings: () => plugins.tagMappings });
    this.options = { ...usual, ...(typeof settings.id3v23 === 'boolean' && { id3v23: settings.id3v23 }) };
    this.unwritten = unwrittenEdits(library);
  }

  /** Those of the values that tags hold. */
  tagsAmong(values: Values): Values {
    const { names } = tableFor(this.options.mappings);
    return Object.fromEntries(Object.entries(values).filter(([field]) => names.has(field)));
  }

  /** The cover of an album, for a file beside its tracks. */
  async coverOf(album: Album): Promise<Uint8Array | undefined> {
    const found = await findCover(this.context, album);
    return found && this.fitted(await bytesOf(found.data));
  }

  /** The extension of what `coverOf` gives, without the work of shrinking it. */
  async coverExtension(album: Album): Promise<string | undefined> {
    const found = await findCover(this.context, album);
    const image = found && (await bytesOf(found.data));
    const type = image && imageType(image);
    const maxWidth = this.settings.album_art_maxwidth;
    const isShrunk = type && maxWidth > 0 && !((imageSize(image)?.width || Infinity) <= maxWidth);
    return isShrunk ? '.jpg' : type?.extension;
  }

  /** `file` as a copy of the track. It gets the album's cover file, or else the picture that the app shows for the track. */
  async forCopy(file: Blob, item: Item, source: Blob, warn: Warn): Promise<Blob> {
    const cover = this.settings.embed ? await this.coverFor(item, source, warn) : undefined;
    return this.written(file, await this.tagsOf(item, item.values(), source), { cover }, warn);
  }

  /** A copy must not fail for its tags: those of the source stay if they cannot be written. */
  forUnconverted(item: Item, source: Blob, warn: Warn): Promise<Blob> {
    return this.forCopy(source, item, source, warn).catch((cause: unknown) => {
      warn(msg('copy-keeps-tags', 'Its copy keeps the tags of the file: {reason}', { reason: reasonOf(cause) }));
      return source;
    });
  }

  /** `file` in the place of `source`, with every picture of that. `item` is absent for a file that is being imported. */
  async forSuccessor(file: Blob, item: Item | undefined, source: Blob, warn: Warn): Promise<Blob> {
    const tags = item
      ? await this.tagsOf(item, withoutGuesses(item.values()), source)
      : this.tagsAmong(await readTags(source, this.options));
    if (!this.settings.embed) return this.written(file, tags, {}, warn);
    const own = await readPictures(source).catch(() => []);
    const pictures = await Promise.all(
      own.map(async (one) => ({ ...one, data: await this.fitted(one.data).catch(() => one.data) })),
    );
    const album = item?.album();
    const cover = own.length === 0 && album ? await this.coverFile(album) : undefined;
    // The type is told from the bytes, which shrinking may have changed.
    const kept = pictures.map(({ data, type, description }) => ({ data, type, description }));
    return this.written(file, tags, own.length > 0 ? { pictures: kept } : { cover }, warn);
  }

  /** The row's values, and the file's tags that the row has never been told of. */
  private async tagsOf(item: Item, values: Values, source: Blob): Promise<Values> {
    const inFile = await readTags(source, this.options).catch(() => ({}));
    const sight = { mappings: this.options.mappings, unwritten: this.unwritten };
    return this.tagsAmong({ ...values, ...unseenTags(item, inFile, sight) });
  }

  private async coverFor(item: Item, source: Blob, warn: Warn): Promise<Uint8Array | undefined> {
    try {
      const album = item.album();
      const own = album && (await this.coverFile(album));
      if (own) return own;
      const embedded = (await readCover(source).catch(() => undefined))?.data;
      const found = embedded ? undefined : await findCover(this.context, item);
      const data = embedded ?? (found && (await bytesOf(found.data)));
      return data && imageType(data) && (await this.fitted(data));
    } catch (cause) {
      warn(msg('cover-left-out', 'Its cover is left out: {reason}', { reason: reasonOf(cause) }));
      return undefined;
    }
  }

  private coverFile(album: Album): Promise<Uint8Array | undefined> {
    const known = this.covers.get(album.id);
    if (known) return known;
    if (this.covers.size >= COVERS_KEPT) this.covers.clear();
    const loading = ownCover(this.context.host.files, album).then(async (found) => {
      const data = found && (await bytesOf(found.file));
      return data && imageType(data) && this.fitted(data);
    });
    this.covers.set(album.id, loading);
    return loading;
  }

  /** Most of an album's tracks hold the same picture, so the last one that was shrunk is kept. */
  private async fitted(image: Uint8Array): Promise<Uint8Array> {
    const maxWidth = this.settings.album_art_maxwidth;
    if (!(maxWidth > 0)) return image;
    const digest = await digestOf(image);
    if (this.shrunk?.digest !== digest) this.shrunk = { digest, image: shrinkImage(this.context, image, { maxWidth }) };
    return this.shrunk.image;
  }

  /** A format that takes no tags, such as AC-3, is left as it is. Any other failure is the track's. */
  private async written(file: Blob, tags: Values, pictures: Pictures, warn: Warn): Promise<Blob> {
    const found = await inspect(file).catch((cause: unknown) => {
      if (cause instanceof ChardError && cause.code === 'not-audio') return undefined;
      throw cause;
    });
    if (!found || 'readOnly' in found) {
      warn(msg('copy-untagged', 'Chard cannot write tags in this format, so they may differ from the library’s.'));
      return file;
    }
    const changes = this.settings.write_metadata
      ? await pendingChanges(file, tags, { mappings: this.options.mappings, onRefused: warn })
      : {};
    return writeTags(file, changes, { ...this.options, ...pictures });
  }
}
